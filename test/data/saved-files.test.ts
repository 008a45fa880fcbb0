// Files as other programs save them, from the bytes to the answer.
import { expect, test } from 'vitest';
import { fullMessage } from '../../server/src/base/diagnostic';
import { problemText } from '../../server/src/report/text';
import { folderWith, npy } from '../support/files';
import { awaitedJob } from '../support/product';

async function answerTo(text, folder = __dirname) {
  const { diagnostics, problems } = await awaitedJob('solve', text, folder);
  return {
    codes: diagnostics.map(({ code }) => code),
    messages: diagnostics.map(fullMessage).join('\n'),
    text: problems[0] && problemText(problems[0]),
    ...problems[0]?.outcome,
  };
}

const sheet = (name) => `ground g = load("workbooks/habits.xlsx", sheet: "${name}", id: "shop")\n`;

test.each(['workbooks/habits.xlsx", sheet: "Text', 'parquet/habits.parquet', 'shops.json', 'shops.csv'])(
  'text such as 2.150 goes by the other columns, in %s',
  async (file) => {
    const rows = [
      ['Quay', '2.150', '3,05'],
      ['Mill', '980', '7,5'],
      ['Park', '1.420', '12,25'],
    ];
    const folder = folderWith({
      'shops.json': JSON.stringify(rows.map(([shop, visits, hours]) => ({ shop, visits, hours, stored: 0.5 }))),
      'shops.csv': `shop,visits,hours\n${rows.map((row) => `"${row.join('","')}"`).join('\n')}`,
    });
    const text = `ground g = load("${file}", id: "shop") maximize total(g.visits) with k = 2`;
    expect(await answerTo(text, file.includes('/') ? __dirname : folder)).toMatchObject({
      value: 3570,
      codes: ['guessed-decimal-mark'],
    });
  },
);

test("a workbook's main part may have any name, and its text any character", async () => {
  const text =
    'ground g = load("workbooks/rewritten.xlsx", sheet: "Wide", id: "shop") maximize total(g.sales) with k = 2';
  expect((await answerTo(text)).selected).toEqual(['🍎', '𠮷田 &#x20BB7;']);
});

test.each([
  ['Totals', ['totals-row'], 'sheet "Totals" row 6', 30],
  ['Hidden', ['hidden-rows'], '2 rows of this sheet are hidden', 16],
  ['Table', [], '', 16],
])('the rows of the sheet %s are all read, with the warnings %j', async (name, codes, words, value) => {
  const answer = await answerTo(`${sheet(name)}maximize total(g.sales) with k = 2`);
  expect(answer).toMatchObject({ codes, value, text: expect.stringContaining(words) });
});

test.each([
  'load("workbooks/habits.xlsx", id: "shop") maximize total(g.sales)',
  'load("workbooks/habits.xlsx") maximize total(g.sales)',
  'load("workbooks/habits.xlsx") maximize diversity(euclidean(g[x, y]))',
  'load("workbooks/habits.xlsx") maximize diversity(euclidean(g))',
])('an error that a cover sheet causes names the other sheets: %s', async (rest) => {
  expect((await answerTo(`ground g = ${rest} with k = 2`)).messages).toMatch(
    /This is the sheet "Cover"\. For "Text", "Totals", .* or "Wide", write sheet: in load\./,
  );
});

test('a sheet that is named gets no word of the others', async () => {
  expect((await answerTo(`${sheet('Table')}maximize total(g.cost) with k = 2`)).messages).not.toContain('sheet');
});

test.each([
  ['maximize total(g.b) with k = 1', 'Total b: 1.5 days'],
  ['maximize size with total(g.b) <= 1', 'is met: 0.125 days'],
  ['maximize size with cost = g.b, budget = 1', '0.125 of 1 days'],
  ['minimize total_distance(matrix(g)) with k = 1', 'Mean distance 0.3125 days'],
  ['minimize max_distance(links(g, g.shop, g.shop, weight: g.drive_minutes)) with k = 2', 'Farthest 0.5 days'],
])('durations are days, and the answer says so: %s', async (problem, words) => {
  expect((await answerTo(sheet('Times') + problem)).text).toContain(words);
});

test.each([
  ...['EPSG:7844', 'urn:ogc:def:crs:EPSG:6.6:4167', 'EPSG:6668', 'urn:ogc:def:crs:OGC:1.3:CRS84'].map((name) => [
    name,
    [],
  ]),
  // Two projections, one of them among the geographic codes, and a system in grads.
  ...['EPSG:3857', 'EPSG:4647', 'EPSG:4807'].map((name) => [name, ['bad-data']]),
])('GeoJSON in %s gives %j', async (name, codes) => {
  const features = [1, 2].map((x) => ({ type: 'Feature', geometry: { type: 'Point', coordinates: [x, 0] } }));
  const file = JSON.stringify({ type: 'FeatureCollection', crs: { type: 'name', properties: { name } }, features });
  const text = 'ground g = load("a.geojson") maximize total(g.longitude) with k = 1';
  expect((await answerTo(text, folderWith({ 'a.geojson': file }))).codes).toEqual(codes);
});

test.each([
  'cost = g.cost, budget = 0.6',
  'total(g.cost) == 0.6',
  'total(1000 * g.cost) <= 600',
  'each(matrix(g[cost])) <= 0.6',
])('0.1, 0.2 and 0.3 in single precision meet %s', async (limit) => {
  const folder = folderWith({ 'a.npy': npy('<f4', [3], Buffer.from(Float32Array.of(0.1, 0.2, 0.3).buffer)) });
  const problem = `maximize size with ${limit}`;
  expect((await answerTo(`ground g = load("parquet/habits.parquet") ${problem}`)).value).toBe(3);
  const filtered = `let t = load("a.npy") ground g = filter(t, t.c1 > 0) ${problem.replace(/(g.)cost/, '$1c1')}`;
  expect((await answerTo(filtered, folder)).value).toBe(3);
});

test('single precision is no leeway: the same numbers miss a budget that is a little lower', async () => {
  const text = 'ground g = load("parquet/habits.parquet") maximize size with total(g.cost) <= 0.59999999';
  expect((await answerTo(text)).value).toBe(2);
});

// The bytes are from Python's codecs.
test.each([
  ['windows-949', '8c63bee4b2e1', '똠얌꿍'],
  ['big5-hkscs', 'b260a4f496f5', '深水埗'],
])('the characters that %s adds are read', async (encoding, hex, name) => {
  const bytes = Buffer.concat([Buffer.from('v,name\n1,'), Buffer.from(hex, 'hex')]);
  const text = `ground g = load("a.csv", id: "name", encoding: "${encoding}") maximize total(g.v) with k = 1`;
  expect((await answerTo(text, folderWith({ 'a.csv': bytes }))).selected).toEqual([name]);
  expect((await answerTo(text, folderWith({ 'a.csv': bytes.subarray(0, -1) }))).codes).toEqual(['unknown-encoding']);
});
