import { countWork } from '../../../base/work';
import { nextAbove } from '../../heap';
import { NO_ITEM } from '../../set-function';
import type { Matrix, PickList } from '../matrix';

/**
 * Finds the target that is farthest from a growing set of picks. Each target keeps one distance, to the nearest of the
 * picks that it has been compared with, and is compared with the later ones only while it could be the farthest.
 */
export class WorstServed {
  /** The distance of the target that `find` last gave. */
  distance = Number.POSITIVE_INFINITY;
  private readonly picks: PickList;
  private count = 0;
  private readonly nearest: Float64Array;
  private readonly compared: Int32Array;

  constructor(distances: Matrix) {
    this.picks = distances.pickList();
    this.nearest = new Float64Array(distances.columns).fill(Number.POSITIVE_INFINITY);
    this.compared = new Int32Array(distances.columns);
  }

  add(item: number): void {
    this.picks.add(item);
    this.count++;
  }

  /** The target is never found again. */
  dismiss(target: number): void {
    this.nearest[target] = Number.NEGATIVE_INFINITY;
  }

  /** Ties go to the earlier target. NO_ITEM if none is left. */
  find(): number {
    const { nearest, compared, picks, count } = this;
    const { batch, cost } = picks;
    let worst = NO_ITEM;
    let farthest = Number.NEGATIVE_INFINITY;
    for (
      let target = nextAbove(nearest, 0, farthest);
      target < nearest.length;
      target = nextAbove(nearest, target + 1, farthest)
    ) {
      let distance = nearest[target];
      let at = compared[target];
      while (at < count && distance > farthest) {
        const to = Math.min(count, at - (at % batch) + batch);
        distance = Math.min(distance, picks.least(target, at, to));
        at = to;
      }
      countWork(cost * (at - compared[target]));
      if (distance > farthest && picks.settle) distance = picks.settle(target);
      nearest[target] = distance;
      compared[target] = at;
      if (distance <= farthest) continue;
      worst = target;
      farthest = distance;
    }
    countWork(nearest.length);
    this.distance = farthest;
    return worst;
  }
}
