import { countWork, currentSettings, workDone } from '../../base/work';
import { BestOf } from '../../engine/heap';
import { PointMatrix } from '../../engine/matrices/points/points';
import { soleTerm } from '../../engine/objective';
import { ROUNDING } from '../../engine/rounding';
import { NO_ITEM } from '../../engine/set-function';
import type { Incumbent } from '../incumbent';
import type { Instance } from '../problem';
import { limitsOnlySize } from '../shape';
import type { Medians } from './clusters';
import { AXES, Clusters } from './clusters';

/** How many items nearest to a pick it may step to. */
const NEIGHBOURS = 24;
/** A far kick takes the best of so many picks to drop, and of so many items to add. */
const DRAWS = 16;
/** The shares of kicks that follow the bound's sets, where there are any, and of the others that go far. */
const [SUGGESTED_SHARE, FAR_SHARE] = [0.5, 0.7];
const [SUGGESTED_MOVES, NEARBY_MOVES] = [5, 3];
const KICKS_IN_EPISODE = 20;
const WORK_BETWEEN_REPORTS = 40;
/** Where valuing every item once takes longer than this, the kernels' gains serve the general search better. */
const MOST_WORK_FOR_PASS = 2_000_000_000;

/** Where the objective is one large `total_distance` or `facility_location`, and only the number of picks is limited. */
export function mediansOf(instance: Instance): Medians | undefined {
  const { objective, n, region } = instance;
  const { structure, factor = 0 } = soleTerm(objective, n) ?? {};
  if (structure?.kind !== 'best-of' || factor <= 0 || region.freePicks < 1 || region.largestSize() < 2)
    return undefined;
  const { matrix, weights, floors, cost } = structure;

  const isWhole = !matrix.isSparse && (!cost || cost.distances.traits.finite);
  if (!limitsOnlySize(instance) || !isWhole || matrix.rows * matrix.columns < currentSettings().medianPairs)
    return undefined;
  const points = cost?.distances ?? matrix;
  const { space, curve } = points instanceof PointMatrix ? points : { space: undefined, curve: undefined };
  const isPruned = space && !curve && space.dimensions <= AXES;
  const entryWork = 8 + (space?.dimensions ?? 0);
  if (!isPruned && matrix.rows * matrix.columns * entryWork > MOST_WORK_FOR_PASS) return undefined;
  return { matrix, weights, floors, entryWork, space: isPruned ? space : undefined };
}

/** Swaps until none helps, looking again only where something has changed. Then it kicks, and keeps what is better. */
export class MedianSearch {
  private readonly steps = this.search();
  private readonly isCandidate: Uint8Array;
  /** The items that a descent has still to value. */
  private queue: number[] = [];
  private kicks = 0;
  private leastGain = 0;
  /** The places that the last kick has changed, and those of them whose picks may still step. */
  private touched = new Uint8Array(0);
  private readonly unsettled = new Set<number>();
  private readonly isWaiting: Uint8Array;
  private found: number[] | undefined;
  private reported = Number.NEGATIVE_INFINITY;
  private nextReport = 0;

  constructor(
    private readonly instance: Instance,
    private readonly incumbent: Incumbent,
    private readonly random: () => number,
    private readonly medians: Medians,
    private readonly suggestions: () => readonly (readonly number[])[],
  ) {
    this.isCandidate = instance.region.isCandidate();
    this.isWaiting = new Uint8Array(instance.n);
  }

  get episodes(): number {
    return Math.floor(this.kicks / KICKS_IN_EPISODE);
  }

  move(): void {
    this.steps.next();
  }

  /** The plain formula takes as long as many swaps, so unless it must it waits until it is a small part of the work. */
  report(mayWait = false): void {
    const began = workDone();
    if (!this.found || (mayWait && began < this.nextReport)) return;
    this.reported = Math.max(this.reported, this.incumbent.offer(this.found));
    this.found = undefined;
    this.nextReport = workDone() + WORK_BETWEEN_REPORTS * (workDone() - began);
  }

  private anyOf<T>(list: ArrayLike<T>): T {
    return list[Math.floor(this.random() * list.length)];
  }

  private *search(): Generator<void> {
    const { region } = this.instance;
    for (;;) {
      this.report();
      const { value, selected = [] } = this.incumbent;
      const start = region.filled(selected, region.largestSize());
      const clusters = new Clusters(this.medians, start, region.included.length);
      this.leastGain = ROUNDING * Math.abs(clusters.cost) + Number.MIN_VALUE;
      this.touched = new Uint8Array(start.length);
      this.isWaiting.fill(0);
      this.queue = [];
      for (const item of shuffled(region.candidates(), this.random)) this.wait(item);
      this.reported = value;
      if (start.length > selected.length) this.found = [...start];
      // Until another method has found a better set.
      while (this.incumbent.value <= this.reported) {
        yield* this.descend(clusters);
        const least = clusters.cost;
        clusters.save();
        do {
          clusters.restore();
          this.unsettled.clear();
          this.touched.fill(0);
          this.kick(clusters);
          this.settle(clusters);
          this.kicks++;
          yield;
        } while (!(clusters.cost < least - this.leastGain) && this.incumbent.value <= this.reported);
        if (clusters.cost < least) this.found = [...clusters.served.picks];
        this.waitIn(clusters, this.touched);
      }
    }
  }

  private wait(item: number): void {
    if (this.isWaiting[item] || !this.isCandidate[item]) return;
    this.isWaiting[item] = 1;
    this.queue.push(item);
  }

  private waitIn({ anchors, served }: Clusters, places: Uint8Array): void {
    for (let item = 0; item < anchors.length; item++) if (places[served.first[anchors[item]]]) this.wait(item);
    countWork(2 * anchors.length);
  }

  /** Makes every swap that helps. */
  private *descend(clusters: Clusters): Generator<void> {
    const { queue } = this;
    for (let at = 0; at < queue.length; at++) {
      const item = queue[at];
      this.isWaiting[item] = 0;
      if (clusters.value(item) < -this.leastGain && !clusters.has(item)) {
        clusters.swap(item, clusters.bestPlace);
        this.waitIn(clusters, clusters.changed);
        this.found = [...clusters.served.picks];
      }
      if (at % 64 === 63) yield;
    }
    this.queue = [];
  }

  private put(clusters: Clusters, item: number, place: number): void {
    if (!this.isCandidate[item] || clusters.has(item) || place < this.instance.region.included.length) return;
    clusters.value(item);
    clusters.swap(item, place);
    clusters.changed.forEach((isChanged, other) => {
      if (!isChanged) return;
      this.unsettled.add(other);
      this.touched[other] = 1;
    });
  }

  /** Lets each pick near a kick walk to a better item beside it. A free swap would mostly take the kick back. */
  private settle(clusters: Clusters): void {
    const { anchors, served } = clusters;
    const nearest = new BestOf(NEIGHBOURS);
    for (const place of this.unsettled) {
      this.unsettled.delete(place);
      nearest.clear();
      for (let item = 0; item < anchors.length; item++) {
        const anchor = anchors[item];
        if (served.first[anchor] === place && -served.firstKeys[anchor] > nearest.bar && this.isCandidate[item])
          nearest.offer(-served.firstKeys[anchor], item);
      }
      countWork(anchors.length);
      let [best, lowest] = [NO_ITEM, -this.leastGain];
      for (const item of nearest.kept()) {
        const change = clusters.value(item, place);
        if (change < lowest) [best, lowest] = [item, change];
      }
      if (best !== NO_ITEM) this.put(clusters, best, place);
    }
  }

  private kick(clusters: Clusters): void {
    const news = this.anyOf(this.suggestions())?.filter((item) => !clusters.has(item)) ?? [];
    if (news.length > 0 && this.random() < SUGGESTED_SHARE) this.follow(clusters, news);
    else if (this.random() < FAR_SHARE) this.moveFar(clusters);
    else this.shake(clusters);
  }

  /** Takes in some items of a set that attains the bound, all from one area. */
  private follow(clusters: Clusters, news: number[]): void {
    let near = news;
    for (let move = 0; move < SUGGESTED_MOVES && near.length > 0; move++) {
      const item = this.anyOf(near);
      clusters.value(item);
      this.put(clusters, item, clusters.bestPlace);
      near = news.filter((other) => this.touched[clusters.placeNear(other)] && !clusters.has(other));
    }
  }

  /** Moves a pick that is little missed to where one is much needed. */
  private moveFar(clusters: Clusters): void {
    const places = Array.from({ length: DRAWS }, () => Math.floor(this.random() * this.touched.length));
    const place = places.reduce((one, other) => (clusters.lossOf(one) < clusters.lossOf(other) ? one : other));
    const items = Array.from({ length: DRAWS }, () => this.anyOf(this.instance.region.candidates()));
    const changes = items.map((item) => (clusters.placeNear(item) === place ? Infinity : clusters.value(item, place)));
    this.put(clusters, items[changes.indexOf(Math.min(...changes))], place);
  }

  /** Moves a few neighbouring picks, each within its own area. */
  private shake(clusters: Clusters): void {
    const candidates = this.instance.region.candidates();
    let item = this.anyOf(candidates);
    for (let move = 0; move < NEARBY_MOVES; move++) {
      this.put(clusters, item, clusters.placeNear(item));
      for (let tries = 0; tries < this.touched.length; tries++) {
        item = this.anyOf(candidates);
        if (this.touched[clusters.placeNear(item)]) break;
      }
    }
  }
}

function shuffled(items: ArrayLike<number>, random: () => number): Int32Array {
  const order = Int32Array.from(items);
  for (let at = order.length - 1; at > 0; at--) {
    const other = Math.floor(random() * (at + 1));
    [order[at], order[other]] = [order[other], order[at]];
  }
  return order;
}
