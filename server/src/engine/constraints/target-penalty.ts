import { countWork } from '../../base/work';
import type { Matrix } from '../matrices/matrix';
import { ROUNDING } from '../rounding';
import type { Penalty } from './constraint';
import { reliefOf } from './total-floor';

/** Σ_t weight_t · shortfall_t. A move updates the drops only through the targets that are near their limit. */
export class TargetPenalty implements Penalty {
  value = 0;
  readonly violationDrops: Float64Array;
  /** For each item: the sign of what moving it does to its targets' sums. */
  private readonly directions: Int8Array;
  private readonly shortfalls: Float64Array;
  private readonly firstWeights: Float64Array;
  private missed = 0;

  constructor(
    private readonly matrix: Matrix,
    private readonly least: Float64Array,
    sign: number,
    private readonly weights: Float64Array,
    /** No entry of a target is larger than this. */
    private readonly grains: Float64Array,
  ) {
    this.violationDrops = new Float64Array(matrix.rows);
    this.directions = new Int8Array(matrix.rows).fill(sign);
    this.shortfalls = least.slice();
    this.firstWeights = weights.slice();
    for (let target = 0; target < least.length; target++) {
      this.count(target, 1);
      this.update(target, weights[target], Number.NEGATIVE_INFINITY, least[target]);
    }
  }

  dropOf(item: number): number {
    return this.violationDrops[item];
  }

  add(item: number): void {
    const { shortfalls, weights, least } = this;
    const direction = this.directions[item];
    const row = this.matrix.row(item);
    // A symmetric matrix may hand out one buffer for rows and columns.
    const values = this.matrix.isSparse ? row.values : row.values.slice();
    let relief = 0;
    for (let at = 0; at < values.length; at++) {
      const target = row.indices ? row.indices[at] : at;
      if (values[at] === 0 || least[target] === Number.NEGATIVE_INFINITY) continue;
      const before = shortfalls[target];
      const after = before - direction * values[at];
      this.count(target, -1);
      shortfalls[target] = Number.isInteger(after) || Math.abs(after) > ROUNDING * Math.abs(before) ? after : 0;
      this.count(target, 1);
      this.update(target, weights[target], before, shortfalls[target]);
      relief += weights[target] * reliefOf(shortfalls[target], -direction * values[at]);
    }
    this.directions[item] = -direction;
    this.violationDrops[item] = relief;
    if (this.missed === 0) this.value = 0;
    countWork(4 * values.length + 20);
  }

  remove(item: number): void {
    this.add(item);
  }

  stiffen(): void {
    const { shortfalls, weights, firstWeights } = this;
    for (let target = 0; target < shortfalls.length; target++) {
      if (!(shortfalls[target] > 0)) continue;
      weights[target] += firstWeights[target];
      this.value += firstWeights[target] * shortfalls[target];
      this.update(target, firstWeights[target], Number.NEGATIVE_INFINITY, shortfalls[target]);
    }
    countWork(shortfalls.length);
  }

  private count(target: number, sign: number): void {
    if (!(this.shortfalls[target] > 0)) return;
    this.missed += sign;
    this.value += sign * this.weights[target] * this.shortfalls[target];
  }

  /** Changes the drops as a target's shortfall goes from one value to another. From −∞, it had no part in them. */
  private update(target: number, weight: number, before: number, after: number): void {
    const grain = this.grains[target];
    if (Math.max(before, after) <= -grain || Math.min(before, after) >= grain) return;
    const { violationDrops, directions } = this;
    const { values, indices } = this.matrix.column(target);
    for (let at = 0; at < values.length; at++) {
      const item = indices ? indices[at] : at;
      const step = directions[item] * values[at];
      violationDrops[item] += weight * (reliefOf(after, step) - reliefOf(before, step));
    }
    countWork(2 * values.length + 20);
  }
}
