import { countWork, currentSettings, uncounted } from '../../base/work';
import type { Points } from '../matrices/point-rows';
import type { Space } from '../matrices/space';
import { FOUND_LENGTH, MOST_LISTED, SCREEN_BLOCK, Slot } from './assembly/job';
import { KernelMemory, roundUp } from './memory';
import { Frame } from './packed';

/** Up to here, a tree or plain arithmetic is as quick. */
export const MOST_NARROW_DIMENSIONS = 10;
/** The radius in 16 bits. Twice it, with the rounding of 100,000 coordinates, squared, is below 2³¹. */
const RADIUS = 23_000;
/** The bar that every estimate is within. */
export const NO_BAR = 2 ** 31 - 1;

const SAMPLED_ITEMS = 16;
const SAMPLED_TARGETS = 256;
/** If more of the pairs than this cannot be told from the nearest, 16 bits are too coarse. */
const MOST_DOUBTFUL = 0.1;

/** Pairs from all over the matrix, the same on every run. */
export function sampledPair({ rows, columns }: Space, at: number): [item: number, target: number] {
  return [Math.floor(((at * 0.7548776662466927) % 1) * rows), Math.floor(((at * 0.5698402909980532) % 1) * columns)];
}

function resolves(space: Space, margin: number): boolean {
  let doubtful = 0;
  for (let sample = 0; sample < SAMPLED_ITEMS; sample++) {
    const [item] = sampledPair(space, sample);
    const targets = new Set(Array.from({ length: SAMPLED_TARGETS }, (_, at) => sampledPair(space, at)[1]));
    const lengths = [...targets].map((target) => Math.sqrt(space.key(item, target))).filter((length) => length > 0);
    const nearest = Math.min(...lengths);
    doubtful += lengths.filter((length) => length > nearest && length <= nearest + margin).length / targets.size;
  }
  return doubtful <= MOST_DOUBTFUL * SAMPLED_ITEMS;
}

/**
 * A space's points in 16 bits, which serve only to rule pairs out. Rounding moves each coordinate by at most ½, and so
 * each point by at most √d / 2. By the triangle inequality, a pair's length is then within √d of its estimate's root.
 */
export class Screen {
  readonly stride: number;
  readonly firstTarget: number;
  readonly rows: Int16Array;
  /** What `estimateListed` reads and writes. */
  readonly listed: Int32Array;
  readonly estimates: Int32Array;
  private readonly slack: number;
  /** The true length of a step of 1. */
  private readonly unit: number;

  private constructor(
    readonly space: Space,
    frame: Frame,
    readonly memory: KernelMemory,
    readonly rowCount: number,
  ) {
    this.stride = roundUp(space.dimensions, 8);
    this.firstTarget = space.isSymmetric ? 0 : roundUp(space.rows, SCREEN_BLOCK);
    // The extra thousandth covers double precision, here and in the keys.
    this.slack = Math.sqrt(space.dimensions) + 1e-3;
    this.unit = frame.radius / RADIUS;
    memory.set(Slot.RowBytes, 2 * this.stride);
    memory.set(Slot.FirstTarget, this.firstTarget);
    memory.set(Slot.ItemCount, space.rows);
    memory.set(Slot.TargetCount, space.columns);
    this.listed = memory.allocate(Slot.Listed, Int32Array, MOST_LISTED);
    this.estimates = memory.allocate(Slot.Estimates, Int32Array, MOST_LISTED);
    this.rows = memory.allocate(Slot.Rows, Int16Array, rowCount * this.stride);
    this.round(space.items, 0, frame.centre);
    if (!space.isSymmetric) this.round(space.targets, this.firstTarget, frame.centre);
    const norms = memory.allocate(Slot.RowNorms, Int32Array, rowCount);
    memory.exports.measureRows(rowCount, 2 * this.stride, norms.byteOffset);
  }

  /** Undefined where it would not pay, or cannot tell these points apart. It has room for one `sweep`. */
  static create(space: Space): Screen | undefined {
    const { rows, columns, dimensions, isSymmetric } = space;
    const { kernelPairs, threads } = currentSettings();
    if (space.isManhattan || dimensions <= MOST_NARROW_DIMENSIONS || rows * columns * dimensions < 8 * kernelPairs)
      return undefined;
    const frame = new Frame(space);
    if (!frame.isUsable || !resolves(space, (2 * Math.sqrt(dimensions) * frame.radius) / RADIUS)) return undefined;
    const rowCount = roundUp(rows, SCREEN_BLOCK) + (isSymmetric ? 0 : roundUp(columns, SCREEN_BLOCK));
    const memory = KernelMemory.create(rowCount * (2 * roundUp(dimensions, 8) + 13) + 4 * FOUND_LENGTH * threads);
    return memory && uncounted(() => new Screen(space, frame, memory, rowCount));
  }

  /** No pair with this estimate has a larger key. */
  keyAtMost(estimate: number): number {
    return ((Math.sqrt(estimate) + this.slack) * this.unit) ** 2;
  }

  /** Every pair whose key is at most this one has an estimate within the bar. */
  barForKey(key: number): number {
    return Math.min(NO_BAR, Math.floor((Math.sqrt(key) / this.unit + this.slack) ** 2));
  }

  /** The same, for the pairs that may be as near as one with this estimate. */
  barForEstimate(estimate: number): number {
    const length = Math.sqrt(estimate) + 2 * this.slack;
    return Math.min(NO_BAR, Math.floor(length * length));
  }

  private round(points: Points, firstRow: number, centre: Float64Array): void {
    const { rows, stride } = this;
    const { values, dimensions } = points;
    const steps = 1 / this.unit;
    for (let row = 0; row < points.count; row++) {
      const scale = points.scaleOf(row);
      const from = row * dimensions;
      const to = (firstRow + row) * stride;
      // Shifted above 0, where cutting off the fraction rounds down.
      for (let axis = 0; axis < dimensions; axis++)
        rows[to + axis] = (((values[from + axis] * scale - centre[axis]) * steps + 32_768.5) | 0) - 32_768;
      countWork(2 * dimensions);
    }
  }
}
