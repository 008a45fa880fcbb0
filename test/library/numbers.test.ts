import { expect, test } from 'vitest';
import { folderWith } from '../support/files';
import { complaints, solved } from '../support/product';

const LONG = { 'a.csv': 'serial,v\n9007199254740993,1\n9007199254740997,2\n' };

test.each([
  ['total(g.serial) with k = 1', ['rounded-number']],
  ['diversity(euclidean(standardize(g))) with k = 2', ['rounded-number']],
  ['total(g.v) with cost = g.serial, budget = 1e17', ['rounded-number']],
  ['total(g.v) + coverage(tags(g.serial)) with k = 1', []],
])('digits that a double cannot hold get a warning where they are a number: %s', (problem, codes) => {
  const [text, folder] = [`ground g = load("a.csv") maximize ${problem}`, folderWith(LONG)];
  expect(complaints(text, folder).map(({ code }) => code)).toEqual(codes);
  expect(solved('solve', text, folder).warnings.map(({ code }) => code)).toEqual(codes);
});

test("columns that are used together settle each other's decimal mark, in a report too", () => {
  const folder = folderWith({ 'a.tsv': 'x\ty\n1,250\t3,5\n4,250\t7,5\n' });
  const value = (objective) =>
    solved('solve', `ground g = load("a.tsv") maximize ${objective} with k = 2`, folder, { wantsDetails: true }).outcome
      .value;
  expect(
    ['diversity(euclidean(g))', 'facility_location(matrix(g))', 'diversity(manhattan(standardize(g)))'].map(value),
  ).toEqual([5, 11.75, 4]);
});

test('a column under the # of savetxt goes by either name, and a first row with Inf is no header', () => {
  const folder = folderWith({ 'a.csv': '# x,y\n1,2\n3,4\n', 'b.csv': '0,Inf,3\n2,1,5\n1,4,0\n' });
  expect(
    solved('solve', 'ground g = load("a.csv") maximize total(g.x) + total(g."# x") with k = 1', folder).outcome.value,
  ).toBe(6);
  expect(complaints('let t = load("b.csv")', folder)).toMatchObject([{ code: 'no-header' }]);
});
