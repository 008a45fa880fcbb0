import { countWork } from '../../base/work';
import { BestOf } from '../../engine/heap';
import type { Matrix } from '../../engine/matrices/matrix';
import { sortLeast } from './partial-sort';

const SAMPLED_IN_LIST = 8;

/** A target of some function, with what a unit of its similarity is worth. */
export interface Target {
  matrix: Matrix;
  column: number;
  weight: number;
  /** What it costs with no pick. It is infinite where it must be reached. */
  cap: number;
}

/** Each target's cheapest items, in order. A list holds only as many as have been needed, and grows when asked to. */
export class NearestLists {
  readonly costs: Float64Array[] = [];
  readonly items: Int32Array[] = [];
  /** No item that a list leaves out costs less. It is the target's cap once the list is whole. */
  readonly limits: Float64Array;
  entries = 0;
  private readonly scratch: { costs: Float64Array; items: Int32Array };

  constructor(
    readonly targets: Target[],
    private readonly isAllowed: Uint8Array,
    length: number,
  ) {
    this.scratch = { costs: new Float64Array(isAllowed.length), items: new Int32Array(isAllowed.length) };
    this.limits = new Float64Array(targets.length);
    for (let target = 0; target < targets.length; target++) this.fill(target, length);
  }

  extend(target: number): void {
    this.entries -= this.items[target].length;
    this.fill(target, 2 * this.items[target].length + 1);
  }

  /** A cost that more than `length` entries are most likely below, by a sample. It spares sorting the rest. */
  private likelyLimit(values: Float64Array, weight: number, length: number): number {
    const stride = Math.floor(length / SAMPLED_IN_LIST);
    if (stride < 2 || values.length < 8 * length) return Number.POSITIVE_INFINITY;
    const nearest = new BestOf(2 * SAMPLED_IN_LIST);
    for (let at = 0; at < values.length; at += stride) if (values[at] > nearest.bar) nearest.offer(values[at], at);
    return -weight * nearest.bar;
  }

  private fill(target: number, length: number): void {
    const { matrix, column, weight, cap } = this.targets[target];
    const { values, indices } = matrix.column(column);
    const { costs, items } = this.scratch;
    const gather = (below: number): number => {
      let found = 0;
      for (let at = 0; at < values.length; at++) {
        if (!(-weight * values[at] < below)) continue;
        items[found] = indices ? indices[at] : at;
        costs[found] = -weight * values[at];
        found += this.isAllowed[items[found]];
      }
      return found;
    };
    const guess = Math.min(cap, this.likelyLimit(values, weight, length));
    let count = gather(guess);
    if (count <= length && guess < cap) count = gather(cap);
    sortLeast(costs, items, count, length + 1);
    const kept = Math.min(count, length);
    this.limits[target] = count > length ? costs[length] : cap;
    this.costs[target] = costs.slice(0, kept);
    this.items[target] = items.slice(0, kept);
    this.entries += kept;
    countWork(4 * values.length + 30 * kept);
  }
}
