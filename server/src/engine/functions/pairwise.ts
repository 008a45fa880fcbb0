import { lazy } from '../../base/lazy';
import { advance, inStage, spend } from '../../base/work';
import { diversityRelaxation } from '../bounds/diversity';
import { ExactSum } from '../exact-sum';
import { type Line, largestMagnitude, type Matrix, sumOf } from '../matrices/matrix';
import { isSignificant, ROUNDING, zeroIfCancelled } from '../rounding';
import type { Oracle, Prefixes, SetFunction } from '../set-function';
import { RunningValue } from './running-value';

/**
 * f(S) = across · Σ_{i∈S, j∉S} s_ij + pair · Σ_{{i,j}⊆S} s_ij + diagonal · Σ_{i∈S} s_ii, for a symmetric s.
 * Cuts and diversity all have this form, in which no entry is added only to be taken away again.
 */
interface Form {
  across: 0 | 1;
  pair: number;
  diagonal: number;
}

/** Each item's gain, and the magnitude that its error is a share of. */
interface Singles {
  gains: Float64Array;
  magnitudes: Float64Array;
}

/** The three sums of a form along a list of items, over the entries or over their absolute values. */
class FormSums {
  private readonly across = new ExactSum();
  /** For each step, the entries between its item and the earlier ones. */
  private readonly incoming: Float64Array;
  private outside = 0;
  private pairs = 0;
  private diagonal = 0;

  constructor(
    private readonly form: Form,
    steps: number,
  ) {
    this.incoming = new Float64Array(steps);
  }

  /** An entry between the items of two steps. `other` is −1 for an item that is not in the list. */
  take(step: number, other: number, entry: number): void {
    if (other < 0) this.outside += entry;
    else if (other === step) this.diagonal += entry;
    else if (other > step) {
      if (this.form.across) this.across.add(-this.incoming[other]);
      this.incoming[other] += entry;
      if (this.form.across) this.across.add(this.incoming[other]);
    }
  }

  /** Ends a step, and gives the sum after it. */
  close(step: number, { across, pair, diagonal }: Form): number {
    this.pairs += this.incoming[step];
    if (across) this.across.add(-this.incoming[step]);
    return (across && this.outside + this.across.value) + pair * this.pairs + diagonal * this.diagonal;
  }
}

function formulaOf(matrix: Matrix, form: Form): (order: readonly number[]) => Prefixes {
  const absolute: Form = { ...form, pair: Math.abs(form.pair), diagonal: Math.abs(form.diagonal) };
  const stepsOfItems = lazy(() => new Int32Array(matrix.rows).fill(-1));
  return (order) => {
    const [values, magnitudes] = [new Float64Array(order.length + 1), new Float64Array(order.length + 1)];
    const [signed, unsigned] = [new FormSums(form, order.length), new FormSums(form, order.length)];
    const take = (step: number, other: number, entry: number): void => {
      signed.take(step, other, entry);
      unsigned.take(step, other, Math.abs(entry));
    };
    const stepOf = stepsOfItems();
    try {
      for (const [step, item] of order.entries()) stepOf[item] = step;
      order.forEach((item, step) => {
        if (form.across || matrix.isSparse) {
          const { values: entries, indices } = matrix.row(item);
          for (let at = 0; at < entries.length; at++) take(step, stepOf[indices ? indices[at] : at], entries[at]);
          spend(3 * entries.length + 100);
        } else {
          for (let later = step + 1; later < order.length; later++) take(step, later, matrix.entry(item, order[later]));
          spend(10 * (order.length - step));
        }
        magnitudes[step + 1] = unsigned.close(step, absolute);
        values[step + 1] = zeroIfCancelled(signed.close(step, form), magnitudes[step + 1]);
      });
    } finally {
      for (const item of order) stepOf[item] = -1;
    }
    return { values, magnitudes };
  };
}

/** What the item of this row adds to the other picks. */
function gainOfRow(
  { values, indices }: Line,
  item: number,
  { across, pair, diagonal }: Form,
  isPicked?: Uint8Array,
): { gain: number; magnitude: number } {
  let [gain, magnitude] = [0, 0];
  for (let at = 0; at < values.length; at++) {
    const other = indices ? indices[at] : at;
    const term = values[at] * (other === item ? diagonal : isPicked?.[other] ? pair - across : across);
    gain += term;
    magnitude += Math.abs(term);
  }
  spend(2 * values.length + 20);
  return { gain, magnitude };
}

function singlesOf(matrix: Matrix, form: Form): Singles {
  const [gains, magnitudes] = [new Float64Array(matrix.rows), new Float64Array(matrix.rows)];
  if (!form.across) return { gains, magnitudes };
  const estimated = matrix.estimateRowSums();
  for (let item = 0; item < matrix.rows; item++) {
    if (estimated) {
      const own = (form.diagonal - 1) * matrix.entry(item, item);
      gains[item] = estimated.sums[item] + own;
      magnitudes[item] = Math.abs(estimated.sums[item]) + Math.abs(own) + estimated.error / ROUNDING;
    } else {
      ({ gain: gains[item], magnitude: magnitudes[item] } = gainOfRow(matrix.row(item), item, form));
      if ((item & 63) === 63) advance(item / matrix.rows);
    }
  }
  return { gains, magnitudes };
}

function pairwise(matrix: Matrix, form: Form): SetFunction {
  const singles = lazy(() => inStage('First gains', () => singlesOf(matrix, form)));
  const prefixes = formulaOf(matrix, form);
  return {
    oracle: () => new PairwiseOracle(matrix, form, singles(), new RunningValue(prefixes)),
    prefixes,
    isWhole: () => Number.isInteger(form.diagonal) && Number.isInteger(form.pair) && matrix.isWhole(),
  };
}

/** Σ_{i∈S, j∉S} s_ij */
export function cut(matrix: Matrix): SetFunction {
  const positiveWeight = (): number => {
    if (matrix.traits.low === 0 && !matrix.isSparse) {
      const oracle = base.oracle();
      return sumOf(oracle.gains.map((gain, item) => gain + oracle.error(item))) / 2;
    }
    let weight = 0;
    matrix.someEntry((value, item, target) => {
      if (value > 0 && item < target) weight += value;
      return false;
    });
    return weight;
  };
  const base = pairwise(matrix, { across: 1, pair: 0, diagonal: 0 });
  const isCheap = (): boolean => matrix.traits.low === 0 || matrix.isSparse || matrix.rows <= 2000;
  return { ...base, ceiling: () => (isCheap() ? positiveWeight() : Number.POSITIVE_INFINITY) };
}

/** Σ_{i∈S, j∈E} s_ij − penalty · Σ_{i∈S, j∈S} s_ij */
export const graphCut = (matrix: Matrix, penalty: number): SetFunction =>
  pairwise(matrix, { across: 1, pair: 2 * (1 - penalty), diagonal: 1 - penalty });

/** Σ d_uv over unordered pairs in S */
export const diversity = (matrix: Matrix): SetFunction => ({
  ...pairwise(matrix, { across: 0, pair: 1, diagonal: 0 }),
  ceiling: (size) => ((size * (size - 1)) / 2) * matrix.ceiling(),
  relax: (start) => diversityRelaxation(matrix, start),
});

/** A picked item's own entry is left out of its gain, so that the same number is its loss. */
class PairwiseOracle implements Oracle {
  readonly gains: Float64Array;
  /** The largest that each gain, or a term of it, has been since it was settled. */
  private readonly peaks: Float64Array;
  private readonly isPicked: Uint8Array;
  private highestPeak: number;

  constructor(
    private readonly matrix: Matrix,
    private readonly form: Form,
    singles: Singles,
    private readonly running: RunningValue,
  ) {
    this.gains = singles.gains.slice();
    this.peaks = singles.magnitudes.slice();
    this.highestPeak = largestMagnitude(this.peaks);
    this.isPicked = new Uint8Array(matrix.rows);
  }

  get value(): number {
    return this.running.value;
  }

  get valueError(): number {
    return this.running.error;
  }

  get largestError(): number {
    return ROUNDING * this.highestPeak;
  }

  add(item: number): void {
    this.shift(item, 1);
    this.running.add(item, this.gains[item], this.error(item));
  }

  remove(item: number): void {
    this.shift(item, -1);
    this.running.remove(item, this.gains[item], this.error(item));
  }

  loss(item: number): number {
    return this.gains[item];
  }

  error(item: number): number {
    return ROUNDING * this.peaks[item];
  }

  settle(item: number): void {
    const { matrix, form, isPicked } = this;
    const { picked } = this.running;
    const row =
      form.across || matrix.isSparse
        ? matrix.row(item)
        : { indices: Int32Array.from(picked), values: Float64Array.from(picked, (other) => matrix.entry(item, other)) };
    ({ gain: this.gains[item], magnitude: this.peaks[item] } = gainOfRow(row, item, form, isPicked));
    this.highestPeak = Math.max(this.highestPeak, this.peaks[item]);
  }

  private shift(item: number, sign: number): void {
    const { gains, peaks, form } = this;
    if (isSignificant(10 * this.error(item), Math.abs(this.value) + Math.abs(gains[item]))) this.settle(item);
    const [ownGain, ownPeak] = [gains[item], peaks[item]];
    const { values, indices } = this.matrix.row(item);
    const factor = sign * (form.pair - 2 * form.across);
    let highest = this.highestPeak;
    for (let at = 0; at < values.length; at++) {
      const other = indices ? indices[at] : at;
      const gain = gains[other] + factor * values[at];
      gains[other] = gain;
      if (!(Math.abs(gain) > peaks[other])) continue;
      peaks[other] = Math.abs(gain);
      if (Math.abs(gain) > highest) highest = Math.abs(gain);
    }
    spend(values.length + 20);
    [gains[item], peaks[item], this.highestPeak] = [ownGain, ownPeak, highest];
    this.isPicked[item] = sign > 0 ? 1 : 0;
  }
}
