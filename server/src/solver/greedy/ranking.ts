import { countWork } from '../../base/work';
import { BestOf } from '../../engine/heap';
import { type Gains, NO_ITEM } from '../../engine/set-function';
import type { SearchState } from '../search-state';
import { refreshHighest, refreshRivals } from './stale-gains';

/** Gains this near each other, as a share of themselves, count as tied. */
export const NEAR_TIE = 1e-9;
/** In a crowd of rivals that would take long to settle, single precision may decide among gains this near. */
const NEAR_TIE_IN_A_CROWD = 1e-3;

const PIVOTS_TO_SETTLE_ALONE = 3;

const crowdOf = (n: number): number => Math.max(32, 4_000_000 / n);

/** The `count` highest of the items that fit, and whose gain may be ≥ 0. */
function highest(state: SearchState, scores: Gains, count: number): BestOf {
  const { gains, largestError } = scores;
  const best = new BestOf(count, -largestError - Number.MIN_VALUE);
  best.scan(gains, (item) => {
    if (!state.selection.fits(item)) return false;
    state.requireFinite(item, scores);
    return gains[item] > best.bar && (gains[item] >= 0 || gains[item] >= -scores.error(item));
  });
  countWork(2 * gains.length);
  return best;
}

/** Visits the items that fit and whose gain may be `level`, give or take `margin`, in order, until `visit` says true. */
function findNear(
  { selection }: SearchState,
  scores: Gains,
  level: number,
  margin: number,
  visit: (item: number, error: number) => boolean,
): number {
  const { gains } = scores;
  const reach = margin + scores.largestError;
  for (
    let item = nextNear(gains, 0, level, reach);
    item < gains.length;
    item = nextNear(gains, item + 1, level, reach)
  ) {
    if (!selection.fits(item) || !Number.isFinite(gains[item])) continue;
    const error = scores.error(item);
    if (Math.abs(gains[item] - level) <= margin + error && gains[item] >= -error && visit(item, error)) return item;
  }
  return NO_ITEM;
}

/** Its own function, so that the compiler keeps this hot loop tight. */
function nextNear(gains: Float64Array, from: number, level: number, reach: number): number {
  let item = from;
  while (item < gains.length && !(Math.abs(gains[item] - level) <= reach)) item++;
  return item;
}

/** The unsettled items whose errors could change the place of `pivot`, or put it below 0. */
function doubtfulAround(state: SearchState, scores: Gains, pivot: number, settled: Set<number>): number[] {
  const level = scores.gains[pivot];
  const negligible = NEAR_TIE * Math.abs(level);
  if (scores.largestError <= negligible) return [];
  const doubtful: number[] = [];
  let [rivals, largest] = [0, 0];
  const margin = scores.error(pivot);
  findNear(state, scores, level, margin, (item, error) => {
    if (Math.max(scores.gains[item], scores.limitOn?.(item) ?? level) < level - margin - negligible) return false;
    rivals++;
    if (error > negligible && !settled.has(item)) {
      doubtful.push(item);
      largest = Math.max(largest, error);
    }
    return false;
  });
  if (rivals === 1 && level > largest) return [];
  // A single pick is promised to be the best.
  const isCrowd = doubtful.length > crowdOf(scores.gains.length) && state.instance.region.freePicks > 1;
  if (isCrowd && largest <= NEAR_TIE_IN_A_CROWD * level) return [];
  // Once the pivot's own error is gone, so are many of its rivals.
  return settled.size < PIVOTS_TO_SETTLE_ALONE && doubtful.includes(pivot) ? [pivot] : doubtful;
}

/**
 * Entry `rank` (from 0) in the list of the items that fit and gain ≥ 0: highest first, and ties to the earlier item.
 * NO_ITEM if the list is shorter. Two gains within their own rounding of each other are tied, and likewise with 0.
 */
export function entryAt(state: SearchState, rank: number, scores: Gains = state.oracle): number {
  if (!state.oracle.lags) return rankedEntry(state, rank, scores);
  for (;;) {
    refreshHighest(state, scores, rank + 1, 0);
    const item = rankedEntry(state, rank, scores);
    if (item === NO_ITEM || !refreshRivals(state, scores, item)) return item;
  }
}

function rankedEntry(state: SearchState, rank: number, scores: Gains): number {
  const settled = new Set<number>();
  let best = highest(state, scores, rank + 1);
  while (best.size > rank) {
    const doubtful = doubtfulAround(state, scores, best.last, settled);
    if (doubtful.length === 0) break;
    for (const item of doubtful) {
      scores.settle(item);
      settled.add(item);
    }
    best = highest(state, scores, rank + 1);
  }
  if (best.size <= rank) return NO_ITEM;

  const { gains } = scores;
  const level = gains[best.last];
  // An error that was left unsettled is no reason for a tie.
  const roundingOf = (item: number, error = scores.error(item)): number =>
    settled.has(item) || error <= NEAR_TIE * Math.abs(level) ? error : 0;
  const margin = roundingOf(best.last);
  const isTied = (item: number, error?: number): boolean =>
    Math.abs(gains[item] - level) <= margin + roundingOf(item, error);
  let toSkip = rank - best.kept().filter((item) => !isTied(item)).length;
  return findNear(state, scores, level, margin, (item, error) => isTied(item, error) && toSkip-- === 0);
}

/** The item with the highest score that fits, even if that is below 0. */
export function bestOfAnySign(state: SearchState, scores: Gains = state.oracle): number {
  const gaining = entryAt(state, 0, scores);
  if (gaining !== NO_ITEM) return gaining;
  for (;;) {
    if (state.oracle.lags) refreshHighest(state, scores, 1, Number.NEGATIVE_INFINITY);
    const best = new BestOf(1);
    best.scan(scores.gains, (item) => state.selection.fits(item));
    if (best.size === 0) return NO_ITEM;
    if (!state.oracle.lags || !refreshRivals(state, scores, best.last)) return best.last;
  }
}
