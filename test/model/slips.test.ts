import { expect, test } from 'vitest';
import { misspelt } from '../../server/src/base/slips';
import { applyEdits, complaints, TABLE } from '../support/product';

test.each([
  ['pergroup', 'per_group'],
  ['per_gruop', 'per_group'],
  ['perGroup', 'per_group'],
  ['pr_group', 'per_group'],
  ['budgte', 'budget'],
  ['maximise', 'maximize'],
  ['eucledian', 'euclidean'],
  ['gausain', 'gaussian'],
  ['facilty_locaton', 'facility_location'],
  ['non_negative', 'nonnegative'],
  ['sub_modular', 'submodular'],
  ['lattitude', 'latitude'],
  ['Stoer_12', 'Store_12'],
  ['petal_width', 'Petal Width'],
  ['sfo', 'SFO'],
  ['Zurich', 'Zürich'],
])('%s is a misspelling of %s', (typed, meant) => {
  expect(misspelt(typed, ['other', meant])).toBe(meant);
});

test.each([
  ['min_per_group', 'per_group'],
  ['minpergroup', 'per_group'],
  ['min_budget', 'budget'],
  ['temperature_min', 'temperature_max'],
  ['mintemperature', 'maxtemperature'],
  ['tempmin', 'tempmax'],
  ['minimise', 'maximize'],
  ['minimize', 'maximize'],
  ['excluded', 'included'],
  ['supermodular', 'submodular'],
  ['weakly_supermodular', 'weakly_submodular'],
  ['modular', 'submodular'],
  ['nonmonotone', 'monotone'],
  ['nonpositive', 'nonnegative'],
  ['unweighted', 'weighted'],
  ['asymmetric', 'symmetric'],
  ['female_share', 'male_share'],
  ['northeast', 'northwest'],
  ['score_x1', 'score_x2'],
  ['2019', '2018'],
  ['-120', '120'],
  ['1.25', '125'],
  ['log10', 'log1p'],
  ['price_a', 'price'],
  ['siteA', 'siteB'],
  ['xcoord', 'ycoord'],
  ['phase_ii', 'phase_iii'],
  ['altitude', 'latitude'],
  ['county', 'country'],
  ['height', 'weight'],
  ['Austria', 'Australia'],
  ['LAX', 'LAS'],
  ['grade A+', 'grade A-'],
  ['東京都', '東京府'],
])('%s and %s are different names', (one, other) => {
  expect([misspelt(one, [other]), misspelt(other, [one])]).toEqual([undefined, undefined]);
});

test('a slip that two names are as near to gets neither', () => {
  expect([misspelt('mix', ['min', 'max']), misspelt('mix', ['min', 'min'])]).toEqual([undefined, 'min']);
});

test.each([
  'maximize total(g.x) with k = 2, group = g.zone, min_per_group = 1',
  'let f = total(g.x) assume f is supermodular',
  'let rent2018 = 1 let a = rent2019',
  'let a = gaussian(d, min_width: 1)',
  'let a = feature_based(g.x, concave: "log10")',
  'let t =\n| id | sales_2018 |\n| a | 1 |\nlet a = t.sales_2019',
  'ground t =\n| id | v |\n| 2018 | 1 |\nmaximize total(t.v) with k = 1, include = {2019}',
])('another word gets no edit: %s', (line) => {
  const [{ severity, fixes = [] }] = complaints(TABLE + line);
  expect([severity, fixes]).toEqual(['error', []]);
});

test.each([
  'maximize total(g.x) with k = 2, group = g.zone, per_gruop = 1',
  'maximise total(g.x) with k = 2',
  'minimise total(g.x) with size == 2',
  'ground t =\n| id | v |\n| Store_1 | 1 |\n| Store_2 | 1 |\nmaximize total(t.v) with k = 1, include = {Stor_2}',
])('a misspelling is mended: %s', (line) => {
  const text = TABLE + line;
  expect(complaints(applyEdits(text, complaints(text)[0].fixes[0].edits))).toEqual([]);
});
