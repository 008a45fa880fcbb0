import { countWork, currentSettings, uncounted } from '../../base/work';
import { largestMagnitude } from '../matrices/matrix';
import type { Points } from '../matrices/points/point-rows';
import type { Space } from '../matrices/points/space';
import { FOUND_LENGTH, MOST_LISTED, SCREEN_BLOCK, Slot } from './assembly/job';
import { type Ball, bulkOf } from './bulk';
import { KernelMemory, roundUp } from './memory';
import { Frame, LEAST_RADIUS } from './packed';

/** Up to here a tree of many targets is as quick, and up to the second so is plain arithmetic. */
export const MOST_NARROW_DIMENSIONS = 10;
export const MOST_PLAIN_DIMENSIONS = 5;
/** The radius in 16 bits. Twice it, with the rounding of 100,000 coordinates, squared, is below 2³¹. */
const RADIUS = 23_000;
/** The bar that every estimate is within. */
export const NO_BAR = 2 ** 31 - 1;

const SAMPLED_ITEMS = 16;
const SAMPLED_TARGETS = 256;
/** If more of the pairs than this cannot be told from the nearest, 16 bits are too coarse. */
const MOST_DOUBTFUL = 0.1;

/** Pairs from all over the matrix, the same on every run. */
export function sampledPair(
  { rows, columns }: Pick<Space, 'rows' | 'columns'>,
  at: number,
): [item: number, target: number] {
  return [Math.floor(((at * 0.7548776662466927) % 1) * rows), Math.floor(((at * 0.5698402909980532) % 1) * columns)];
}

/** Writes a point in 16 bits, where the radius is about 23,000. */
export function roundRow(
  points: Points,
  row: number,
  centre: Float64Array,
  radius: number,
  into: Int16Array,
  to: number,
): void {
  const { values, dimensions } = points;
  const steps = RADIUS / radius;
  const scale = points.scaleOf(row);
  const from = row * dimensions;
  // Shifted above 0, where cutting off the fraction rounds down.
  for (let axis = 0; axis < dimensions; axis++)
    into[to + axis] = (((values[from + axis] * scale - centre[axis]) * steps + 32_768.5) | 0) - 32_768;
  countWork(2 * dimensions);
}

export function resolves(space: Space, { radius }: Ball): boolean {
  const margin = (2 * Math.sqrt(space.dimensions) * radius) / RADIUS;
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

/** The ball that 16 bits are spread over: around all the points if that is fine enough, or else around their bulk. */
function ballFor(space: Space): Ball | undefined {
  const frame = new Frame(space);
  if (!frame.isUsable) return undefined;
  if (resolves(space, frame)) return frame;
  const bulk = bulkOf(space);
  return bulk.radius > LEAST_RADIUS && resolves(space, bulk) ? bulk : undefined;
}

/**
 * A space's points in 16 bits, which serve only to rule pairs out. Rounding moves each coordinate by at most ½, and so
 * each point by at most √d / 2. By the triangle inequality, a pair's length is then within √d of its estimate's root.
 *
 * Strays are first moved to the nearest point of the ball. That brings no two points farther apart, so the kernels still
 * rule out only what is far. The pairs of strays that they let through need `corrected`.
 */
export class Screen {
  readonly stride: number;
  readonly firstTarget: number;
  readonly rows: Int16Array;
  /** What `estimateListed` reads and writes. */
  readonly listed: Int32Array;
  readonly estimates: Int32Array;
  private readonly hasStrays: boolean;
  private readonly slack: number;
  /** The true length of a step of 1. */
  private readonly unit: number;

  private constructor(
    readonly space: Space,
    private readonly ball: Ball,
    readonly memory: KernelMemory,
    readonly rowCount: number,
  ) {
    this.stride = roundUp(space.dimensions, 8);
    this.firstTarget = space.isSymmetric ? 0 : roundUp(space.rows, SCREEN_BLOCK);
    // The extra thousandth covers double precision, here and in the keys.
    this.slack = Math.sqrt(space.dimensions) + 1e-3;
    this.unit = ball.radius / RADIUS;
    this.hasStrays = Math.max(largestMagnitude(ball.itemRadii), largestMagnitude(ball.targetRadii)) > ball.radius;
    memory.set(Slot.RowBytes, 2 * this.stride);
    memory.set(Slot.FirstTarget, this.firstTarget);
    memory.set(Slot.ItemCount, space.rows);
    memory.set(Slot.TargetCount, space.columns);
    this.listed = memory.allocate(Slot.Listed, Int32Array, MOST_LISTED);
    this.estimates = memory.allocate(Slot.Estimates, Int32Array, MOST_LISTED);
    this.rows = memory.allocate(Slot.Rows, Int16Array, rowCount * this.stride);
    this.round(space.items, 0, ball.itemRadii);
    if (!space.isSymmetric) this.round(space.targets, this.firstTarget, ball.targetRadii);
    const norms = memory.allocate(Slot.RowNorms, Int32Array, rowCount);
    memory.exports.measureRows(rowCount, 2 * this.stride, norms.byteOffset);
  }

  /** Undefined where it would not pay, or cannot tell these points apart. It has room for one `sweep`. */
  static create(space: Space, mostNarrow = MOST_NARROW_DIMENSIONS): Screen | undefined {
    const { rows, columns, dimensions, isSymmetric } = space;
    const { kernelPairs, threads } = currentSettings();
    if (space.isManhattan || dimensions <= mostNarrow || rows * columns * dimensions < 8 * kernelPairs)
      return undefined;
    const ball = ballFor(space);
    if (!ball) return undefined;
    const rowCount = roundUp(rows, SCREEN_BLOCK) + (isSymmetric ? 0 : roundUp(columns, SCREEN_BLOCK));
    const memory = KernelMemory.create(rowCount * (2 * roundUp(dimensions, 8) + 13) + 4 * FOUND_LENGTH * threads);
    return memory && uncounted(() => new Screen(space, ball, memory, rowCount));
  }

  /** A kernel's estimate, made true for strays too. `NO_BAR` stands for any that is larger. */
  corrected(item: number, target: number, estimate: number): number {
    const { itemRadii, targetRadii, radius } = this.ball;
    if (!this.hasStrays || Math.max(itemRadii[item], targetRadii[target]) <= radius) return estimate;
    countWork(this.space.dimensions);
    return Math.min(NO_BAR, Math.round(this.space.key(item, target) / this.unit ** 2));
  }

  /** Writes the estimates from the first `count` listed items to a target, and returns the least. */
  estimateListed(target: number, count: number): number {
    const { listed, estimates } = this;
    const least = this.memory.exports.estimateListed(this.firstTarget + target, count);
    if (!this.hasStrays) return least;
    let leastCorrected = NO_BAR;
    for (let at = 0; at < count; at++) {
      estimates[at] = this.corrected(listed[at], target, estimates[at]);
      leastCorrected = Math.min(leastCorrected, estimates[at]);
    }
    return leastCorrected;
  }

  /** No pair with this estimate has a larger key. */
  keyAtMost(estimate: number): number {
    return estimate === NO_BAR ? Number.POSITIVE_INFINITY : ((Math.sqrt(estimate) + this.slack) * this.unit) ** 2;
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

  private round(points: Points, firstRow: number, radii: Float64Array): void {
    const { centre, radius } = this.ball;
    for (let row = 0; row < points.count; row++)
      roundRow(points, row, centre, Math.max(radius, radii[row]), this.rows, (firstRow + row) * this.stride);
  }
}
