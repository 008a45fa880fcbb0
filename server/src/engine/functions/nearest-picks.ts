import { countWork } from '../../base/work';
import type { Matrix } from '../matrices/matrix';
import { NO_ITEM } from '../set-function';

/** Each target's distance to its nearest pick, as picks come and go. */
export class NearestPicks {
  readonly picked: number[] = [];
  readonly distances: Float64Array;
  readonly owners: Int32Array;

  constructor(private readonly matrix: Matrix) {
    this.distances = new Float64Array(matrix.columns).fill(Number.POSITIVE_INFINITY);
    this.owners = new Int32Array(matrix.columns).fill(NO_ITEM);
  }

  add(item: number): void {
    const { distances, owners } = this;
    const { values } = this.matrix.row(item);
    for (let target = 0; target < values.length; target++) {
      if (values[target] >= distances[target]) continue;
      distances[target] = values[target];
      owners[target] = item;
    }
    this.picked.push(item);
    countWork(values.length);
  }

  remove(item: number): void {
    const { distances, owners, picked } = this;
    picked.splice(picked.lastIndexOf(item), 1);
    for (let target = 0; target < owners.length; target++) {
      if (owners[target] !== item) continue;
      owners[target] = this.nearestBut(item, target);
      distances[target] = this.distanceTo(owners[target], target);
    }
    countWork(owners.length);
  }

  distanceWithout(item: number, target: number): number {
    return this.distanceTo(this.nearestBut(item, target), target);
  }

  private distanceTo(item: number, target: number): number {
    return item === NO_ITEM ? Number.POSITIVE_INFINITY : this.matrix.entry(item, target);
  }

  private nearestBut(leftOut: number, target: number): number {
    let [nearest, least] = [NO_ITEM, Number.POSITIVE_INFINITY];
    for (const item of this.picked) {
      const distance = item === leftOut ? least : this.matrix.entry(item, target);
      if (distance < least) [nearest, least] = [item, distance];
    }
    countWork(8 * this.picked.length);
    return nearest;
  }
}
