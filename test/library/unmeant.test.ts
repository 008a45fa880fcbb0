// Warnings that mark a true answer to a problem that was not meant. Each has ordinary files beside it that stay quiet.
import { expect, test } from 'vitest';
import { problemTexts } from '../../server/src/report/text';
import { folderWith } from '../support/files';
import { job, TABLE } from '../support/product';

/** `words` is a part of the warning, or undefined where none is due. */
function expectWarning(code, text, words, mode = 'solve') {
  const { diagnostics, problems } = job(mode, text, folderWith({ 'rows.csv': 'score\n4\n5\n6\n' }));
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const messages = diagnostics.filter((one) => one.code === code).map(({ message }) => message);
  expect(messages).toEqual(words ? [expect.stringContaining(words)] : []);
  expect(problemTexts(problems)[0].includes(`[${code}]`)).toBe(words !== undefined);
}

const HOMES = `${TABLE}let homes =
  | id  | x  | y | people | some |
  | In  | 1  | 1 | 300    | 1    |
  | Out | 90 | 0 | 100    | 0    |
let far = euclidean(g[x, y], homes[x, y])
`;

test.each([
  ['coverage(within(far, radius: 3), weight: homes.people)', 'only 75.0% of the whole. No item reaches 1 target'],
  ['facility_location(within(far, radius: 3))', 'only 50.0%'],
  ['coverage(within(far, radius: 3), weight: homes.some)', undefined],
  ['coverage(within(far, radius: 99))', undefined],
  ['facility_location(closeness(far, limit: 9))', undefined],
])('share-of-reachable: %s', (f, words) => {
  expectWarning('share-of-reachable', `${HOMES}minimize size with share(${f}) >= 0.9`, words);
});

test.each([
  ...['each(g.zone) >= 0', '0 <= size', 'total(g.v) >= -1', 'coverage(s) >= 0', 'each(s) >= 0'].map((one) => [
    one,
    'Every',
  ]),
  ...['each(g.zone) >= 1', 'total(g.v) >= 0', 'each(matrix(g[v])) >= 0', 'total(g.x) <= 99'].map((one) => [
    one,
    undefined,
  ]),
])('always-holds: %s', (limit, words) => {
  expectWarning('always-holds', `${TABLE}maximize total(g.y) with k = 2, ${limit}`, words);
});

const square = (own, other) => `ground g =\n| id | b | a |\n| a | ${other} | ${own} |\n| b | ${own} | ${other} |\n`;
const pairs = (name) => `ground g = {a, b} let e =\n| id | from | to | ${name} |\n| 1 | a | b | 0.4 |\n`;

test.each([
  [square(1, 0.3), 'matrix(g)', 'on its diagonal'],
  [square(0, 0.3), 'matrix(g)', undefined],
  [square(2, 2), 'matrix(g)', undefined],
  [pairs('similarity'), 'graph(g, e.from, e.to, weight: e.similarity)', '"similarity" is named'],
  [pairs('minutes_spent'), 'graph(g, e.from, e.to, weight: e.minutes_spent)', undefined],
])('similarity-as-distance: %s%s', (head, d, words) => {
  expectWarning('similarity-as-distance', `${head}minimize total_distance(${d}) with k = 1`, words);
});

test.each([
  ['North', 'north', 'group = g.area, per_group = 1', '"North" and "north"'],
  ['Évry', 'Evry', 'each(g.area) <= 1', '"Évry" and "Evry"'],
  ['かき', 'かぎ', 'each(g.area) <= 1', undefined],
  ['North', 'north', 'k = 1', undefined],
])('respelt-group: %s and %s with %s', (one, other, limit, words) => {
  const table = `ground g =\n| id | area | v |\n| a | ${one} | 1 |\n| b | ${other} | 2 |\n`;
  expectWarning('respelt-group', `${table}maximize total(g.v) with ${limit}`, words);
});

test.each([
  ['join(0..2, load("rows.csv"))', 'count from 0'],
  ['join(load("rows.csv"), join(0..2, t))', 'count from 0'],
  ['join(t, load("rows.csv"), on: t.row)', 'count from 0'],
  ['join(1..3, load("rows.csv"))', undefined],
  ['join(0..3, load("rows.csv"))', undefined],
])('ids-off-by-one: %s', (joined, words) => {
  const t = 'let t =\n| id | row |\n| 0 | 2 |\n| 1 | 0 |\n| 2 | 1 |\n| 3 | 1 |\n';
  expectWarning('ids-off-by-one', `${t}ground g = drop_missing(${joined}) maximize total(g.score) with k = 1`, words);
});

test.each([
  ['graph(g, e.from, e.to)', '1 edge that leads from an item to itself, such as that of "b"'],
  ['graph(g, e.from, e.to, weight: e.length)', undefined],
  ['s', undefined],
])('self-edges: %s', (s, words) => {
  const edges = 'let e =\n| id | from | to | length |\n| 1 | a | b | 2 |\n| 2 | b | b | 0 |\n';
  expectWarning('self-edges', `${TABLE}${edges}maximize cut(${s}) with k = 1`, words);
});

// a, c and d cover every topic, and b has only one of a's.
test.each([
  ['k = 4', 'The pick "b" can be dropped'],
  ['k = 3..4', 'At k = 4, the pick "b"'],
  ['k = 4, include = {b}', 'The pick "a" can be dropped'],
  ['k = 3', undefined],
  ['size == 4', undefined],
  ['k = 4, each(g.zone) >= 2', undefined],
])('idle-picks: %s', (limits, words) => {
  const text = `${TABLE}maximize coverage(tags(g.topics)) with ${limits}, algorithm = "greedy"`;
  expectWarning('idle-picks', text, words, 'run');
});

test('of two picks that stand in for each other, only the later is idle, also among very many', () => {
  const rows = Array.from({ length: 3000 }, (_, row) => `| i${row} | t${Math.min(row, 2998)} |`);
  for (const table of [rows.slice(-2), rows]) {
    const text = `ground g =\n| id | topics |\n${table.join('\n')}\nmaximize coverage(tags(g.topics)) with size <= ${table.length}, algorithm = "greedy"`;
    expectWarning('idle-picks', text, 'The pick "i2999" can', 'run');
  }
});
