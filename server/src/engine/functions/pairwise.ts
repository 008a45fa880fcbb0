import { lazy } from '../../base/lazy';
import { inStage, spend } from '../../base/work';
import { diversityRelaxation } from '../bounds/diversity';
import { addLine, largestMagnitude, type Matrix, sumOf } from '../matrices/matrix';
import { NO_ITEM, type Oracle, ROUNDING, runningValues, type SetFunction } from '../set-function';

/**
 * f(S) = Σ_{i∈S} (rowSum · Σ_j s_ij + diagonal · s_ii) + pair · Σ_{{i,j}⊆S} s_ij, for a symmetric s.
 * Cuts and diversity all have this form.
 */
interface Form {
  rowSum: number;
  diagonal: number;
  pair: number;
}

interface Singles {
  gains: Float64Array;
  error: number;
  tolerance: number;
}

/** The sum of an item's entries with `others`, which `isOther` marks. */
function sumWith(matrix: Matrix, item: number, others: Iterable<number>, isOther: (item: number) => boolean): number {
  let sum = 0;
  if (matrix.isSparse) {
    const { values, indices } = matrix.row(item);
    for (let at = 0; at < values.length; at++) if (isOther((indices as Int32Array)[at])) sum += values[at];
  } else {
    for (const other of others) sum += matrix.entry(item, other);
  }
  return sum;
}

const singleValue = (matrix: Matrix, { rowSum, diagonal }: Form, item: number): number =>
  rowSum === 0 ? 0 : rowSum * sumOf(matrix.row(item).values) + diagonal * matrix.entry(item, item);

function pairwise(matrix: Matrix, form: Form): SetFunction {
  const singles = lazy((): Singles => {
    if (form.rowSum === 0) return { gains: new Float64Array(matrix.rows), error: 0, tolerance: 0 };
    const { sums, error } = inStage('First gains', () => matrix.rowSums());
    const gains = sums.map((sum, item) => form.rowSum * sum + form.diagonal * matrix.entry(item, item));
    return { gains, error, tolerance: ROUNDING * Math.max(largestMagnitude(sums), largestMagnitude(gains)) };
  });
  return {
    oracle: () => new PairwiseOracle(matrix, form, singles()),
    prefixValues(order) {
      const earlier = new Set<number>();
      return runningValues(order, (item) => {
        const gain =
          singleValue(matrix, form, item) + form.pair * sumWith(matrix, item, earlier, (other) => earlier.has(other));
        earlier.add(item);
        spend(matrix.isSparse ? 100 : 10 * earlier.size + form.rowSum * matrix.columns);
        return gain;
      });
    },
    isWhole: () => Number.isInteger(form.diagonal) && Number.isInteger(form.pair) && matrix.isWhole(),
  };
}

/** Σ_{i∈S, j∉S} s_ij */
export function cut(matrix: Matrix): SetFunction {
  const positiveWeight = (): number => {
    if (matrix.traits.low === 0 && !matrix.isSparse) {
      const oracle = base.oracle();
      return (sumOf(oracle.gains) + matrix.rows * oracle.error) / 2;
    }
    let weight = 0;
    matrix.someEntry((value, item, target) => {
      if (value > 0 && item < target) weight += value;
      return false;
    });
    return weight;
  };
  const base = pairwise(matrix, { rowSum: 1, diagonal: -1, pair: -2 });
  const isCheap = (): boolean => matrix.traits.low === 0 || matrix.isSparse || matrix.rows <= 2000;
  return { ...base, ceiling: () => (isCheap() ? positiveWeight() : Number.POSITIVE_INFINITY) };
}

/** Σ_{i∈S, j∈E} s_ij − penalty · Σ_{i∈S, j∈S} s_ij */
export const graphCut = (matrix: Matrix, penalty: number): SetFunction =>
  pairwise(matrix, { rowSum: 1, diagonal: -penalty, pair: -2 * penalty });

/** Σ d_uv over unordered pairs in S */
export const diversity = (matrix: Matrix): SetFunction => ({
  ...pairwise(matrix, { rowSum: 0, diagonal: 0, pair: 1 }),
  ceiling: (size) => ((size * (size - 1)) / 2) * matrix.ceiling(),
  relax: (start) => diversityRelaxation(matrix, start),
});

/** A picked item's own entry is left out of its gain, so that the same number is its loss. */
class PairwiseOracle implements Oracle {
  value = 0;
  readonly gains: Float64Array;
  readonly error: number;
  private scale: number;

  constructor(
    private readonly matrix: Matrix,
    private readonly form: Form,
    private readonly singles: Singles,
  ) {
    this.gains = singles.gains.slice();
    this.error = singles.error;
    this.scale = singles.tolerance;
  }

  add(item: number): void {
    this.shift(item, 1);
  }

  remove(item: number): void {
    this.shift(item, -1);
  }

  loss(item: number): number {
    return this.gains[item];
  }

  tolerance(item: number): number {
    return this.scale + (item === NO_ITEM ? 0 : ROUNDING * Math.abs(this.gains[item]));
  }

  private shift(item: number, sign: number): void {
    const { matrix, form, gains } = this;
    const own = gains[item];
    const row = matrix.row(item);
    const exactSingle =
      this.error > 0 ? form.rowSum * sumOf(row.values) + form.diagonal * matrix.entry(item, item) : undefined;
    this.value += sign * (exactSingle === undefined ? own : own - this.singles.gains[item] + exactSingle);
    this.scale = Math.max(this.scale, ROUNDING * Math.abs(own));
    addLine(gains, row, sign * form.pair);
    gains[item] = own;
  }
}
