import { expect, test } from 'vitest';
import { Cells } from '../../server/src/data/cells/cells';
import { textColumns } from '../../server/src/data/cells/text-columns';
import { readVectors } from '../../server/src/data/cells/vectors';

const read = (...columns) => [
  ...readVectors(
    textColumns({
      names: columns.map((_, at) => `c${at}`),
      cells: columns.map(Cells.of),
      place: (row) => ({ words: `Row ${row + 1}` }),
    }),
    columns[0].length,
  ),
];

test('percentages, money and yes or no are numbers', () => {
  expect(read(['7%', '12,5 %', '0'])).toEqual([0.07, 0.125, 0]);
  expect(read(['$1,200.50', '(30)', '($4)', '-$5', '6 $'])).toEqual([1200.5, -30, -4, -5, 6]);
  expect(read(['Yes', 'no', 'TRUE'])).toEqual([1, 0, 1]);
});

test('mixed units, unsettled marks and brackets without money are errors', () => {
  expect(() => read(['$1', '2 €'])).toThrow(/Row 2.*different units/);
  expect(() => read(['5%', '5'])).toThrow(/different units/);
  expect(() => read(['$1,234'])).toThrow(/could be/);
  expect(() => read(['1,234'], ['2,5%'])).toThrow(/could be/);
  expect(() => read(['(30)', '4'])).toThrow(/not a number/);
});
