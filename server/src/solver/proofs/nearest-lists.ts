import { countWork } from '../../base/work';
import { BestOf } from '../../engine/heap';
import type { Matrix } from '../../engine/matrices/matrix';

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

  constructor(
    readonly targets: Target[],
    private readonly isAllowed: Uint8Array,
    length: number,
  ) {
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
    const itemAt = (at: number): number => (indices ? indices[at] : at);
    const best = new BestOf(Math.min(length + 1, values.length));
    best.scan(values, (at) => this.isAllowed[itemAt(at)] === 1 && -weight * values[at] < cap);
    const places = best.kept().sort((a, b) => values[b] - values[a] || a - b);
    this.limits[target] = places.length > length ? -weight * values[places.pop() as number] : cap;
    this.costs[target] = Float64Array.from(places, (at) => -weight * values[at]);
    this.items[target] = Int32Array.from(places, itemAt);
    this.entries += places.length;
    countWork(values.length + 60 * places.length);
  }
}
