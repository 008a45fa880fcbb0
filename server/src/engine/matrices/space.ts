import { countWork } from '../../base/work';
import { zeroIfCancelled } from '../rounding';
import type { PickList } from './matrix';

export type Metric = 'euclidean' | 'squared_euclidean' | 'manhattan' | 'haversine' | 'cosine_distance';

export const EARTH_RADIUS_KM = 6371.0088;

function squaredDistance(a: Float64Array, aStart: number, b: Float64Array, bStart: number, length: number): number {
  let sum = 0;
  for (let at = 0; at < length; at++) {
    const difference = a[aStart + at] - b[bStart + at];
    sum += difference * difference;
  }
  return sum;
}

/** Four targets at a time share each load of the point. Each sum is taken in the order of `squaredDistance`. */
function fillSquaredDistances(
  points: Float64Array,
  start: number,
  length: number,
  targets: Float64Array,
  first: number,
  keys: Float64Array,
  count = keys.length,
): void {
  let target = 0;
  for (; target + 3 < count; target += 4) {
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let axis = 0, at = (first + target) * length; axis < length; axis++, at++) {
      const value = points[start + axis];
      const toA = value - targets[at];
      const toB = value - targets[at + length];
      const toC = value - targets[at + 2 * length];
      const toD = value - targets[at + 3 * length];
      a += toA * toA;
      b += toB * toB;
      c += toC * toC;
      d += toD * toD;
    }
    keys[target] = a;
    keys[target + 1] = b;
    keys[target + 2] = c;
    keys[target + 3] = d;
  }
  for (; target < count; target++)
    keys[target] = squaredDistance(points, start, targets, (first + target) * length, length);
}

function doubled(values: Float64Array): Float64Array<ArrayBuffer> {
  const larger = new Float64Array(2 * values.length);
  larger.set(values);
  return larger;
}

function blockDistance(a: Float64Array, aStart: number, b: Float64Array, bStart: number, length: number): number {
  let sum = 0;
  for (let at = 0; at < length; at++) sum += Math.abs(a[aStart + at] - b[bStart + at]);
  return sum;
}

/**
 * Items and targets as points, row after row. Every distance is an increasing function of their *key*: the squared
 * straight-line distance, or the Manhattan one. For that, haversine and cosine points lie on the unit sphere.
 */
export class Space {
  readonly rows: number;
  readonly columns: number;
  readonly isManhattan: boolean;

  constructor(
    readonly metric: Metric,
    readonly dimensions: number,
    readonly items: Float64Array,
    readonly targets: Float64Array = items,
  ) {
    this.rows = items.length / dimensions;
    this.columns = targets.length / dimensions;
    this.isManhattan = metric === 'manhattan';
  }

  get isSymmetric(): boolean {
    return this.items === this.targets;
  }

  transposed(): Space {
    return new Space(this.metric, this.dimensions, this.targets, this.items);
  }

  keyBetween(a: Float64Array, aRow: number, b: Float64Array, bRow: number): number {
    const { dimensions } = this;
    return this.isManhattan
      ? blockDistance(a, aRow * dimensions, b, bRow * dimensions, dimensions)
      : squaredDistance(a, aRow * dimensions, b, bRow * dimensions, dimensions);
  }

  key(item: number, target: number): number {
    return this.keyBetween(this.items, item, this.targets, target);
  }

  /** Between points of length 1. Perpendicular ones get exactly 0, or rounding alone would make an entry negative. */
  cosine(item: number, target: number): number {
    const { items, targets, dimensions } = this;
    let [sum, magnitude] = [0, 0];
    for (let axis = 0; axis < dimensions; axis++) {
      const term = items[item * dimensions + axis] * targets[target * dimensions + axis];
      sum += term;
      magnitude += Math.abs(term);
    }
    return zeroIfCancelled(sum, (8 + Math.sqrt(dimensions)) * magnitude);
  }

  /** A key as a length, which obeys the triangle inequality. */
  lengthOf(key: number): number {
    return this.isManhattan ? key : Math.sqrt(key);
  }

  distanceOf(key: number): number {
    switch (this.metric) {
      case 'euclidean':
        return Math.sqrt(key);
      case 'haversine':
        return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(key) / 2));
      case 'cosine_distance':
        return key / 2;
      default:
        return key;
    }
  }

  keyOf(distance: number): number {
    switch (this.metric) {
      case 'euclidean':
        return distance * distance;
      case 'haversine':
        return 4 * Math.sin(Math.min(Math.PI / 2, distance / (2 * EARTH_RADIUS_KM))) ** 2;
      case 'cosine_distance':
        return 2 * distance;
      default:
        return distance;
    }
  }

  fillDistances(item: number, distances: Float64Array): void {
    const { items, targets, dimensions } = this;
    if (this.isManhattan)
      for (let target = 0; target < distances.length; target++) distances[target] = this.key(item, target);
    else fillSquaredDistances(items, item * dimensions, dimensions, targets, 0, distances);
    if (this.metric === 'euclidean')
      for (let at = 0; at < distances.length; at++) distances[at] = Math.sqrt(distances[at]);
    else for (let at = 0; at < distances.length; at++) distances[at] = this.distanceOf(distances[at]);
    countWork(distances.length * (this.dimensions + 4));
  }

  /** The picks' points lie side by side. Not for the Manhattan distance. */
  pickList(): PickList {
    const { items, targets, dimensions } = this;
    const keys = new Float64Array(dimensions > 32 ? 4 : 16);
    let [points, count] = [new Float64Array(keys.length * dimensions), 0];
    return {
      batch: keys.length,
      cost: dimensions,
      add(item) {
        if (count * dimensions === points.length) points = doubled(points);
        points.set(items.subarray(item * dimensions, (item + 1) * dimensions), count++ * dimensions);
      },
      least: (target, from, to) => {
        fillSquaredDistances(targets, target * dimensions, dimensions, points, from, keys, to - from);
        let least = keys[0];
        for (let at = 1; at < to - from; at++) least = Math.min(least, keys[at]);
        return this.distanceOf(least);
      },
    };
  }

  /** The middle of the points' mass, and each item's and target's length from it. */
  aroundCentre(): { centre: Float64Array; itemRadii: Float64Array; targetRadii: Float64Array } {
    const { dimensions, targets, columns } = this;
    const centre = new Float64Array(dimensions);
    for (let target = 0; target < columns; target++) {
      for (let axis = 0; axis < dimensions; axis++) centre[axis] += targets[target * dimensions + axis];
    }
    for (let axis = 0; axis < dimensions; axis++) centre[axis] /= columns;
    const radii = (points: Float64Array): Float64Array =>
      new Float64Array(points.length / dimensions).map((_, row) =>
        this.lengthOf(this.keyBetween(points, row, centre, 0)),
      );
    const itemRadii = radii(this.items);
    return { centre, itemRadii, targetRadii: this.isSymmetric ? itemRadii : radii(targets) };
  }
}

/** Latitudes and longitudes in degrees, as points on the unit sphere. */
export function onGlobe(degrees: Float64Array): Float64Array {
  const points = new Float64Array((degrees.length / 2) * 3);
  for (let row = 0; 2 * row < degrees.length; row++) {
    const latitude = (degrees[2 * row] * Math.PI) / 180;
    const longitude = (degrees[2 * row + 1] * Math.PI) / 180;
    points[3 * row] = Math.cos(latitude) * Math.cos(longitude);
    points[3 * row + 1] = Math.cos(latitude) * Math.sin(longitude);
    points[3 * row + 2] = Math.sin(latitude);
  }
  return points;
}

/** Each vector at length 1. A zero vector becomes NaN. */
export function toUnitLength(vectors: Float64Array, dimensions: number): Float64Array {
  const points = new Float64Array(vectors.length);
  for (let start = 0; start < vectors.length; start += dimensions) {
    const end = start + dimensions;
    let largest = 0;
    let squares = 0;
    for (let at = start; at < end; at++) largest = Math.max(largest, Math.abs(vectors[at]));
    // Measured against the largest entry, so that the squares neither overflow nor vanish.
    for (let at = start; at < end; at++) {
      points[at] = vectors[at] / largest;
      squares += points[at] * points[at];
    }
    const shrink = 1 / Math.sqrt(squares);
    for (let at = start; at < end; at++) points[at] *= shrink;
  }
  return points;
}
