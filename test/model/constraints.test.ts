import { expect, test } from 'vitest';
import { folderWith, wsm } from '../support/files';
import { applyEdits, complaints, job, solved, TABLE } from '../support/product';

const HEAD = `${TABLE}let f = coverage(tags(g.topics))
let far =
  | id   | x  | y | need |
  | Near | 1  | 1 | 1    |
  | Out  | 35 | 1 |      |
let zones =
  | zone  | least |
  | north | 1     |
  | south | 1     |
  | moor  | 1     |
let km = euclidean(g[x, y], far[x, y])
`;

test.each([
  ['total(g.x) < 3', '<', 'total(g.x) <= 3'],
  ['size < 3', '<', 'size <= 2'],
  ['1 < size', '<', '2 <= size'],
  ['size = 3', 'size', 'size == 3'],
  ['f = 3', 'f', 'f >= 3'],
  ['k <= 3', 'k <= 3', 'k = 3'],
  ['k == 3', 'k == 3', 'size == 3'],
  ['3 <= k', '3 <= k', 'size >= 3'],
  ['size >= 1 and size <= 3', 'and', 'size >= 1, size <= 3'],
  ['1 <= size <= 3', '<=', '1 <= size, size <= 3'],
  ['g.x <= 4', 'g.x <= 4', 'total(g.x) <= 4'],
  ['g.zone == "north", k = 2', 'g.zone == "north"', 'exclude = filter(g, g.zone != "north"), k = 2'],
])('%s is an error at %s, and its fix gives %s', (written, at, mended) => {
  const text = `${HEAD}maximize f with ${written}`;
  const [error, ...others] = complaints(text);
  expect([error.severity, error.at, others]).toEqual(['error', at, []]);
  const fixed = applyEdits(text, error.fixes[0].edits);
  expect(fixed).toBe(`${HEAD}maximize f with ${mended}`);
  expect(complaints(fixed)).toEqual([]);
});

test.each([
  ['maximize f with size != 2', 'bad-constraint', '!='],
  ['maximize f with size <= 1 or size >= 3', 'bad-constraint', 'or'],
  ['maximize f with f == 2', 'bad-constraint', 'f'],
  ['maximize f with f', 'bad-constraint', 'f'],
  ['let rule = size <= 3', 'bad-constraint', 'size <= 3'],
  ['maximize f with f <= g.x', 'wrong-type', 'g.x'],
  ['maximize f with each(d) >= 1', 'wrong-type', 'd'],
  ['maximize each(g.zone) with k = 2', 'wrong-type', 'each(g.zone)'],
  ['maximize f with each(g.zone) >= g.x', 'wrong-table', 'g.x'],
  ['maximize f with each(g.topics, of: zones) <= 1', 'unknown-id', 'p; q'],
  ['ground h = filter(far, far.x > 0) maximize f with total(h.x) >= 1', 'mixed-grounds', 'total(h.x)'],
  ['ground h = 1..3 maximize f with total(far.x) >= 1', 'not-ground', 'total(far.x)'],
  ['minimize size', 'not-ground', 'size'],
  ['maximize min_distance(d) with total(g.x) <= 5', 'missing-option', 'min_distance(d)'],
  ['maximize min_distance(d) with k = 2, include = {a, b}', 'not-finite', 'min_distance(d)'],
  ['let t = total_distance(d) assume t is nonnegative', 'not-finite', 'nonnegative'],
  ['maximize share(total(g.v)) with k = 2', 'not-monotone', 'share(total(g.v))'],
  ['maximize share(total(g.x * 0)) with k = 2', 'bad-argument', 'total(g.x * 0)'],
  ['minimize total_distance(d, limit: g.v) with k = 2', 'bad-argument', 'g.v'],
])('%s is the error %s at %s', (line, code, at) => {
  expect(complaints(HEAD + line)).toMatchObject([{ severity: 'error', code, at }]);
});

test.each([
  ['minimize size with max_distance(km) <= 25', 'no item of g is within 25 of "Out"; the nearest is at 30.'],
  ['minimize size with each(within(km, radius: 30)) >= 1, exclude = {c}', 'that may be picked is within 30 of "Out"'],
  ['minimize size with each(g.zone, of: zones) >= zones.least', 'no item of g is in the group "moor", which needs 1.'],
  [
    'maximize f with k = 1, total(g.x) <= 9, each(g.zone) >= 1',
    'meets k = 1 and each(g.zone) >= 1 together: it takes at least 2',
  ],
  ['maximize f with include = {b, c}, total(g.x) <= 8', 'the items that must be picked already come to 9.'],
  ['minimize size with f >= 5', 'No set meets f >= 5.'],
  ['minimize size with share(f) >= 90', 'A share is at most 1'],
])('check explains why %s is infeasible', (line, words) => {
  expect(complaints(HEAD + line)).toMatchObject([{ code: 'infeasible', message: expect.stringContaining(words) }]);
});

test('a clash that takes a search is narrowed by Solve, and only suspected by a run', () => {
  const text = `${HEAD}maximize f with total(g.y) <= 50, size >= 3, min_distance(d) >= 5.5`;
  expect(complaints(text)).toEqual([]);
  expect(complaints(text, undefined, 'run')).toMatchObject([
    { code: 'nothing-found', hint: 'Solve searches much harder.' },
  ]);
  expect(complaints(text, undefined, 'solve')).toMatchObject([
    { code: 'infeasible', message: 'No set meets size >= 3 and min_distance(d) >= 5.5 together. Loosen one of them.' },
  ]);
});

test('a problem with no answer keeps its entry, and the others are solved', () => {
  const folder = folderWith({
    'a.wsm': `${HEAD}minimize size with f >= 5\nminimize total_distance(km) with k = 2, total(g.y) <= 5`,
  });
  const { status, json } = wsm(folder, 'solve', 'a.wsm', '--json');
  expect(status).toBe(1);
  expect(json.problems).toMatchObject([
    { sense: 'minimize', status: 'infeasible', selected: [], value: null },
    {
      status: 'optimal',
      selected: ['c', 'a'],
      gains: [null, expect.closeTo(Math.SQRT2 - 4)],
      lowerBound: expect.closeTo(30 + Math.SQRT2),
      upperBound: null,
      certified: 1,
      constraints: [{ expression: 'total(g.y) <= 5', value: 1 }],
    },
  ]);
});

test('--k takes the place of the number in size ==', () => {
  const { outcome } = solved('run', `${HEAD}minimize total(g.x) with size == 1`, undefined, { overrides: { k: 3 } });
  expect([outcome.selected, outcome.constraints]).toMatchObject([
    ['a', 'd', 'b'],
    [{ expression: 'size == 3', value: 3 }],
  ]);
});

test('picks that no road joins are infinitely far apart, which is an error in an objective', () => {
  const text = `ground g = {a, b, c}
let e =
  | id | from | to |
  | 1  | a    | b  |
let d = shortest_paths(g, e.from, e.to)
`;
  expect(complaints(`${text}maximize min_distance(d) with k = 2`, undefined, 'solve')).toMatchObject([
    { code: 'not-finite' },
  ]);
  expect(job('solve', `${text}maximize size with min_distance(d) >= 9`).problems[0].outcome.value).toBe(2);
});

test('a cost that no pick lowers gets a warning, whose fix picks exactly k', () => {
  const text = `${HEAD}minimize total(g.x) with k = 2`;
  const [warning] = complaints(text);
  expect(warning).toMatchObject({ severity: 'warning', code: 'picks-nothing' });
  expect(solved('solve', applyEdits(text, warning.fixes[0].edits)).outcome.selected).toEqual(['a', 'd']);
});

test('each warns of a column of amounts, and not of one of groups', () => {
  expect(complaints(`${HEAD}maximize f with each(g.x) <= 2`)).toMatchObject([{ code: 'numeric-groups', at: 'g.x' }]);
  expect(complaints(`${HEAD}maximize f with each(g.x > 2) <= 1`)).toEqual([]);
});

test('a constraint that is written twice counts once', () => {
  const { guarantee } = solved('check', `${HEAD}maximize f with each(g.zone) <= 1, 1 >= each(g.zone)`);
  expect(guarantee.bounds[0].ratio).toBe(0.5);
});

test('a set on which log_det is singular is not feasible, in an objective or a constraint', () => {
  const head = `ground g =
  | id | x | y | zone |
  | p  | 1 | 0 | one  |
  | q  | 2 | 0 | two  |
  | r  | 1 | 1 | one  |
let f = log_det(cosine(g[x, y]), ridge: 0)
`;
  for (const mode of ['run', 'solve'])
    expect(solved(mode, `${head}maximize f with each(g.zone) == 1`).outcome.selected.toSorted()).toEqual(['q', 'r']);
  expect(solved('solve', `${head}maximize total(g.x) with f >= -1`).outcome.value).toBe(3);
  expect(complaints(`${head}maximize f with size == 3`, undefined, 'solve')).toMatchObject([{ code: 'infeasible' }]);
});

test('a problem takes many constraints that are short sums', () => {
  // No two neighbours on a ring of 260.
  const rows = Array.from({ length: 260 }, (_, at) => at);
  const limits = rows.map((at) => `total(g.n == ${at}) + total(g.n == ${(at + 1) % 260}) <= 1`);
  const text = `ground g =\n| id | n |\n${rows.map((at) => `| i${at} | ${at} |`).join('\n')}\nmaximize size with ${limits}`;
  expect(solved('solve', text).outcome).toMatchObject({ value: 130, optimal: true });
});
