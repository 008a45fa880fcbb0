import { spend } from '../../base/work';
import { BestOf } from '../heap';
import { NO_ITEM } from '../set-function';
import type { Position } from '../task';

/**
 * Entry `rank` (from 0) in the list of the items that fit and score ≥ 0: highest first, and ties to the earlier item.
 * NO_ITEM if the list is shorter. Scores within rounding of each other are tied, and within rounding of 0 are 0.
 */
export function entryAt(
  position: Position,
  rank: number,
  scores = position.oracle.gains,
  toleranceOf = (item: number): number => position.oracle.tolerance(item),
): number {
  const { selection } = position;
  const best = new BestOf(rank + 1);
  best.scan(scores, (item) => {
    if (!selection.fits(item)) return false;
    position.requireFinite(item, scores[item]);
    return true;
  });
  spend(2 * scores.length);
  if (best.size <= rank) return NO_ITEM;
  const level = scores[best.last];
  const tolerance = toleranceOf(best.last);
  if (level < -tolerance) return NO_ITEM;

  let toSkip = rank - best.kept().filter((item) => scores[item] > level + tolerance).length;
  for (let item = -1; ; ) {
    item = nextBetween(scores, item + 1, level - tolerance, level + tolerance);
    if (selection.fits(item) && toSkip-- === 0) return item;
  }
}

function nextBetween(scores: Float64Array, from: number, low: number, high: number): number {
  for (let item = from; item < scores.length; item++) if (scores[item] >= low && scores[item] <= high) return item;
  throw new Error('The gains changed while they were ranked.');
}
