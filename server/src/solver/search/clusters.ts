import { countWork } from '../../base/work';
import type { Matrix } from '../../engine/matrices/matrix';
import { sumOf } from '../../engine/matrices/matrix';
import type { Points } from '../../engine/matrices/points/point-rows';
import type { Space } from '../../engine/matrices/points/space';
import { sortLeast } from '../proofs/partial-sort';

/** Points on a plane or a globe are compared in place, where the triangle inequality rules most of them out. */
export const AXES = 3;

function coordinatesOf(points: Points, rows: ArrayLike<number>): Float64Array {
  const coordinates = new Float64Array(AXES * rows.length);
  for (let at = 0; at < rows.length; at++) points.copyRow(rows[at], coordinates, AXES * at);
  return coordinates;
}

const keyOf = (x: number, y: number, z: number, isManhattan: boolean): number =>
  isManhattan ? Math.abs(x) + Math.abs(y) + Math.abs(z) : x * x + y * y + z * z;

/** Each target pays its weight times the least of its cap and its picks' costs, which are the negated entries. */
export interface Medians {
  matrix: Matrix;
  weights: Float64Array;
  floors: Float64Array;
  /** About the work for one entry. */
  entryWork: number;
  /** Where the costs are the distances of points with at most `AXES` dimensions. */
  space?: Space;
}

/** A pick's targets. With a space, those that an item can matter to from farthest away come first. */
interface Cluster {
  targets: Int32Array;
  /** No item with this key to the pick, or a larger, beats the target's second pick. `reach` is the first of them. */
  reaches: Float64Array;
  reach: number;
  coordinates: Float64Array;
  /** What its targets would lose with it. */
  loss: number;
}

/** What a swap changes. */
interface Served {
  /** The places of each target's best and second-best pick, and then their keys and their costs. */
  first: Int32Array;
  second: Int32Array;
  firstKeys: Float64Array;
  secondKeys: Float64Array;
  firstCosts: Float64Array;
  secondCosts: Float64Array;
  picks: Int32Array;
  /** Of the picks, where there is a space. */
  coordinates: Float64Array;
}

/**
 * Two or more picks, each with the targets that it serves. One pass values an item against the removal of every pick
 * (Schubert and Rousseeuw 2021). A key is any number that orders a target's costs.
 */
export class Clusters {
  readonly served: Served;
  /** A target near each item, once the item has been valued. */
  readonly anchors: Int32Array;
  /** The places of the picks whose targets the last swap touched. */
  readonly changed: Uint8Array;
  /** The place that the last item to be valued would best take. */
  bestPlace = 0;
  private clusters: Cluster[] = [];
  private readonly saved: { served: Served; clusters: Cluster[] };
  private readonly space: Space | undefined;
  private readonly deltas: Float64Array;
  private readonly query = new Float64Array(AXES);
  /** The targets that the last item to be valued beats a pick of, and its keys to them. */
  private readonly near: { count: number; targets: Int32Array; keys: Float64Array };

  constructor(
    private readonly medians: Medians,
    set: readonly number[],
    /** So many of the first picks stay. */
    private readonly fixed: number,
  ) {
    const { matrix, space } = medians;
    const { rows, columns } = matrix;
    this.space = space;
    const create = (): Served => ({
      first: new Int32Array(columns),
      second: new Int32Array(columns),
      firstKeys: new Float64Array(columns),
      secondKeys: new Float64Array(columns),
      firstCosts: new Float64Array(columns),
      secondCosts: new Float64Array(columns),
      picks: Int32Array.from(set),
      coordinates: this.space ? coordinatesOf(this.space.items, set) : new Float64Array(0),
    });
    this.served = create();
    this.saved = { served: create(), clusters: [] };
    this.anchors = new Int32Array(rows);
    this.deltas = new Float64Array(set.length);
    this.changed = new Uint8Array(set.length).fill(1);
    this.near = { count: 0, targets: new Int32Array(columns), keys: new Float64Array(columns) };
    for (let target = 0; target < columns; target++) this.assign(target);
    this.regroup();
  }

  get cost(): number {
    countWork(this.served.firstCosts.length);
    return sumOf(this.served.firstCosts);
  }

  save(): void {
    copy(this.served, this.saved.served);
    this.saved.clusters = [...this.clusters];
  }

  restore(): void {
    copy(this.saved.served, this.served);
    this.clusters = [...this.saved.clusters];
  }

  has(item: number): boolean {
    return this.served.picks.includes(item);
  }

  placeNear(item: number): number {
    return this.served.first[this.anchors[item]];
  }

  lossOf(place: number): number {
    return this.clusters[place].loss;
  }

  /** By how much the cost changes if the item takes this place, or else the best. */
  value(item: number, wanted?: number): number {
    const { deltas, clusters, near } = this;
    const { first, firstCosts, secondCosts } = this.served;
    if (this.space) this.findNearIn(this.space, item);
    else this.findNearInRow(item);
    for (let place = 0; place < deltas.length; place++) deltas[place] = clusters[place].loss;
    let shared = 0;
    let anchorKey = Number.POSITIVE_INFINITY;
    for (let at = 0; at < near.count; at++) {
      const target = near.targets[at];
      const key = near.keys[at];
      const cost = this.costOf(target, key);
      const lower = Math.max(cost, firstCosts[target]);
      shared += cost - lower;
      deltas[first[target]] += lower - secondCosts[target];
      if (key < anchorKey) {
        anchorKey = key;
        this.anchors[item] = target;
      }
    }
    let best = this.fixed;
    for (let place = best + 1; place < deltas.length; place++) if (deltas[place] < deltas[best]) best = place;
    this.bestPlace = best;
    countWork(6 * near.count + 2 * deltas.length);
    return shared + deltas[wanted ?? best];
  }

  /** The item must be the last that was valued. */
  swap(item: number, place: number): void {
    const { near, changed } = this;
    const { first, second, picks } = this.served;
    changed.fill(0);
    changed[place] = 1;
    picks[place] = item;
    this.space?.items.copyRow(item, this.served.coordinates, AXES * place);
    for (let at = 0; at < near.count; at++) {
      const target = near.targets[at];
      if (first[target] === place || second[target] === place) continue;
      changed[first[target]] = 1;
      this.offer(target, place, near.keys[at]);
      // Set apart until the old pick's targets have been found.
      if (first[target] === place) first[target] = ~place;
      else second[target] = ~place;
    }
    for (let target = 0; target < first.length; target++) {
      if (first[target] === place || second[target] === place) {
        changed[first[target]] = 1;
        this.assign(target);
        changed[first[target]] = 1;
      } else if (first[target] < 0 || second[target] < 0) {
        (first[target] < 0 ? first : second)[target] = place;
        this.price(target);
      }
    }
    this.regroup();
  }

  private costOf(target: number, key: number): number {
    const { weights, floors } = this.medians;
    return weights[target] * Math.min(-floors[target], this.space ? this.space.distanceOf(key) : key);
  }

  private findNearInRow(item: number): void {
    const { targets: found, keys } = this.near;
    const { secondKeys } = this.served;
    const { values } = this.medians.matrix.row(item);
    let count = 0;
    for (let target = 0; target < values.length; target++) {
      if (!(-values[target] < secondKeys[target])) continue;
      found[count] = target;
      keys[count++] = -values[target];
    }
    this.near.count = count;
    countWork(values.length);
  }

  private findNearIn({ items, isManhattan }: Space, item: number): void {
    const { clusters, query } = this;
    const { targets: found, keys } = this.near;
    const { secondKeys, coordinates: picks } = this.served;
    items.copyRow(item, query);
    const x = query[0];
    const y = query[1];
    const z = query[2];
    let count = 0;
    let visited = 0;
    for (let place = 0; place < clusters.length; place++) {
      const apart = keyOf(
        x - picks[AXES * place],
        y - picks[AXES * place + 1],
        z - picks[AXES * place + 2],
        isManhattan,
      );
      if (!(clusters[place].reach > apart)) continue;
      const { targets, reaches, coordinates } = clusters[place];
      let at = 0;
      for (; at < targets.length && reaches[at] > apart; at++) {
        const key = keyOf(
          x - coordinates[AXES * at],
          y - coordinates[AXES * at + 1],
          z - coordinates[AXES * at + 2],
          isManhattan,
        );
        found[count] = targets[at];
        keys[count] = key;
        count += key < secondKeys[targets[at]] ? 1 : 0;
      }
      visited += at;
    }
    this.near.count = count;
    countWork(3 * (visited + clusters.length));
  }

  private offer(target: number, place: number, key: number): void {
    const { first, second, firstKeys, secondKeys } = this.served;
    const isBest = key < firstKeys[target];
    second[target] = isBest ? first[target] : place;
    secondKeys[target] = isBest ? firstKeys[target] : key;
    if (!isBest) return;
    first[target] = place;
    firstKeys[target] = key;
  }

  private assign(target: number): void {
    const { space } = this;
    const { firstKeys, secondKeys, picks, coordinates } = this.served;
    const { query } = this;
    space?.targets.copyRow(target, query);
    firstKeys[target] = secondKeys[target] = Number.POSITIVE_INFINITY;
    for (let place = 0, at = 0; place < picks.length; place++, at += AXES) {
      const key = space
        ? keyOf(
            coordinates[at] - query[0],
            coordinates[at + 1] - query[1],
            coordinates[at + 2] - query[2],
            space.isManhattan,
          )
        : -this.medians.matrix.entry(picks[place], target);
      if (key < secondKeys[target]) this.offer(target, place, key);
    }
    this.price(target);
    countWork(picks.length * (space ? 3 : this.medians.entryWork));
  }

  private price(target: number): void {
    const { firstKeys, secondKeys, firstCosts, secondCosts } = this.served;
    firstCosts[target] = this.costOf(target, firstKeys[target]);
    secondCosts[target] = this.costOf(target, secondKeys[target]);
  }

  private regroup(): void {
    const { changed, space } = this;
    const { first, firstKeys, secondKeys, firstCosts, secondCosts } = this.served;
    const members: number[][] = [];
    for (let place = 0; place < changed.length; place++) if (changed[place]) members[place] = [];
    for (let target = 0; target < first.length; target++)
      if (changed[first[target]]) members[first[target]].push(target);
    members.forEach((list, place) => {
      const targets = Int32Array.from(list);
      const reaches = new Float64Array(space ? targets.length : 0);
      let loss = 0;
      for (let at = 0; at < targets.length; at++) {
        const target = targets[at];
        loss += secondCosts[target] - firstCosts[target];
        if (space) reaches[at] = -(space.lengthOf(firstKeys[target]) + space.lengthOf(secondKeys[target]));
      }
      sortLeast(reaches, targets, reaches.length, reaches.length);
      for (let at = 0; at < reaches.length; at++)
        reaches[at] = space?.isManhattan ? -reaches[at] : reaches[at] * reaches[at];
      const coordinates = space ? coordinatesOf(space.targets, targets) : reaches;
      this.clusters[place] = {
        targets,
        reaches,
        reach: space && targets.length > 0 ? reaches[0] : 0,
        coordinates,
        loss,
      };
      countWork(60 * targets.length + 200);
    });
    countWork(3 * first.length);
  }
}

function copy(from: Served, to: Served): void {
  for (const field of Object.keys(from) as (keyof Served)[]) to[field].set(from[field]);
  countWork(2 * from.first.length);
}
