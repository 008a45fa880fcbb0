import { expect, test } from 'vitest';
import { entriesOf, scanList } from '../../server/src/data/cells/number-lists';
import { readJson } from '../../server/src/data/json/json';
import { profileSheet } from '../../server/src/data/profile';
import { interview } from '../support/drafts';
import { folderWith } from '../support/files';
import { forSeeds, upTo } from '../support/instances';
import { complaints, solved } from '../support/product';

const ROWS = [
  [0, 2.5, 1],
  [4, 0, 0.125],
  [1e-3, 7, 3],
  [9, 1, 0],
  [2, 2, 30],
];
const csv = (cells) => `id,w,e\n${cells.map((cell, row) => `r${row},${row % 3},"${cell}"`).join('\n')}\n`;
const records = ROWS.map((e, row) => ({ id: `r${row}`, w: row % 3, e }));
const FILES = {
  'wide.csv': `id,w,x,y,z\n${ROWS.map((e, row) => `r${row},${row % 3},${e}`).join('\n')}\n`,
  'commas.csv': csv(ROWS.map((e) => `[${e.join(', ')}]`)),
  'typed.csv': csv(ROWS.map((e) => `[${e.map((x) => `np.float64(${x})`).join(', ')}]`)),
  'numpy.csv': csv(ROWS.map((e) => `[ ${e.map((x) => x.toExponential(8)).join('\r\n  ')} ]`)),
  'lines.jsonl': records.map((record) => JSON.stringify(record)).join('\n'),
  'indented.json': JSON.stringify(records, null, 2),
};
const answer = (text, where = folderWith(FILES)) => {
  const { selected, value } = solved('solve', text, where).outcome;
  expect(value).toBeGreaterThan(0);
  return { selected, value };
};

test.each([
  'diversity(euclidean(g[E]))',
  'facility_location(cosine(g[w, E], t[w, E]))',
  'diversity(manhattan(standardize(g[E, w])))',
  'total(standardize(g[E, w]).w + 2)',
  'diversity(gower(g[E, w]))',
  'facility_location(tanimoto(g[E]))',
  'facility_location(matrix(g[E]))',
  'feature_based(g)',
])('%s is the same on lists as on a column for each number', (objective) => {
  const text = (file, E) =>
    `let t = load("${file}", id: "id")\nground g = filter(t, t.id != "r1")\nmaximize ${objective.replaceAll('E', E)} with k = 2`;
  const wide = answer(text('wide.csv', 'x..z'));
  for (const file of ['commas.csv', 'typed.csv', 'numpy.csv', 'lines.jsonl', 'indented.json'])
    expect(answer(text(file, 'e')), file).toEqual(wide);
});

test('lists are compared with plain columns, and survive join, drop_missing, and a filter after standardize', () => {
  const text = (file, E) => `let ids =\n| id |\n| r3 |\n| none |\n| r0 |\n| r4 |
let s = standardize(drop_missing(join(ids, load("${file}", id: "id")))[${E}, w])
ground g = filter(s, s.w < 0)
maximize facility_location(closeness(euclidean(g[${E}], load("wide.csv")[x..z]))) with k = 1`;
  expect(answer(text('lines.jsonl', 'e'))).toEqual(answer(text('wide.csv', 'x..z')));
});

test('haversine takes a list of latitude and longitude', () => {
  const text =
    'ground g =\n| id | at |\n| a | [0, 0] |\n| b | [0, 90] |\nmaximize diversity(haversine(g.at)) with k = 2';
  expect(answer(text).value).toBeCloseTo((6371.0088 * Math.PI) / 2, 6);
});

test.each([
  ['[1 2 ... 9]', 'abbreviated-list', /line 2, column "e".*"\.\.\."/],
  ['[1, 2]', 'vector-lengths', /line 2, column "e".*has 2 numbers.*line 3 has 3/],
  ['[]', 'vector-lengths', /has 0 numbers/],
  ['', 'missing-cell', /line 2, column "e".*drop_missing/s],
  ['[1, nan, 3]', 'not-finite', /line 2, column "e\[2\]"/],
  ['[1, x, 3]', 'not-a-number', /entry 2, "x"/],
  ['[1,5 200,5]', 'not-a-number', /entry 2, "5 200"/],
  ['[1, 2, 3', 'not-a-number', /closing bracket/],
])('%s is an error at its cell, unless its row is left out', (cell, code, message) => {
  const where = folderWith({ 't.csv': csv([cell, '[0, 0, 0]', '[2, 3, 6]']) });
  const text = (ground) => `let t = load("t.csv")\nground g = ${ground}\nmaximize diversity(euclidean(g.e)) with k = 2`;
  expect(complaints(text('t'), where)).toMatchObject([{ code, at: 'g.e', message: expect.stringMatching(message) }]);
  expect(answer(text('filter(t, t.w > 0)'), where).value).toBe(7);
});

test('JSON lists of numbers are still labels, and the lines after them keep their numbers', () => {
  const where = folderWith({ 't.json': '[{"e": [1,\r\n2.50]},\n{"e": [3]},\n{"e": [\n1, 4, 5], "x": 1}]' });
  const ground = 'ground g = load("t.json")\nmaximize';
  expect(answer(`${ground} coverage(tags(g.e)) with k = 3`, where).value).toBe(5);
  expect(answer(`${ground} total(g.e == "1; 2.50") with k = 3`, where).value).toBe(1);
  expect(complaints(`${ground} feature_based(g.e) with k = 1`, where)[0].message).toMatch(/line 3 \(record 2\)/);
});

test('bins and "1; 2" are text to gower, and a list is not one number', () => {
  const ground =
    'ground g =\n| id | bin | s |\n| a | [0, 9] | 1; 2 |\n| b | (9, 20] | 1; 3 |\n| c | (20, 30] | 1; 4 |\n';
  expect(answer(`${ground}maximize diversity(gower(g)) with k = 3`).value).toBe(3);
  const summed = complaints('ground g = load("commas.csv")\nmaximize total(g.e) with k = 1', folderWith(FILES));
  expect(summed).toMatchObject([{ code: 'not-a-number' }]);
});

test('the quick scan gives the very doubles that Number does', () =>
  forSeeds(200, (roll) => {
    const written = upTo(20).map(() => {
      const value = (roll.random() - 0.5) * 10 ** roll.pick([-320, -23, -8, 0, 0, 3, 16, 22, 300]);
      const digits = roll.pick([0, 3, 8, 14, 15, 16, 20]);
      return roll.pick([String(value), value.toExponential(digits), value.toFixed(digits)]);
    });
    const [cell, row] = [`[${written.join(roll.pick([',', ', ', ' ', '\n ']))}]`, new Float64Array(20)];
    expect(scanList(cell, row)).toBe(true);
    expect([...row]).toEqual(written.map(Number));
    expect(entriesOf(cell)).toEqual(written);
  }));

test('each entry is an item of columns(…)', () => {
  const text = 'let t = load("lines.jsonl")\nground c = columns(t.e)\nmaximize r_squared(c, target: t.w) with k = 1';
  const wide = answer(text.replace('lines.jsonl', 'wide.csv').replace('t.e', 't[x..z]'));
  expect(wide.selected).toEqual(['y']);
  expect(answer(text)).toEqual({ ...wide, selected: ['e[2]'] });
});

test('a draft measures by the vectors, and takes them for neither ids nor labels', () => {
  const lines = [...ROWS, null].map((e, row) => JSON.stringify({ e, name: `r${row}` })).join('\n');
  const profile = profileSheet(readJson(lines, 't.jsonl', {}));
  for (const aim of ['Most different', 'Most representative']) {
    const draft = interview([{ file: 't.jsonl', profile }], { aim, k: 2 }).text;
    for (const words of ['id: "name"', 'drop_missing(all_items, "e")', 'items.e']) expect(draft).toContain(words);
    expect(answer(draft, folderWith({ 't.jsonl': lines })).selected).toHaveLength(2);
  }
});
