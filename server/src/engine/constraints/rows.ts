import type { Line, Matrix } from '../matrices/matrix';
import type { Objective } from '../objective';

/** The amounts of the picks among `items` add up to at least `least`. */
export interface SumRow {
  items: Int32Array;
  amounts: Float64Array;
  least: number;
}

/** A set function is at least `least`: exactly where it is whole, and else to within its rounding. */
export interface FunctionRow {
  formula: Objective;
  least: number;
  isWhole: boolean;
}

export type Row = SumRow | FunctionRow;

/** The sets that rows are asked for: the included items, with some of the candidates. */
export interface RowScope {
  included: readonly number[];
  candidates: Int32Array;
}

/** The rows would be too many for an integer solver to help. */
export class TooLarge extends Error {}

const MOST_DENSE_PAIRS = 4_000_000;

export function requireReadable(matrix: Matrix): void {
  if (matrix.rows * matrix.columns > MOST_DENSE_PAIRS && !matrix.isSparse) throw new TooLarge();
}

export function rowAlong(
  { values, indices }: Line,
  least: number,
  amountOf = (value: number): number => value,
): SumRow {
  const places = new Int32Array(values.length).map((_, at) => at).filter((at) => values[at] !== 0);
  const amounts = Float64Array.from(places, (at) => amountOf(values[at]));
  return { items: indices ? places.map((at) => indices[at]) : places, amounts, least };
}

function countRow(items: ArrayLike<number>, sign: 1 | -1, limit: number): SumRow {
  return { items: Int32Array.from(items), amounts: new Float64Array(items.length).fill(sign), least: sign * limit };
}

export const atMost = (most: number, items: ArrayLike<number>): SumRow => countRow(items, -1, most);

export const atLeast = (least: number, items: ArrayLike<number>): SumRow => countRow(items, 1, least);
