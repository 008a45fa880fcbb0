import { countWork } from '../../base/work';
import { NO_ITEM } from '../../engine/set-function';

/** The higher comes first. Where both numbers are equal, the earlier item does. */
export type Rank = [score: number, tieBreak: number];

/**
 * Items by a rank that is computed again only for those at the front (Minoux 1978). The order is exact where no rank
 * ever rises. An item with no rank leaves for good.
 */
export class LazyQueue {
  private readonly heap: number[] = [];
  private readonly scores: Float64Array;
  private readonly tieBreaks: Float64Array;

  constructor(
    n: number,
    private readonly rankOf: (item: number) => Rank | undefined,
  ) {
    this.scores = new Float64Array(n);
    this.tieBreaks = new Float64Array(n);
    for (let item = 0; item < n; item++) if (this.rank(item)) this.heap.push(item);
    for (let at = (this.heap.length >> 1) - 1; at >= 0; at--) this.sink(at);
  }

  /** Removes the first item. After `mostFalls` ranks have turned out lower, the one in front is taken as it is. */
  take(mostFalls = Number.POSITIVE_INFINITY): number {
    const { heap } = this;
    for (let falls = 0; heap.length > 0; ) {
      const item = heap[0];
      const isRanked = this.rank(item);
      if (isRanked && falls++ < mostFalls) this.sink(0);
      if (heap[0] !== item) continue;
      heap[0] = heap[heap.length - 1];
      heap.pop();
      this.sink(0);
      if (isRanked) return item;
    }
    return NO_ITEM;
  }

  private rank(item: number): boolean {
    countWork(40);
    const rank = this.rankOf(item);
    if (!rank) return false;
    this.scores[item] = rank[0];
    this.tieBreaks[item] = rank[1];
    return true;
  }

  private isBefore(one: number, other: number): boolean {
    const { scores, tieBreaks } = this;
    if (scores[one] !== scores[other]) return scores[one] > scores[other];
    return tieBreaks[one] === tieBreaks[other] ? one < other : tieBreaks[one] > tieBreaks[other];
  }

  private sink(from: number): void {
    const { heap } = this;
    for (let at = from, child = 2 * at + 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && this.isBefore(heap[child + 1], heap[child])) child++;
      if (!this.isBefore(heap[child], heap[at])) return;
      [heap[at], heap[child]] = [heap[child], heap[at]];
    }
  }
}
