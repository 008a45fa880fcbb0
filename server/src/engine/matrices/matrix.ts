import { lazy } from '../../base/lazy';
import { advance, countWork } from '../../base/work';

/** A row or column. Without `indices` it is dense; with them, every other entry is 0. */
export interface Line {
  values: Float64Array;
  indices?: Int32Array;
}

/** What holds by construction, with no entry looked at. Absent means unknown. */
export interface Traits {
  symmetric?: boolean;
  /** No entry is below `low` or above `high`. */
  low?: number;
  high?: number;
  /** No pair is unreachable. */
  finite?: boolean;
  /** Every entry is 0 or 1. */
  binary?: boolean;
  semidefinite?: boolean;
  /** d(u,v) ≤ σ (d(u,w) + d(w,v)). */
  sigma?: number;
  /** xᵀdx ≤ 0 whenever Σx = 0. */
  negativeType?: boolean;
  /** Items and targets are points of one space, and these are its distances, with σ = 1. Some may be infinite. */
  inMetricSpace?: boolean;
}

/**
 * For some targets, a weight and a range of similarity from `low` to `high`. Most gains are sums over such
 * ranges, and a pick changes only a few, so `Matrix.addBands` is the one operation that has to be fast.
 */
export class Bands {
  count = 0;
  readonly targets: Int32Array;
  readonly weights: Float64Array;
  readonly lows: Float64Array;
  readonly highs: Float64Array;

  constructor(capacity: number) {
    this.targets = new Int32Array(capacity);
    this.weights = new Float64Array(capacity);
    this.lows = new Float64Array(capacity);
    this.highs = new Float64Array(capacity);
  }

  push(target: number, weight: number, low = 0, high = Number.POSITIVE_INFINITY): void {
    if (weight === 0 || low >= high) return;
    this.targets[this.count] = target;
    this.weights[this.count] = weight;
    this.lows[this.count] = low;
    this.highs[this.count++] = high;
  }

  /** Adds the bands to `sums`, and empties the list. Returns what `Matrix.addBands` does. */
  flush(matrix: Matrix, sums: Float64Array): number {
    try {
      return this.count > 0 ? matrix.addBands(this, sums) : 0;
    } finally {
      // A matrix's own list outlives an interrupted sum.
      this.count = 0;
    }
  }
}

/** A growing list of items, laid out so that a target is quickly compared with a stretch of them. */
export interface PickList {
  /** How many picks are best compared at once, and about the work for each. */
  readonly batch: number;
  readonly cost: number;
  add(item: number): void;
  /** The least entry between the target and the picks from place `from` up to `to`, which are of one batch. */
  least(target: number, from: number, to: number): number;
  /** Where `least` gives only a limit from above: the least entry itself, of all the picks so far. */
  settle?(target: number): number;
}

/** A row for each item, and a column for each target. Entries are in double precision. */
export abstract class Matrix {
  constructor(
    readonly rows: number,
    readonly columns: number,
    readonly traits: Traits,
  ) {}

  abstract entry(item: number, target: number): number;

  /** A line may be overwritten by the next one of its kind. */
  abstract row(item: number): Line;

  abstract column(target: number): Line;

  /** The entries of a row that are above their `floors`, and perhaps others. */
  rowAbove(item: number, _floors: Float64Array): Line {
    return this.row(item);
  }

  /** A quick limit on the weighted sum of what a row's entries have above their `floors`. No weight is negative. */
  excessAtMost(_item: number, _floors: Float64Array, _weights: Float64Array): number {
    return Number.POSITIVE_INFINITY;
  }

  pickList(): PickList {
    const picks: number[] = [];
    return {
      batch: 1,
      cost: 20,
      add: (item) => picks.push(item),
      least: (target, from, to) => {
        let least = Number.POSITIVE_INFINITY;
        for (let at = from; at < to; at++) least = Math.min(least, this.entry(picks[at], target));
        return least;
      },
    };
  }

  /** Whether lines come with `indices`. Then a line is cheap, and a single entry takes a search. */
  get isSparse(): boolean {
    return false;
  }

  /** How far the entries that `addBands` uses may be from the true ones. */
  get entryError(): number {
    return 0;
  }

  /**
   * For each item j, adds Σ weight · (clamp(entry(j, target), low, high) − low) to `sums[j]`.
   * Returns a limit on what each sum loses beyond the rounding of its own terms, which is 0 in the plain code.
   */
  addBands({ count, targets, weights, lows, highs }: Bands, sums: Float64Array): number {
    for (let band = 0; band < count; band++) {
      const { values, indices } = this.column(targets[band]);
      const weight = weights[band];
      const low = lows[band];
      const high = highs[band];
      for (let at = 0; at < values.length; at++) {
        const value = values[at];
        if (value > low) sums[indices ? indices[at] : at] += weight * (Math.min(value, high) - low);
      }
      countWork(values.length + 20);
      if ((band & 63) === 63) advance(band / count);
    }
    return 0;
  }

  /** Each row's sum and a limit on its error, where that is quicker than visiting the rows. */
  estimateRowSums(): { sums: Float64Array; error: number } | undefined {
    return undefined;
  }

  columnSums(): Float64Array {
    const sums = new Float64Array(this.columns);
    for (let target = 0; target < this.columns; target++) {
      const { values } = this.column(target);
      sums[target] = sumOf(values);
      countWork(values.length + 20);
      if ((target & 63) === 63) advance(target / this.columns);
    }
    return sums;
  }

  /** Calls `visit` with each stored entry until it returns true, and tells whether it did. */
  someEntry(visit: (value: number, item: number, target: number) => boolean): boolean {
    for (let item = 0; item < this.rows; item++) {
      const { values, indices } = this.row(item);
      for (let at = 0; at < values.length; at++) if (visit(values[at], item, indices ? indices[at] : at)) return true;
      countWork(4 * values.length + 20);
      if ((item & 63) === 63) advance(item / this.rows);
    }
    return false;
  }

  readonly largest = lazy(() => this.findLargest());

  /** Whether every entry is provably a whole number. */
  readonly isWhole = lazy(() => this.traits.binary === true || this.findWhole());

  /** True only where that is known without visiting each entry. */
  isSurelyNonNegative(): boolean {
    return this.traits.low === 0;
  }

  /** No entry is above this. */
  ceiling(): number {
    return this.traits.high ?? this.largest();
  }

  protected findLargest(): number {
    let largest = 0;
    this.someEntry((value) => {
      if (value > largest) largest = value;
      return false;
    });
    return largest;
  }

  protected findWhole(): boolean {
    return !this.someEntry((value) => !Number.isSafeInteger(value));
  }
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum;
}

export function largestMagnitude(values: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < values.length; at++) if (Math.abs(values[at]) > largest) largest = Math.abs(values[at]);
  return largest;
}

/** sums += factor · line */
export function addLine(sums: Float64Array, { values, indices }: Line, factor: number): void {
  if (indices) for (let at = 0; at < values.length; at++) sums[indices[at]] += factor * values[at];
  else for (let at = 0; at < values.length; at++) sums[at] += factor * values[at];
  countWork(values.length + 20);
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}
