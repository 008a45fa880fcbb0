// A sweep of ten budgets, and why for each of ten picks, beside separate calls of the command.
//   npm run bench:questions [-- TITLE_PATTERN]
import { spawnSync } from 'node:child_process';
import { draws, isWanted, printHeader, printRow, WSM, write, writeCsv } from './measure.mjs';

function solve(text, ...flags) {
  const file = write('question.wsm', text);
  const began = performance.now();
  const { stdout } = spawnSync('node', [WSM, 'solve', file, '--json', '--time-limit', '60', ...flags], {
    maxBuffer: 2 ** 30,
  });
  return { problems: JSON.parse(stdout).problems, seconds: (performance.now() - began) / 1000 };
}

function compare(title, together, found, separate) {
  const seconds = separate.reduce((sum, one) => sum + one.seconds, 0);
  const agrees = ({ problems: [one] }, at) =>
    one.status === 'optimal' &&
    found[at].status === 'optimal' &&
    Math.abs(one.value - found[at].value) <= 1e-6 * Math.abs(one.value);
  printRow(
    title,
    `${together.seconds.toFixed(1)} s`,
    `${seconds.toFixed(1)} s`,
    (together.seconds / seconds).toFixed(2),
    `${separate.filter(agrees).length} of ${separate.length}`,
  );
}

function headOf(siteCount, homeCount) {
  const { uniform, normal } = draws(`questions ${siteCount}`);
  const centres = Array.from({ length: 12 }, () => [60 * uniform(), 60 * uniform()]);
  const place = (at) => ({ x: centres[at % 12][0] + 6 * normal(), y: centres[at % 12][1] + 6 * normal() });
  const table = (name, count, more) =>
    writeCsv(
      `${name}${siteCount}`,
      Array.from({ length: count }, (_, at) => ({ ...place(at), ...more() })),
    );
  table('sites', siteCount, () => ({ rent: 50 + Math.floor(100 * uniform()) }));
  table('homes', homeCount, () => ({ people: 100 + Math.floor(900 * uniform()) }));
  return `ground g = load("sites${siteCount}.csv") let t = load("homes${siteCount}.csv") let km = euclidean(g[x, y], t[x, y])\n`;
}

const TRAVEL = 'minimize total_distance(km, weight: t.people)';
const REACH = 'maximize coverage(within(km, radius: 7), weight: t.people)';
const BUDGETS = Array.from({ length: 10 }, (_, at) => 300 + 100 * at);

printHeader('Question', 'In one call', 'In separate calls', 'Time ratio', 'Proven, with the same value');
for (const [aim, objective, siteCount, homeCount] of [
  ['least travel', TRAVEL, 60, 400],
  ['least travel', TRAVEL, 200, 2000],
  ['most in reach', REACH, 60, 400],
  ['most in reach', REACH, 200, 2000],
]) {
  const problem = `${headOf(siteCount, homeCount)}${objective} with`;
  const size = `${aim}, ${siteCount} × ${homeCount.toLocaleString('en-US')}`;
  if (isWanted(`ten budgets, ${size}`)) {
    const within = (budget) => solve(`${problem} cost = g.rent, budget = ${budget}`);
    const sweep = within(`{${BUDGETS}}`);
    compare(`ten budgets, ${size}`, sweep, sweep.problems, BUDGETS.map(within));
  }
  if (isWanted(`why ten picks, ${size}`)) {
    const asked = solve(`${problem} k = 10`, '--why-picks');
    const [answer] = asked.problems;
    const separate = ['', ...answer.why.map(({ id }) => `, exclude = {${id}}`)].map((rest) =>
      solve(`${problem} k = 10${rest}`),
    );
    compare(`why ten picks, ${size}`, asked, [answer, ...answer.why], separate);
  }
}
