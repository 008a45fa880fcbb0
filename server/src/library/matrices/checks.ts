import { LIMITS } from '../../base/limits';
import { count, formatNumber, shortened } from '../../base/wording';
import { ComputedMatrix } from '../../engine/matrices/kinds/computed';
import type { Matrix } from '../../engine/matrices/matrix';
import { asymmetricEntry, type Entry } from '../../engine/matrices/measures';
import { type Call, reject } from '../call';
import type { MatrixValue, Spanned } from '../values';

/** An entry in the user's ids: "3–7 has −1". */
export function entryText({ items, data }: MatrixValue, { item, target, value }: Entry): string {
  return `${shortened(items.ids().at(item))}–${shortened(data().targetName(target))} has ${formatNumber(value)}`;
}

/** The matrix of a function that visits every pair. */
export function matrixWithinPairLimit(call: Call, argument: Spanned<MatrixValue>): Matrix {
  const { matrix } = argument.value.data();
  if (matrix instanceof ComputedMatrix && matrix.rows * matrix.columns > LIMITS.pairs) {
    const message = `${call.name} would compare ${count(matrix.rows * matrix.columns)} pairs; the limit is ${count(LIMITS.pairs)}.`;
    reject(argument, 'too-large', message, 'Use within(…) or nearest(…), or a sample of the rows as targets.');
  }
  return matrix;
}

export function requireSymmetric(call: Call, argument: Spanned<MatrixValue>): Matrix {
  const { matrix, targets, isPositional } = argument.value.data();
  const needs = `${call.name} needs a square, symmetric matrix`;
  if (matrix.rows !== matrix.columns || (targets === undefined && !isPositional)) {
    const has =
      matrix.rows === matrix.columns
        ? 'its targets are labels'
        : `this has ${count(matrix.rows)} items and ${count(matrix.columns)} targets`;
    reject(
      argument,
      'not-symmetric',
      `${needs} between the items, and ${has}.`,
      'For a list of pairs of items, use graph(…).',
    );
  }
  const entry = asymmetricEntry(matrix);
  if (entry) {
    const mirror = { item: entry.target, target: entry.item, value: matrix.entry(entry.target, entry.item) };
    reject(
      argument,
      'not-symmetric',
      `${needs}, but ${entryText(argument.value, entry)} and ${entryText(argument.value, mirror)}.`,
    );
  }
  return matrix;
}
