// What is said of an answer must be of that answer.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listed } from '../../server/src/base/wording';
import { toCsv } from '../../server/src/report/csv';
import { headlineOf, remarksOn } from '../../server/src/report/headline';
import { problemTexts } from '../../server/src/report/text';
import { EXAMPLES, folderWith, wsm } from '../support/files';
import { forSeeds, subsets, sum, upTo } from '../support/instances';
import { job, solved } from '../support/product';

const TOWNS = `ground towns = load("data/towns.csv")
let km = haversine(towns[latitude, longitude])
`;

test('picks that serve everyone serve 100%, whatever the weights add up to', () => {
  const text = `${TOWNS}maximize coverage(within(km, radius: 150), weight: towns.people / 7) with k = 6`;
  const problem = solved('solve', text, EXAMPLES);
  expect(headlineOf(problem, problem.outcome)).toContain('They serve 100% of');
});

test('every target that counts toward a coverage of nearest(…) is assigned', () => {
  const text = `${TOWNS}maximize coverage(nearest(within(km, radius: 40), 3)) with k = 10, algorithm = "greedy"`;
  const { outcome } = solved('run', text, EXAMPLES, { wantsDetails: true });
  const { places, entries } = outcome.targets;
  expect([outcome.value, sum(outcome.served.loads)]).toEqual([221, 221]);
  expect(Math.max(...entries.filter((_, target) => places[target] >= 0))).toBeLessThanOrEqual(40);
});

test('a term that drops out does not say who is served', () => {
  const served = (dropped) =>
    solved('run', `${TOWNS}maximize ${dropped} facility_location(closeness(km)) with k = 4`, EXAMPLES).outcome.served;
  expect(served('0 * coverage(within(km, radius: 5)) +')).toEqual(served(''));
});

test('each entry of a sweep has its own k, also where another limit is lower', () => {
  const text = `${TOWNS}maximize coverage(within(km, radius: 40)) with k = 3..6, size <= 4`;
  const { problems } = job('solve', text, EXAMPLES, { wantsDetails: true });
  expect(problems.map(({ k, outcome }) => [k, outcome.selected.length].join())).toEqual(['3,3', '4,4', '5,4', '6,4']);
  expect(new Set(toCsv(problems).match(/^\d+/gm))).toEqual(new Set('3456'));
  expect(problemTexts(problems)[0]).toContain('for each k from 3 to 6: up to k of the 240 towns, with size <= 4');
  expect(headlineOf(problems[3], problems[3].outcome)).toContain('No allowed set serves more');
});

test("a sweep's table and its export hold the same sets, and plain greedy's stand beside them by name", () => {
  const table = 'ground g =\n| id | v |\n| a | 9 |\n| b | 7 |\n| c | 5 |\n| d | 3 |\n| e | 2 |\n| f | 1 |';
  const folder = folderWith({ 'p.wsm': `${table}\nmaximize total(g.v) with k = 2..4` });
  const { problems } = wsm(folder, 'run', 'p.wsm', '--json').json;
  expect(problems.some(({ greedy }) => greedy)).toBe(true);
  const { stdout, stderr } = wsm(folder, 'run', 'p.wsm', '--csv', 'out.csv', '--report', 'out.html');
  const [csv, page] = ['out.csv', 'out.html'].map((name) => readFileSync(join(folder, name), 'utf8'));
  for (const { k, selected, value, greedy } of problems) {
    expect(csv.match(new RegExp(`(?<=^${k},)\\w`, 'gm'))).toEqual(selected);
    expect(stdout).toMatch(new RegExp(`^ +${k} +${value} .*   ${listed(selected)}$`, 'm'));
    expect(page).toContain(`<td>${listed(selected)}</td>`);
    if (greedy)
      for (const text of [stdout, page]) expect(text).toContain(`Plain greedy does better: ${listed(greedy.selected)}`);
  }
  expect(stderr).toBe("\nWrote out.csv. It holds RandomizedGreedy's picks, and not those of plain greedy.\n");
  expect(wsm(folder, 'run', 'p.wsm', '--csv', 'out.csv', '--algorithm', 'greedy').stderr).toBe('');
});

test('under a huge closeness, no lower mean is denied that some set has', () => {
  const said = { proven: 0, blurred: 0 };
  const pairs = subsets(5).filter(({ length }) => length === 2);
  forSeeds(100, ({ between, pick }) => {
    const unit = pick([1, 10]);
    const rows = upTo(5).map(() => upTo(4).map(() => between(1, 9) / unit));
    rows[0][3] = pick([9, 999, 999_999_999, 1e13]);
    const table = rows.map((row, item) => `| i${item} | ${row.join(' | ')} |`).join('\n');
    const text = `ground g =\n| id | p | q | r | s |\n${table}
      maximize facility_location(closeness(matrix(g))) with k = 2, why = {i1}`;
    const leastAmong = (sets) =>
      Math.min(...sets.map((set) => sum(upTo(4).map((at) => Math.min(...set.map((item) => rows[item][at])))) / 4));
    const problem = solved(pick(['run', 'solve']), text);
    const { optimal, standing, ending, why: [why] = [] } = problem.outcome;
    expect(optimal ? standing.value : standing.bound, text).toBeLessThanOrEqual(leastAmong(pairs) * (1 + 1e-9));
    const reversed = pairs.filter((set) => set.includes(1) !== why?.picked);
    if (why?.status === 'optimal') expect(why.other.standing.value, text).toBeCloseTo(leastAmong(reversed), 9);
    if (ending) expect(ending === 'proven', text).toBe(optimal);
    if (ending && rows[0][3] < 1000) expect(optimal, text).toBe(true);
    said.proven += Number(optimal);
    said.blurred += Number(remarksOn(problem, problem.outcome).join().includes('Minimize total_distance'));
  });
  expect(Math.min(said.proven, said.blurred)).toBeGreaterThan(10);
});

const headline = (text) => {
  const problem = solved('solve', text);
  return headlineOf(problem, problem.outcome);
};

test('the farthest that someone is sent is not passed off as the farthest from a pick', () => {
  const head = `ground g =\n| id | x | cap |\n| A | 0 | 1 |\n| B | 10 | 9 |\n| C | 2 | 9 |
    let t =\n| id | x |\n| p | 0 |\n| q | 1 |\n| r | 10 |
    let d = euclidean(g.x, t.x) minimize max_distance(d) with k = 2`;
  // A is full, so q goes to B. With B and C, nobody would go farther than 2.
  expect(headline(`${head}, total_distance(d, capacity: g.cap) <= 50`)).toBe(
    '2 of 3 items. Mean distance 3, farthest 9. Their value is 1. No allowed set has a lower value.',
  );
  expect(headline(`${head}, total_distance(d) <= 50`)).toMatch(/Farthest 1, .* brings the farthest nearer/);
});

test('a share that is less a penalty says so, since other columns may explain more', () => {
  // y is a − b + 9.
  const rows = ['6 7 7 8', '7 4 13 12', '5 2 11 12', '0 2 7 7', '5 3 12 11', '0 0 8 9'];
  const table = rows.map((row, at) => `| r${at} | ${row.replaceAll(' ', ' | ')} |`).join('\n');
  const withRidge = (ridge) =>
    headline(`let t =\n| id | a | b | c | y |\n${table}
      ground g = columns(t[a..c]) maximize r_squared(g, target: t.y, ridge: ${ridge}) with k = 2`);
  expect(withRidge(0)).toMatch(/explain (100\.0|100|99\.9)% of the variance of y\. No 2 items explain more\.$/);
  expect(withRidge(0.1)).toMatch(
    /81\.4% of the variance of y, once the ridge's penalty is taken off\. No 2 items bring that figure higher/,
  );
});
