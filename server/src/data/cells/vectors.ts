import type { Fault } from '../../base/diagnostic';
import { lazy } from '../../base/lazy';
import { reserve } from '../../base/limits';
import { plural, quoted } from '../../base/wording';
import { countWork, currentSettings } from '../../base/work';
import { type Column, cellFault, isMissing, type Numbers } from '../table';
import { agreedMark } from './marks';
import { restoreDecimals } from './single-precision';

const ROWS_AT_ONCE = 256;

function refuseCell(column: Column, row: number, value: number): never {
  const cell = column.text(row);
  // drop_missing would keep a list that only lacks an entry.
  if (column.isEntry) throw cellFault('not-finite', column, row, `${quoted(cell)} is not a finite number.`);
  if (isMissing(cell)) {
    const what = cell ? `the number is missing (${quoted(cell)}).` : 'the cell is empty.';
    throw cellFault('missing-cell', column, row, what, 'Fill it in, or leave such rows out with drop_missing(…).');
  }
  if (!Number.isNaN(value)) throw cellFault('not-finite', column, row, `${quoted(cell)} is not a finite number.`);
  const hint = 'Correct the cell, or name only columns of numbers, as in t[x, y].';
  throw cellFault('not-a-number', column, row, `${quoted(cell)} is not a number.`, hint);
}

/** The numbers of columns that are used together, and so can settle each other's decimal mark. */
export function numbersTogether(columns: Column[]): Numbers[] {
  const shared = lazy(() => agreedMark(columns.map((column) => column.shownMark?.())));
  return columns.map((column) => column.numbers(shared));
}

function roundingWarning(column: Column, { values, offset, stride, rounded }: Numbers): Fault | undefined {
  const row = rounded?.indexOf(1) ?? -1;
  if (row < 0) return undefined;
  const value = values[offset + row * stride];
  const read = Number.isInteger(value) && Math.abs(value) < 1e30 ? BigInt(value) : value;
  const what = `${quoted(column.text(row))} has more digits than a number keeps, and is read as ${read}.`;
  const hint =
    'If these are ids, name the column in id: or leave it out. Otherwise round them, or subtract a common offset.';
  return cellFault('rounded-number', column, row, what, hint);
}

/** What to warn of where these columns are used as numbers: the first guessed decimal mark, and the first rounded cell. */
export function numberWarnings(columns: Column[]): Fault[] {
  let [doubt, rounding]: (Fault | undefined)[] = [];
  numbersTogether(columns).forEach((numbers, position) => {
    doubt ??= numbers.doubt;
    rounding ??= roundingWarning(columns[position], numbers);
  });
  return [doubt, rounding].filter((warning) => warning !== undefined);
}

/** The columns' numbers, row after row. Every one is finite, or the cell at fault is named. */
export function readVectors(columns: Column[], rowCount: number): Float64Array {
  const width = columns.length;
  reserve(
    8 * rowCount * width,
    `${plural(rowCount, 'row')} of ${plural(width, 'number')}`,
    'Use fewer columns or rows.',
  );
  const sources = numbersTogether(columns);
  const vectors = new Float64Array(rowCount * width);
  // A few rows at a time, so that both sides stay in the processor's cache.
  for (let first = 0; first < rowCount; first += ROWS_AT_ONCE) {
    const end = Math.min(rowCount, first + ROWS_AT_ONCE);
    for (let position = 0; position < width; position++) {
      const { values, offset, stride } = sources[position];
      for (let row = first; row < end; row++) {
        const value = values[offset + row * stride];
        if (!Number.isFinite(value)) refuseCell(columns[position], row, value);
        vectors[row * width + position] = value;
      }
    }
    countWork(ROWS_AT_ONCE * width);
  }
  return vectors;
}

/** As `readVectors`, for numbers that may be added up against a limit. */
export function readAmounts(columns: Column[], rowCount: number): Float64Array {
  const amounts = readVectors(columns, rowCount);
  for (const [position, { isSingle }] of numbersTogether(columns).entries())
    if (isSingle) restoreDecimals(amounts, position, columns.length);
  return amounts;
}

/** What `readVectors` would give, with no copy: where the columns are many, and all of one array that lies so already. */
export function storedBlock(columns: Column[], rowCount: number): Float32Array | Float64Array | undefined {
  const width = columns.length;
  if (rowCount * width < currentSettings().uncopiedNumbers) return undefined;
  const sources = numbersTogether(columns);
  const [{ values }] = sources;
  const isInPlace = sources.every((one, at) => one.values === values && one.offset === at && one.stride === width);
  if (!isInPlace || !(values instanceof Float32Array || values instanceof Float64Array)) return undefined;
  for (let row = 0; row < rowCount; row++) {
    for (let at = row * width; at < (row + 1) * width; at++)
      if (!Number.isFinite(values[at])) refuseCell(columns[at % width], row, values[at]);
    countWork(width);
  }
  return values.subarray(0, rowCount * width);
}

/** As `readAmounts`, for numbers that must be ≥ 0. `need` says who asks. */
export function readNonNegative(columns: Column[], rowCount: number, need: string): Float64Array {
  const vectors = readAmounts(columns, rowCount);
  for (let at = 0; at < vectors.length; at++) {
    if (vectors[at] >= 0) continue;
    const [column, row] = [columns[at % columns.length], Math.floor(at / columns.length)];
    throw cellFault('negative-number', column, row, `${quoted(column.text(row))} is negative, but ${need}.`);
  }
  return vectors;
}

/** At mean 0 and population standard deviation 1. Constant values become 0. */
export function standardized(values: Float64Array): Float64Array {
  if (values.every((value) => value === values[0])) return new Float64Array(values.length);
  // Scaled first by a power of two, which is exact, so that the squares neither overflow nor vanish.
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const unit = 2 ** Math.floor(Math.log2(largest));
  const scaled = values.map((value) => value / unit - values[0] / unit);
  const mean = scaled.reduce((sum, value) => sum + value, 0) / values.length;
  const deviation = Math.sqrt(scaled.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
  return scaled.map((value) => (value - mean) / deviation);
}
