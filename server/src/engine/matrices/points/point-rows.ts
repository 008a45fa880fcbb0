import { countWork } from '../../../base/work';

export type Coordinates = Float32Array | Float64Array;

/**
 * Points, row after row. A large file's own single-precision numbers serve as they are, since a copy in double
 * precision would take twice their memory. A coordinate is then its stored number times its row's scale.
 */
export class Points {
  readonly count: number;

  constructor(
    readonly values: Coordinates,
    readonly dimensions: number,
    private readonly scales?: Float64Array,
  ) {
    this.count = values.length / dimensions;
  }

  /** Above 0, or NaN. */
  scaleOf(row: number): number {
    return this.scales ? this.scales[row] : 1;
  }

  at(row: number, axis: number): number {
    return this.values[row * this.dimensions + axis] * this.scaleOf(row);
  }

  copyRow(row: number, into: Float64Array, start = 0, step = 1): void {
    const { values, dimensions } = this;
    const scale = this.scaleOf(row);
    for (let axis = 0; axis < dimensions; axis++) into[start + axis * step] = values[row * dimensions + axis] * scale;
  }

  /** sums += factor · (the row − origin) */
  addRow(row: number, factor: number, origin: Float64Array, sums: Float64Array): void {
    const { values, dimensions } = this;
    const scale = this.scaleOf(row);
    for (let axis = 0; axis < dimensions; axis++)
      sums[axis] += factor * (values[row * dimensions + axis] * scale - origin[axis]);
  }

  /** (the row − origin) · direction */
  along(row: number, origin: Float64Array, direction: Float64Array): number {
    const { values, dimensions } = this;
    const scale = this.scaleOf(row);
    let sum = 0;
    for (let axis = 0; axis < dimensions; axis++)
      sum += (values[row * dimensions + axis] * scale - origin[axis]) * direction[axis];
    return sum;
  }

  /** A copy of some rows, in double precision. */
  pick(rows: ArrayLike<number>): Points {
    const values = new Float64Array(rows.length * this.dimensions);
    for (let at = 0; at < rows.length; at++) this.copyRow(rows[at], values, at * this.dimensions);
    return new Points(values, this.dimensions);
  }

  get isWhole(): boolean {
    return !this.scales && this.values.every(Number.isSafeInteger);
  }

  get isNonNegative(): boolean {
    const { values } = this;
    for (let at = 0; at < values.length; at++) if (values[at] < 0) return false;
    return true;
  }

  /** Each at length 1. A zero vector becomes NaN. */
  toUnitLength(): Points {
    const { values, dimensions } = this;
    const isSingle = values instanceof Float32Array;
    const points = isSingle ? values : new Float64Array(values.length);
    const scales = new Float64Array(this.count);
    for (let row = 0; row < this.count; row++) {
      const [start, end] = [row * dimensions, (row + 1) * dimensions];
      let largest = 0;
      let squares = 0;
      // Measured against the largest entry, so that the squares neither overflow nor vanish. Those of singles cannot.
      if (!isSingle) {
        for (let at = start; at < end; at++) largest = Math.max(largest, Math.abs(values[at]));
        for (let at = start; at < end; at++) points[at] = values[at] / largest;
      }
      for (let at = start; at < end; at++) squares += points[at] * points[at];
      scales[row] = 1 / Math.sqrt(squares);
      if (!isSingle) for (let at = start; at < end; at++) points[at] *= scales[row];
      countWork(dimensions);
    }
    return new Points(points, dimensions, isSingle ? scales : undefined);
  }
}

export function squaredDistance(a: Points, aRow: number, b: Points, bRow: number): number {
  const { dimensions, values: aValues } = a;
  const { values: bValues } = b;
  const aScale = a.scaleOf(aRow);
  const bScale = b.scaleOf(bRow);
  const aStart = aRow * dimensions;
  const bStart = bRow * dimensions;
  let sum = 0;
  for (let at = 0; at < dimensions; at++) {
    const difference = aValues[aStart + at] * aScale - bValues[bStart + at] * bScale;
    sum += difference * difference;
  }
  return sum;
}

export function blockDistance(a: Points, aRow: number, b: Points, bRow: number): number {
  const { dimensions, values: aValues } = a;
  const { values: bValues } = b;
  const aStart = aRow * dimensions;
  const bStart = bRow * dimensions;
  let sum = 0;
  for (let at = 0; at < dimensions; at++) sum += Math.abs(aValues[aStart + at] - bValues[bStart + at]);
  return sum;
}

/**
 * From one point to `count` others: those from row `first` on or, with a `list`, from that place in it. Four at a time
 * share each load of the point. Each sum is taken in the order of `squaredDistance`.
 */
export function fillSquaredDistances(
  from: Points,
  row: number,
  others: Points,
  first: number,
  count: number,
  keys: Float64Array,
  list?: Int32Array,
): void {
  const { dimensions, values: own } = from;
  const { values } = others;
  const scale = from.scaleOf(row);
  const start = row * dimensions;
  let done = 0;
  for (; done + 3 < count; done += 4) {
    const place = first + done;
    const aRow = list ? list[place] : place;
    const bRow = list ? list[place + 1] : place + 1;
    const cRow = list ? list[place + 2] : place + 2;
    const dRow = list ? list[place + 3] : place + 3;
    const aScale = others.scaleOf(aRow);
    const bScale = others.scaleOf(bRow);
    const cScale = others.scaleOf(cRow);
    const dScale = others.scaleOf(dRow);
    const aStart = aRow * dimensions;
    const bStart = bRow * dimensions;
    const cStart = cRow * dimensions;
    const dStart = dRow * dimensions;
    let a = 0;
    let b = 0;
    let c = 0;
    let d = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      const value = own[start + axis] * scale;
      const toA = value - values[aStart + axis] * aScale;
      const toB = value - values[bStart + axis] * bScale;
      const toC = value - values[cStart + axis] * cScale;
      const toD = value - values[dStart + axis] * dScale;
      a += toA * toA;
      b += toB * toB;
      c += toC * toC;
      d += toD * toD;
    }
    keys[done] = a;
    keys[done + 1] = b;
    keys[done + 2] = c;
    keys[done + 3] = d;
  }
  for (; done < count; done++)
    keys[done] = squaredDistance(from, row, others, list ? list[first + done] : first + done);
}
