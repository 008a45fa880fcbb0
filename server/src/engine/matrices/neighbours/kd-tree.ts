import { countWork } from '../../../base/work';
import type { Coordinates, Points } from '../points/point-rows';
import type { Space } from '../points/space';

const LEAF_SIZE = 16;

/** Takes a target that is near enough, and returns the key beyond which no more are wanted. */
export type Finding = (target: number, key: number) => number;

/** A space's targets, halved again and again along their widest axis. Node i has children 2i + 1 and 2i + 2. */
export class KdTree {
  /** The targets, with neighbours close together. */
  readonly order: Int32Array;
  /** A copy of them, in that order. */
  private readonly sorted: Points;
  private readonly points: Coordinates;
  private readonly axes: Int32Array;
  private readonly cuts: Float64Array;
  private limit = 0;

  constructor(private readonly space: Space) {
    this.order = new Int32Array(space.columns).map((_, target) => target);
    this.sorted = space.targets.pick(this.order);
    this.points = this.sorted.values;
    const nodes = 4 * Math.ceil(space.columns / LEAF_SIZE);
    this.axes = new Int32Array(nodes);
    this.cuts = new Float64Array(nodes);
    this.split(0, 0, space.columns);
  }

  search(item: number, limit: number, found: Finding): void {
    this.limit = limit;
    this.descend(0, 0, this.order.length, item, found);
  }

  private descend(node: number, start: number, end: number, item: number, found: Finding): void {
    const { space } = this;
    if (end - start <= LEAF_SIZE) {
      for (let at = start; at < end; at++) {
        const key = space.keyBetween(space.items, item, this.sorted, at);
        if (key <= this.limit) this.limit = found(this.order[at], key);
      }
      countWork(LEAF_SIZE * space.dimensions);
      return;
    }
    const middle = (start + end) >> 1;
    const beyond = space.items.at(item, this.axes[node]) - this.cuts[node];
    const gap = space.isManhattan ? Math.abs(beyond) : beyond * beyond;
    if (beyond < 0) this.descend(2 * node + 1, start, middle, item, found);
    if (beyond >= 0 || gap <= this.limit) this.descend(2 * node + 2, middle, end, item, found);
    if (beyond >= 0 && gap <= this.limit) this.descend(2 * node + 1, start, middle, item, found);
  }

  private split(node: number, start: number, end: number): void {
    if (end - start <= LEAF_SIZE) return;
    const middle = (start + end) >> 1;
    const axis = this.widestAxis(start, end);
    this.placeMedian(axis, start, end - 1, middle);
    this.axes[node] = axis;
    this.cuts[node] = this.points[middle * this.space.dimensions + axis];
    countWork(10 * (end - start));
    this.split(2 * node + 1, start, middle);
    this.split(2 * node + 2, middle, end);
  }

  private widestAxis(start: number, end: number): number {
    const { dimensions } = this.space;
    const stride = Math.ceil((end - start) / 64);
    let widest = 0;
    let widestSpread = -1;
    for (let axis = 0; axis < dimensions; axis++) {
      let low = Number.POSITIVE_INFINITY;
      let high = Number.NEGATIVE_INFINITY;
      for (let at = start; at < end; at += stride) {
        low = Math.min(low, this.points[at * dimensions + axis]);
        high = Math.max(high, this.points[at * dimensions + axis]);
      }
      if (high - low > widestSpread) [widest, widestSpread] = [axis, high - low];
    }
    return widest;
  }

  /** Hoare's selection. */
  private placeMedian(axis: number, first: number, last: number, middle: number): void {
    const { points } = this;
    const { dimensions } = this.space;
    for (let from = first, to = last; from < to; ) {
      const pivot = points[middle * dimensions + axis];
      let left = from;
      let right = to;
      while (left <= right) {
        while (points[left * dimensions + axis] < pivot) left++;
        while (points[right * dimensions + axis] > pivot) right--;
        if (left <= right) this.swap(left++, right--);
      }
      if (right < middle) from = left;
      if (middle < left) to = right;
    }
  }

  private swap(a: number, b: number): void {
    const { points, order } = this;
    const { dimensions } = this.space;
    const target = order[a];
    order[a] = order[b];
    order[b] = target;
    for (let axis = 0; axis < dimensions; axis++) {
      const value = points[a * dimensions + axis];
      points[a * dimensions + axis] = points[b * dimensions + axis];
      points[b * dimensions + axis] = value;
    }
  }
}
