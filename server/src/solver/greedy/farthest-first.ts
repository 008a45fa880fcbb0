import { advance, countWork } from '../../base/work';
import type { Matrix } from '../../engine/matrices/matrix';
import { isBetweenItems } from '../../engine/matrices/measures';
import { WorstServed } from '../../engine/matrices/neighbours/worst-served';
import { soleTerm } from '../../engine/objective';
import { NO_ITEM, type Structure } from '../../engine/set-function';
import type { Instance } from '../problem';
import type { Selection } from '../selection';

/** The first item that fits, of those at the least distance; with a `sign` of −1, at the largest. */
function nearestThatFits(distances: Float64Array, selection: Selection, sign = 1): number {
  let nearest = NO_ITEM;
  for (let item = 0; item < distances.length; item++) {
    const isNearer = nearest === NO_ITEM || sign * distances[item] < sign * distances[nearest];
    if (isNearer && selection.fits(item)) nearest = item;
  }
  countWork(distances.length);
  return nearest;
}

/** Each pick is the item farthest from the picks before it. With none, it is the one farthest from the first item. */
function pickApart(distances: Matrix, selection: Selection, size: number, isDone: (distance: number) => boolean): void {
  const first = selection.items.length === 0 ? nearestThatFits(distances.row(0).values, selection, -1) : NO_ITEM;
  if (first !== NO_ITEM) selection.add(first);
  const served = new WorstServed(distances);
  for (const item of selection.items) served.add(item);
  while (selection.items.length < size) {
    const item = served.find();
    if (item === NO_ITEM || isDone(served.distance)) return;
    served.dismiss(item);
    if (!selection.fits(item)) {
      // What does not fit now never will, and there may be many.
      for (let other = 0; other < distances.rows; other++) if (!selection.fits(other)) served.dismiss(other);
      continue;
    }
    selection.add(item);
    served.add(item);
    advance(selection.items.length / size);
  }
}

/** Each pick is the item nearest to the worst-served target. Returns a radius that no set can beat. */
function pickNearWorst(distances: Matrix, selection: Selection, size: number, isAllowed: Uint8Array): number {
  const served = new WorstServed(distances);
  for (const item of selection.items) served.add(item);
  let leastRadius = 0;
  for (let target = served.find(); target !== NO_ITEM; target = served.find()) {
    const { values } = distances.column(target);
    const reach = values.reduce(
      (least, distance, item) => (isAllowed[item] ? Math.min(least, distance) : least),
      served.distance,
    );
    leastRadius = Math.max(leastRadius, reach);
    const item = nearestThatFits(values, selection);
    if (item === NO_ITEM || values[item] >= served.distance) break;
    selection.add(item);
    served.add(item);
    advance(selection.items.length / size);
  }
  return leastRadius;
}

/** For a multiple of `min_distance` or `max_distance`. It keeps to the upper limits, and may miss the lower ones. */
export function farthestFirst({ objective, n, region }: Instance): { selected: number[]; upperBound: number } {
  const { structure, factor = 1, constant = 0 } = soleTerm(objective, n) ?? {};
  const { kind, distances } = structure as Structure & { distances: Matrix };
  const [selection, size] = [region.start(), region.largestSize()];
  if (kind === 'spacing' || (region.excluded.length === 0 && region.isSizeOnly && isBetweenItems(distances))) {
    pickApart(
      distances,
      selection,
      size,
      (distance) => kind === 'radius' && distance === 0 && selection.items.length >= region.leastSize(),
    );
    return { selected: selection.items, upperBound: Number.POSITIVE_INFINITY };
  }
  const leastRadius = pickNearWorst(distances, selection, size, region.isCandidate());
  return { selected: selection.items, upperBound: constant - factor * leastRadius };
}
