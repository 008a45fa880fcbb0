import { lazy } from '../../../base/lazy';
import { countWork } from '../../../base/work';
import { exactKeysTo } from '../../kernels/exact';
import { zeroIfCancelled } from '../../rounding';
import { blockDistance, type Coordinates, fillSquaredDistances, Points, squaredDistance } from './point-rows';

export type Metric = 'euclidean' | 'squared_euclidean' | 'manhattan' | 'haversine' | 'cosine_distance';

export const EARTH_RADIUS_KM = 6371.0088;

/**
 * Items and targets as points. Every distance is an increasing function of their *key*: the squared
 * straight-line distance, or the Manhattan one. For that, haversine and cosine points lie on the unit sphere.
 */
export class Space {
  readonly rows: number;
  readonly columns: number;
  readonly dimensions: number;
  readonly isManhattan: boolean;

  constructor(
    readonly metric: Metric,
    readonly items: Points,
    readonly targets: Points = items,
  ) {
    this.rows = items.count;
    this.columns = targets.count;
    this.dimensions = items.dimensions;
    this.isManhattan = metric === 'manhattan';
  }

  get isSymmetric(): boolean {
    return this.items === this.targets;
  }

  transposed(): Space {
    return this.isSymmetric ? this : new Space(this.metric, this.targets, this.items);
  }

  keyBetween(a: Points, aRow: number, b: Points, bRow: number): number {
    return this.isManhattan ? blockDistance(a, aRow, b, bRow) : squaredDistance(a, aRow, b, bRow);
  }

  /** The keys from an item to the first `count` of the listed targets, or of all. */
  fillKeys(item: number, count: number, keys: Float64Array, list?: Int32Array): void {
    if (this.isManhattan) for (let at = 0; at < count; at++) keys[at] = this.key(item, list ? list[at] : at);
    else fillSquaredDistances(this.items, item, this.targets, 0, count, keys, list);
  }

  key(item: number, target: number): number {
    return this.keyBetween(this.items, item, this.targets, target);
  }

  /** Between points of length 1. Perpendicular ones get exactly 0, or rounding alone would make an entry negative. */
  cosine(item: number, target: number): number {
    const { items, targets, dimensions } = this;
    let [sum, magnitude] = [0, 0];
    for (let axis = 0; axis < dimensions; axis++) {
      const term = items.at(item, axis) * targets.at(target, axis);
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

  private readonly exactKeys = lazy(() => (this.isManhattan ? undefined : exactKeysTo(this.targets)));

  /** To the targets from `first` on. */
  fillDistances(item: number, distances: Float64Array, first = 0): void {
    const exactKeys = this.exactKeys();
    if (exactKeys) exactKeys(this.items, item, first, distances);
    else if (this.isManhattan) for (let at = 0; at < distances.length; at++) distances[at] = this.key(item, first + at);
    else fillSquaredDistances(this.items, item, this.targets, first, distances.length, distances);
    if (this.metric === 'euclidean')
      for (let at = 0; at < distances.length; at++) distances[at] = Math.sqrt(distances[at]);
    else for (let at = 0; at < distances.length; at++) distances[at] = this.distanceOf(distances[at]);
    countWork(distances.length * (this.dimensions + 4));
  }

  /** The middle of the points' mass, and each item's and target's length from it. */
  readonly aroundCentre = lazy(() => {
    const { dimensions, targets, columns } = this;
    const [centre, origin] = [new Float64Array(dimensions), new Float64Array(dimensions)];
    for (let target = 0; target < columns; target++) targets.addRow(target, 1, origin, centre);
    for (let axis = 0; axis < dimensions; axis++) centre[axis] /= columns;
    return this.around(centre);
  });

  around(centre: Float64Array): { centre: Float64Array; itemRadii: Float64Array; targetRadii: Float64Array } {
    const radii = (points: Points): Float64Array => {
      const keys = new Float64Array(points.count);
      new Space(this.metric, new Points(centre, this.dimensions), points).fillKeys(0, points.count, keys);
      return keys.map((key) => this.lengthOf(key));
    };
    const itemRadii = radii(this.items);
    return { centre, itemRadii, targetRadii: this.isSymmetric ? itemRadii : radii(this.targets) };
  }
}

/** Latitudes and longitudes in degrees, as points on the unit sphere. */
export function onGlobe(degrees: Coordinates): Points {
  const points = new Float64Array((degrees.length / 2) * 3);
  for (let row = 0; 2 * row < degrees.length; row++) {
    const latitude = (degrees[2 * row] * Math.PI) / 180;
    const longitude = (degrees[2 * row + 1] * Math.PI) / 180;
    points[3 * row] = Math.cos(latitude) * Math.cos(longitude);
    points[3 * row + 1] = Math.cos(latitude) * Math.sin(longitude);
    points[3 * row + 2] = Math.sin(latitude);
  }
  return new Points(points, 3);
}
