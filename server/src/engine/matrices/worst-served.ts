import { countWork } from '../../base/work';
import { NO_ITEM } from '../set-function';
import type { Matrix } from './matrix';

/**
 * Finds the target that is farthest from a growing set of picks. Each target keeps one distance, to the nearest of the
 * picks that it has been compared with, and is compared with the later ones only while it could be the farthest.
 */
export class WorstServed {
  /** The distance of the target that `find` last gave. */
  distance = Number.POSITIVE_INFINITY;
  private readonly picks: number[] = [];
  private readonly nearest: Float64Array;
  private readonly compared: Int32Array;

  constructor(private readonly distances: Matrix) {
    this.nearest = new Float64Array(distances.columns).fill(Number.POSITIVE_INFINITY);
    this.compared = new Int32Array(distances.columns);
  }

  add(item: number): void {
    this.picks.push(item);
  }

  /** The target is never found again. */
  dismiss(target: number): void {
    this.nearest[target] = Number.NEGATIVE_INFINITY;
  }

  /** Ties go to the earlier target. NO_ITEM if none is left. */
  find(): number {
    const { nearest, compared, picks, distances } = this;
    let [worst, farthest, comparisons] = [NO_ITEM, Number.NEGATIVE_INFINITY, 0];
    for (let target = 0; target < nearest.length; target++) {
      if (nearest[target] <= farthest) continue;
      let [distance, at] = [nearest[target], compared[target]];
      for (; at < picks.length && distance > farthest; at++)
        distance = Math.min(distance, distances.entry(picks[at], target));
      comparisons += at - compared[target];
      nearest[target] = distance;
      compared[target] = at;
      if (distance > farthest) [worst, farthest] = [target, distance];
      if (comparisons < 10_000) continue;
      countWork(20 * comparisons);
      comparisons = 0;
    }
    countWork(nearest.length + 20 * comparisons);
    this.distance = farthest;
    return worst;
  }
}
