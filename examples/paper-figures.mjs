// Sets what each theorem promises beside what RandomizedGreedy really gets, as shares of the proven optimum.
//   node examples/paper-figures.mjs
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { run, solve } from 'wsm';

const directory = fileURLToPath(new URL('.', import.meta.url));
const text = readFileSync(`${directory}local-ratio.wsm`, 'utf8');
const [ran, solved] = [await run(text, { directory }), await solve(text, { directory })];

const rows = ran.problems.map(({ name, guarantee, trials }, at) => {
  const share = (value) => Math.floor((1000 * value) / solved.problems[at].upperBound) / 1000;
  const promised = Math.floor(1000 * guarantee.ratio) / 1000;
  return [
    name,
    { theorem: guarantee.theorem, promised, mean: share(trials.mean), worst: share(Math.min(...trials.values)) },
  ];
});
console.table(Object.fromEntries(rows));
