import { countWork } from '../../base/work';
import { BestOf } from '../../engine/heap';
import type { Gains } from '../../engine/set-function';
import type { SearchState } from '../search-state';

/** Where a score may be an old upper limit, these settle just the ones that could change a pick. */

/** Settles from the top down, until the `count` highest are current, or the rest are surely below `floor`. */
export function refreshHighest({ selection, oracle }: SearchState, scores: Gains, count: number, floor: number): void {
  const { gains } = scores;
  const items: number[] = [];
  for (let item = 0; item < gains.length; item++)
    if (selection.fits(item) && gains[item] >= floor - scores.error(item)) items.push(item);
  countWork(60 * gains.length);
  if (items.length < count) return;
  const best = new BestOf(count);
  for (const item of items.sort((a, b) => gains[b] - gains[a] || a - b)) {
    if (gains[item] <= best.bar) return;
    if (oracle.lags?.(item)) scores.settle(item);
    if (gains[item] > best.bar) best.offer(gains[item], item);
  }
}

/** Settles the stale scores that rank no later than the pick, with ties to the earlier item. Tells if there were any. */
export function refreshRivals({ selection, oracle }: SearchState, scores: Gains, pick: number): boolean {
  const { gains } = scores;
  const [level, margin] = [gains[pick], scores.error(pick)];
  let hasRivals = false;
  for (let item = 0; item < gains.length; item++) {
    if (!oracle.lags?.(item) || !selection.fits(item)) continue;
    const tie = margin + scores.error(item);
    if (!(item <= pick ? gains[item] >= level - tie : gains[item] > level + tie)) continue;
    scores.settle(item);
    hasRivals = true;
  }
  countWork(20 * gains.length);
  return hasRivals;
}
