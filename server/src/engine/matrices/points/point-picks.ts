import { lazy } from '../../../base/lazy';
import { countWork } from '../../../base/work';
import { MOST_LISTED } from '../../kernels/assembly/job';
import type { Screen } from '../../kernels/screen';
import type { PickList } from '../matrix';
import { fillSquaredDistances, Points } from './point-rows';
import type { Space } from './space';

/** The picks' points lie side by side. */
function plainPicks(space: Space): PickList {
  const { items, targets, dimensions } = space;
  const keys = new Float64Array(dimensions > 32 ? 4 : 16);
  let [values, count] = [new Float64Array(keys.length * dimensions), 0];
  let points = new Points(values, dimensions);
  return {
    batch: keys.length,
    cost: dimensions,
    add(item) {
      if (count === points.count) {
        values = new Float64Array(2 * values.length);
        values.set(points.values);
        points = new Points(values, dimensions);
      }
      items.copyRow(item, values, count++ * dimensions);
    },
    least(target, from, to) {
      fillSquaredDistances(targets, target, points, from, to - from, keys);
      let least = keys[0];
      for (let at = 1; at < to - from; at++) least = Math.min(least, keys[at]);
      return space.distanceOf(least);
    },
  };
}

/** Distances are estimated from above, and computed only for a target that is settled, to the picks that may be nearest. */
function screenedPicks(screen: Screen): PickList {
  const { space, listed, estimates } = screen;
  const picks: number[] = [];
  const cost = Math.ceil(space.dimensions / 8);
  // For each target: its least key to the picks before this place.
  const settled = lazy(() => ({
    keys: new Float64Array(space.columns).fill(Number.POSITIVE_INFINITY),
    places: new Int32Array(space.columns),
  }));
  const leastEstimate = (target: number, from: number, to: number): number => {
    for (let at = from; at < to; at++) listed[at - from] = picks[at];
    return screen.estimateListed(target, to - from);
  };
  return {
    batch: 16,
    cost,
    add: (item) => picks.push(item),
    least: (target, from, to) => space.distanceOf(screen.keyAtMost(leastEstimate(target, from, to))),
    settle(target) {
      const { keys, places } = settled();
      let [key, computed] = [keys[target], 0];
      for (let from = places[target]; from < picks.length; from += MOST_LISTED) {
        const to = Math.min(picks.length, from + MOST_LISTED);
        const bar = Math.min(screen.barForEstimate(leastEstimate(target, from, to)), screen.barForKey(key));
        for (let at = from; at < to; at++) {
          if (estimates[at - from] > bar) continue;
          key = Math.min(key, space.key(picks[at], target));
          computed++;
        }
      }
      countWork(cost * (picks.length - places[target]) + computed * space.dimensions);
      [keys[target], places[target]] = [key, picks.length];
      return key === Number.POSITIVE_INFINITY ? key : space.distanceOf(key);
    },
  };
}

/** Not for the Manhattan distance. */
export const pickListOf = (space: Space, screen: Screen | undefined): PickList =>
  screen ? screenedPicks(screen) : plainPicks(space);
