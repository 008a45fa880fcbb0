import { boundary } from '../../base/boundary';
import { countWork, currentSettings } from '../../base/work';
import { BestOf } from '../../engine/heap';
import { type Gains, NO_ITEM } from '../../engine/set-function';
import type { SearchState } from '../search-state';
import { entryAt, NEAR_TIE } from './ranking';
import { SortedItems } from './sorted-items';

/** The list is begun where a step changes under this share of the gains, and given up where it changes over that. */
const [FEW_CHANGES, MANY_CHANGES] = [1 / 40, 1 / 10];
/** Beyond the ranks that are asked for, this share of the items is listed, so that the list is seldom made anew. */
const SPARE_SHARE = 1 / 32;
/** While many change, counting them is itself a cost. */
const PICKS_PER_LOOK = 16;
const FEW_TIES = 64;

/**
 * `entryAt` for a set that only grows. Where a pick changes few gains, the highest are kept in order, and a step costs
 * what changed in it. Otherwise every gain is scanned.
 */
export class TopGains {
  /** The open items that gain at least `cutoff`, and 0. Any whose error could matter has been settled. */
  private sorted: SortedItems | undefined;
  private cutoff = 0;
  private picks: number;
  private usualChanges = 0;
  private canList: boolean;
  private readonly isUnfit: Uint8Array;

  constructor(
    private readonly state: SearchState,
    /** Ranks below this will be asked for. */
    private readonly ranks: number,
    private readonly scores: Gains = state.oracle,
  ) {
    const { n, region } = state.instance;
    this.picks = state.selection.items.length;
    // An item that stops fitting is noticed only when it comes up, which is in time only for the first rank.
    this.canList = n >= currentSettings().listedItems && (region.isSizeOnly || (ranks === 1 && region.isHereditary));
    this.isUnfit = new Uint8Array(this.canList ? n : 0);
  }

  entryAt(rank: number): number {
    if (this.canList) this.followPicks();
    for (let isFresh = false; this.sorted; ) {
      const item = this.listedEntry(this.sorted, rank);
      if (item === undefined && isFresh) break;
      if (item === undefined) {
        this.makeList();
        isFresh = true;
      } else if (item === NO_ITEM || this.fits(item)) return item;
      else isFresh = false;
    }
    // A scan may settle any gain.
    this.sorted = undefined;
    return entryAt(this.state, rank, this.scores);
  }

  private fits(item: number): boolean {
    if (this.state.selection.fits(item)) return true;
    this.isUnfit[item] = 1;
    this.sorted?.delete(item);
    return false;
  }

  private followPicks(): void {
    const { selection, instance } = this.state;
    const added = selection.items.length - this.picks;
    this.picks += added;
    const isWatching = this.sorted || this.usualChanges < FEW_CHANGES * instance.n || this.picks % PICKS_PER_LOOK === 0;
    if (added === 0 || !isWatching) return;
    const changed = this.scores.changedItems?.();
    this.canList = changed !== undefined;
    this.usualChanges += ((changed?.length ?? 0) - this.usualChanges) / Math.min(4, this.picks);
    if (!changed || added > 1 || this.usualChanges > MANY_CHANGES * instance.n) this.sorted = undefined;
    if (!changed) return;
    if (!this.sorted) {
      if (this.usualChanges < FEW_CHANGES * instance.n) this.makeList();
      return;
    }
    this.sorted.delete(selection.items[this.picks - 1]);
    const { gains } = this.scores;
    for (const item of changed) {
      if (gains[item] === this.sorted.scores[item]) continue;
      this.sorted.delete(item);
      if (this.belongs(item, gains)) this.sorted.add(item, gains[item]);
    }
    countWork(10 * changed.length);
    if (!this.canList) this.sorted = undefined;
  }

  private belongs(item: number, gains: Float64Array): boolean {
    const { scores, state } = this;
    if (gains[item] < this.cutoff || !state.selection.isOpen(item) || this.isUnfit[item]) return false;
    // The scan reports a value that is not finite.
    if (!Number.isFinite(gains[item])) this.canList = false;
    else if (scores.error(item) > NEAR_TIE * Math.abs(gains[item])) scores.settle(item);
    return this.canList && gains[item] >= -scores.error(item);
  }

  private makeList(): void {
    const { gains, largestError } = this.scores;
    const best = new BestOf(2 * this.ranks + Math.ceil(SPARE_SHARE * gains.length), 0);
    best.scan(gains, (item) => Number.isFinite(gains[item]) && this.fits(item));
    this.cutoff = best.bar - 4 * largestError;
    const items: number[] = [];
    for (let item = 0; item < gains.length; item++) if (this.belongs(item, gains)) items.push(item);
    this.sorted = this.canList ? new SortedItems(gains, items) : undefined;
  }

  /** Undefined where the list has become too short to tell. */
  private listedEntry(sorted: SortedItems, rank: number): number | undefined {
    const { scores } = this;
    const isComplete = this.cutoff <= -scores.largestError;
    while (sorted.size > rank && !this.fits(sorted.at(rank)));
    if (sorted.size <= rank) return isComplete ? NO_ITEM : undefined;
    const pivot = sorted.at(rank);
    const [level, margin] = [sorted.scores[pivot], scores.error(pivot)];
    const reach = margin + scores.largestError;
    if (!isComplete && level - reach < this.cutoff) return undefined;

    const [first, end] = [sorted.placeOf(level + reach, -1), sorted.placeOf(level - reach, Infinity)];
    const gapAt = (place: number): number => Math.abs(sorted.scores[sorted.at(place)] - level);
    const widest = Math.max(gapAt(first), gapAt(end - 1));
    if (widest === 0) return pivot;
    if (widest <= margin && end - first > FEW_TIES) return inItemOrder(sorted, first, end, rank - first);
    const tied: number[] = [];
    let toSkip = rank - first;
    for (let place = first; place < end; place++) {
      if (gapAt(place) <= margin + scores.error(sorted.at(place))) tied.push(sorted.at(place));
      else if (place < rank) toSkip--;
    }
    countWork(50 * (end - first));
    return tied.sort((a, b) => a - b)[toSkip];
  }
}

/** Of the items from place `first` up to `end`, which have few distinct scores: the one with `before` earlier ones. */
function inItemOrder(sorted: SortedItems, first: number, end: number, before: number): number {
  const levels: [score: number, start: number][] = [];
  for (let place = first; place < end; ) {
    const score = sorted.scores[sorted.at(place)];
    levels.push([score, place]);
    place = sorted.placeOf(score, Infinity);
  }
  const countUpTo = (item: number): number =>
    levels.reduce((sum, [score, start]) => sum + sorted.placeOf(score, item + 1) - start, 0);
  return boundary(sorted.scores.length, (item) => countUpTo(item) <= before);
}
