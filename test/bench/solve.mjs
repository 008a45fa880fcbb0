// Solve at its default time limit on public instances, beside plain greedy.
//   SOLVE_CASES=FOLDER npm run bench:solve [-- TITLE_PATTERN]      FOLDER has a .wsm file for each instance.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isWanted, printHeader, printRow, runWsm } from './measure.mjs';

/** The optimum or the best known value, where there is one. */
const BEST_KNOWN = {
  berlin52: 17880.41,
  kroA100: 116218.8,
  pr1002: 47040257,
  'GKD-c_1': 19485.19,
  manhattan: 1153640,
  digits: undefined,
  hitters: 0.5141227,
  mtcars: 0.8496636,
  diabetes: 0.5086316,
  karate: 54,
  G1: 11624,
};

const folder = process.env.SOLVE_CASES;
if (!folder || !existsSync(folder))
  throw new Error('Set SOLVE_CASES to the folder of instances: see docs/performance.md.');

const shown = (value) =>
  value?.toLocaleString('en-US', value >= 1e6 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 7 }) ?? '';

printHeader('Instance', 'n', 'k', 'Best known', 'Greedy', 'Solve', 'Certified', 'Time');
for (const [name, known] of Object.entries(BEST_KNOWN).filter(([title]) => isWanted(title))) {
  const file = join(folder, `${name}.wsm`);
  const [greedy, { n, k, value, optimal, certified, seconds }] = [
    runWsm('run', file, '--algorithm', 'greedy'),
    runWsm('solve', file),
  ];
  const proof = optimal ? 'optimal' : `${(Math.floor(1e4 * certified) / 100).toFixed(2)}%`;
  printRow(name, shown(n), k, shown(known), shown(greedy.value), shown(value), proof, `${seconds.toFixed(1)} s`);
}
