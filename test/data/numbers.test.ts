import fc from 'fast-check';
import { expect, test } from 'vitest';
import { losesDigits, parseNumber } from '../../server/src/data/cells/numbers';
import { numberWarnings, readVectors } from '../../server/src/data/cells/vectors';
import { pickRows } from '../../server/src/data/table';
import { npy } from '../support/files';
import { sheetOf } from './support';

/** The first number of v, and its warnings, in a file that has another column. */
function reading(separator, cell, others, used = 1) {
  const rows = others.map((other) => `"${cell}"${separator}"${other}"\n`);
  const { columns, rowCount } = sheetOf(`v${separator}other\n${rows.join('')}`);
  try {
    const chosen = columns.slice(0, used);
    return [readVectors(chosen, rowCount)[0], ...numberWarnings(chosen).map(({ code }) => code)];
  } catch (error) {
    return [error.code];
  }
}

const [GUESS, REFUSED] = ['guessed-decimal-mark', 'ambiguous-number'];

test.each([
  [',', '2.125', ['7,8', '1,2,3'], [2.125]],
  ['\t', '2.125', ['7,8', '1,2,3'], [2.125]],
  [',', '2.125', ['7,8', '4,1'], [2.125, GUESS]],
  [',', '2.125', ['70,18', '14,31'], [2.125, GUESS]],
  ['\t', '2.125', ['7,8', '10,14'], [2.125, GUESS]],
  [';', '2.125', ['7,8', '1,2,3'], [REFUSED]],
  [';', '2.125', ['7,8', '1,3'], [REFUSED]],
  [';', '2.125', ['1.2', '3.10'], [REFUSED]],
  [';', '2,125', ['21.12', '01.03'], [REFUSED]],
  [',', '2,125', ['1.2', '1.2.3'], [REFUSED]],
  [',', '2,125', ['7,8', '1,3'], [REFUSED]],
  [';', '2.125', ['47,37', '8,5'], [2125]],
  [';', '2,125', ['1,5', '2,25', 'n. v.'], [2.125]],
  [';', '2.125', ['47.37', '8.54'], [2.125, GUESS]],
  [';', '2.125', ['06.2021', '12.2022'], [REFUSED]],
  ['\t', '2,125', ['210,45', '33,08'], [2.125, GUESS]],
  [',', '2,125', ['47.37', '8.54'], [2125]],
  [',', '2.125', ['1.200,75', '3,05'], [2125, GUESS]],
])('lists, versions and dates do not settle a mark, and real decimals do: %j %s %j', (separator, cell, others, is) => {
  expect(reading(separator, cell, others)).toEqual(is);
});

test('columns that are used together settle each other', () => {
  expect(reading(';', '2.125', ['7,8', '1,3'], 2)).toEqual([2125]);
  expect(reading(',', '2,125', ['1.2', '3.10'], 2)).toEqual([2125]);
});

const warnings = (columns) => numberWarnings(columns).map(({ message }) => message);

test('a cell that loses digits is named in every format, and keeps them as text', () => {
  const long = Buffer.from(BigInt64Array.of(2n ** 60n, 2n ** 53n + 1n).buffer);
  for (const [name, content, place] of [
    ['a.csv', 'v\n1e16\n9007199254740993\n', 'line 3'],
    ['a.json', '[{"v": 1e16}, {"v": 9007199254740993}]', 'record 2'],
    ['a.npy', npy('<i8', [2], long), 'row 2'],
  ]) {
    const { columns } = sheetOf(content, {}, name);
    expect(warnings(columns)).toEqual([expect.stringMatching(`${place}.*"9007199254740993".* 9007199254740992`)]);
    expect(columns[0].text(1)).toBe('9007199254740993');
    expect([[0], [1]].map((rows) => warnings([pickRows(columns[0], rows)]).length)).toEqual([0, 1]);
  }
});

test.each([
  ['12345678901234567891', 1],
  ['-9007199254740993.0', 1],
  ['9 007 199 254 740 993', 1],
  ['1.00000000000000000001', 1],
  ['10000000000000000000000', 0],
  ['100000000000000000000000', 0],
  ['18446744073709551616', 0],
  ['0.1234567890123456789', 0],
  ['0.10000000000000000555', 0],
])('%s gets %i warnings', (cell, count) => {
  expect(warnings(sheetOf(`a,v\nx,${cell}`).columns.slice(1))).toHaveLength(count);
});

test('no print of a double is said to lose digits', () => {
  const property = fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
    const prints = [String(value), value.toPrecision(17), value.toExponential(18), value.toExponential(30)];
    if (Number.isInteger(value)) prints.push(String(BigInt(value)));
    expect(prints.filter((print) => losesDigits(print, Number(print)))).toEqual([]);
  });
  fc.assert(property, { seed: 2, numRuns: 2000 });
});

test('a plain decimal is read exactly as JavaScript reads it', () => {
  const property = fc.property(fc.stringMatching(/^-?\d{0,9}\.?\d{0,9}$/), (cell) => {
    expect(parseNumber(cell, '.')).toBe(/\d/.test(cell) ? Number(cell) : Number.NaN);
  });
  fc.assert(property, { seed: 3, numRuns: 5000 });
});
