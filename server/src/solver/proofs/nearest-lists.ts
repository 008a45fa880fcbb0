import { countWork } from '../../base/work';
import type { Matrix } from '../../engine/matrices/matrix';
import { sortLeast } from './partial-sort';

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

  private fill(target: number, length: number): void {
    const { matrix, column, weight, cap } = this.targets[target];
    const { values, indices } = matrix.column(column);
    const { costs, items } = this.scratch;
    let count = 0;
    for (let at = 0; at < values.length; at++) {
      items[count] = indices ? indices[at] : at;
      costs[count] = -weight * values[at];
      if (this.isAllowed[items[count]] === 1 && costs[count] < cap) count++;
    }
    sortLeast(costs, items, count, length + 1);
    const kept = Math.min(count, length);
    this.limits[target] = count > length ? costs[length] : cap;
    this.costs[target] = costs.slice(0, kept);
    this.items[target] = items.slice(0, kept);
    this.entries += kept;
    countWork(4 * values.length + 30 * kept);
  }
}
