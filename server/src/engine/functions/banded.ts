import { type Lazy, lazy } from '../../base/lazy';
import { countWork, inStage } from '../../base/work';
import { Bands, largestMagnitude, type Matrix, sumOf } from '../matrices/matrix';
import { LAST_DIGITS, ROUNDING } from '../rounding';
import type { Oracle, Prefixes } from '../set-function';
import { RunningValue } from './running-value';

/** What every oracle of one function starts from, so that trials share it. */
export interface FirstGains {
  matrix: Matrix;
  gains: Float64Array;
  largestGain: number;
  drift: number;
  totalWeight: number;
}

/** For each item, every target counts what lies between its floor, by default 0, and its cap. */
export function sumsBetween(
  matrix: Matrix,
  weights: Float64Array,
  floors?: Float64Array,
  caps?: Float64Array,
): { sums: Float64Array; drift: number } {
  const bands = new Bands(matrix.columns);
  for (let target = 0; target < matrix.columns; target++)
    bands.push(target, weights[target], floors?.[target], caps?.[target]);
  const sums = new Float64Array(matrix.rows);
  return { sums, drift: bands.flush(matrix, sums) };
}

export function firstGains(
  matrix: Matrix,
  weights: Float64Array,
  caps?: Lazy<Float64Array>,
  floors?: Float64Array,
): Lazy<FirstGains> {
  return lazy(() =>
    inStage('First gains', () => {
      const { sums: gains, drift } = sumsBetween(matrix, weights, floors, caps?.());
      return { matrix, gains, largestGain: largestMagnitude(gains), drift, totalWeight: sumOf(weights) };
    }),
  );
}

/**
 * The part that oracles over targets share: a change of set is noted as bands, which then update the gains. A gain is
 * what is left of a first gain, so its rounding is of that size until it is settled.
 */
export abstract class BandedOracle implements Oracle {
  readonly gains: Float64Array;
  protected readonly matrix: Matrix;
  protected readonly changes: Bands;
  protected readonly running: RunningValue;
  /** What the kernels may have lost in summing. */
  private drift: number;
  /** That, and what their entries may have lost, on all the bands so far. */
  private lost = 0;
  /** How many bands the last move made. */
  private lastCount = 0;
  /** For the items settled since the last removal: the gain, its error and `lost` then. The others' errors are NaN. */
  private settled: { gains: Float64Array; errors: Float64Array; lost: Float64Array } | undefined;

  constructor(
    private readonly first: FirstGains,
    formula: (order: readonly number[]) => Prefixes,
    atEmpty = 0,
  ) {
    this.matrix = first.matrix;
    this.gains = first.gains.slice();
    this.drift = first.drift;
    this.changes = new Bands(first.matrix.columns);
    this.running = new RunningValue(formula, atEmpty);
  }

  abstract loss(item: number): number;

  /** Takes the item in (sign 1) or out (−1), notes the bands that change, and returns its gain or its loss. */
  protected abstract shift(item: number, sign: number): number;

  /** The item's gain from its own row, and the magnitude of whatever was subtracted in it. */
  protected abstract freshGain(item: number): { gain: number; subtracted: number };

  get value(): number {
    return this.running.value;
  }

  get valueError(): number {
    return this.running.error;
  }

  get largestError(): number {
    return 2 * ROUNDING * this.first.largestGain + this.kernelError;
  }

  private get kernelError(): number {
    return this.drift + this.first.totalWeight * this.matrix.entryError;
  }

  add(item: number): void {
    const gain = this.shift(item, 1);
    this.applyChanges();
    this.running.add(item, gain, ROUNDING * gain);
  }

  remove(item: number): void {
    const loss = this.shift(item, -1);
    this.applyChanges();
    this.running.remove(item, loss, ROUNDING * loss);
    this.settled = undefined;
  }

  error(item: number): number {
    const { settled } = this;
    if (!settled || Number.isNaN(settled.errors[item]))
      return ROUNDING * Math.abs(this.first.gains[item]) + this.kernelError;
    return settled.errors[item] + Math.min(this.lost - settled.lost[item], this.kernelError);
  }

  /** Gains only fall as picks are added. */
  limitOn(item: number): number {
    const { settled } = this;
    if (!settled || Number.isNaN(settled.errors[item])) return this.gains[item] + this.error(item);
    return settled.gains[item] + settled.errors[item];
  }

  settle(item: number): void {
    const { gain, subtracted } = this.freshGain(item);
    const { length } = this.gains;
    this.settled ??= {
      gains: new Float64Array(length),
      errors: new Float64Array(length).fill(Number.NaN),
      lost: new Float64Array(length),
    };
    this.gains[item] = gain;
    this.settled.gains[item] = gain;
    this.settled.errors[item] = ROUNDING * gain + LAST_DIGITS * subtracted;
    this.settled.lost[item] = this.lost;
  }

  changedItems(): number[] | undefined {
    const { changes, matrix } = this;
    if (!matrix.isSparse) return undefined;
    const items: number[] = [];
    for (let band = 0; band < this.lastCount; band++) {
      const { values, indices = [] } = matrix.column(changes.targets[band]);
      for (let at = 0; at < values.length; at++) if (values[at] > changes.lows[band]) items.push(indices[at]);
      countWork(values.length + 20);
    }
    return items;
  }

  private applyChanges(): void {
    const { changes, matrix } = this;
    this.lastCount = changes.count;
    const weight = Math.abs(sumOf(changes.weights.subarray(0, changes.count)));
    const drift = changes.flush(matrix, this.gains);
    this.drift += drift;
    // Rounded up, so that a small loss after a huge one still counts.
    if (drift > 0) this.lost = (this.lost + drift + weight * matrix.entryError) * (1 + LAST_DIGITS);
  }
}
