import { blame, type Span } from '../../base/diagnostic';
import { reserve } from '../../base/limits';
import { contrasts, type Levels, readLevels } from '../../data/cells/levels';
import { numbersTogether, standardized } from '../../data/cells/vectors';
import type { Column, Numbers } from '../../data/table';
import type { Variable } from '../../engine/functions/least-squares';
import type { Vectors } from '../values';
import { numbersOf, offerDropMissing } from '../vectors';

/** A table's columns as the variables of a regression. */

/** The least magnitude of a column that was rounded, perhaps before it was scaled or saved with 15 digits. */
const ROUNDED_MAGNITUDE = 64;

/** A whole number, or one that leaves the last 8 bits of a double free, as 0.5 does and 0.1 does not. */
const isUnrounded = (value: number): boolean =>
  Number.isSafeInteger(value) || 257 * value - (257 * value - value) === value;

/** Other numbers were rounded at their own size, which centring does not shrink. */
export function variableOf(numbers: Float64Array): Variable {
  const values = standardized(numbers);
  const isExact = numbers.every(isUnrounded);
  const other = values.findIndex((value) => value !== values[0]);
  if (isExact || other < 0) return { values, magnitude: 1 };
  const deviation = (numbers[other] - numbers[0]) / (values[other] - values[0]);
  return { values, magnitude: ROUNDED_MAGNITUDE + Math.abs(numbers[0]) / deviation / 4 };
}

/** Each column's variables: one for numbers, and for text one fewer than it has levels, but at least one. */
export function predictorsOf(features: Vectors, span: Span): Variable[][] {
  const [columns, rowCount] = [features.columns(), features.table.items.ids().count];
  const requireRoom = (variables: number, what: string): void =>
    reserve(8 * variables * rowCount, what, 'Use fewer columns or rows.');
  const levelsOf = (column: Column, numbers: Numbers): Levels | undefined => {
    try {
      return blame(span, () => readLevels(column, numbers, rowCount));
    } catch (error) {
      offerDropMissing(error, features);
      throw error;
    }
  };
  let variables = columns.length;
  requireRoom(variables, 'These columns');
  const sources = blame(span, () => numbersTogether(columns));
  return columns.map((column, at) => {
    const levels = levelsOf(column, sources[at]);
    if (!levels)
      return [variableOf(numbersOf({ ...features, columns: () => [{ ...column, numbers: () => sources[at] }] }, span))];
    if (levels.counts.length === 1) return [variableOf(new Float64Array(rowCount))];
    variables += levels.counts.length - 2;
    requireRoom(variables, 'These columns, with one for each level of text,');
    return contrasts(levels).map((values) => ({ values, magnitude: 1 }));
  });
}
