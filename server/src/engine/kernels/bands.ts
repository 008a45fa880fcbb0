import { lazy } from '../../base/lazy';
import { countWork, currentSettings, inStage, uncounted } from '../../base/work';
import { type Bands, largestMagnitude } from '../matrices/matrix';
import { type Curve, curveAt, reachOf } from '../matrices/points/curves';
import { Points } from '../matrices/points/point-rows';
import { EARTH_RADIUS_KM, type Space } from '../matrices/points/space';
import { ROUNDING } from '../rounding';
import { chooseForm, NEGLIGIBLE } from './accuracy';
import { Kind, Shape, Slot, STORED_BLOCK_ITEMS } from './assembly/job';
import { compactGroups } from './clusters';
import { roomToKeep } from './kept';
import { type KernelMemory, roundUp } from './memory';
import { type Blocks, blocksOf, countUp, evenBlocks, Frame, PackedSpace, SINGLE_ROUNDING } from './packed';

const MOST_STORED_BYTES = 1024 * 2 ** 20;
/** Pruning must err toward keeping a block, whatever single precision does to the distances. */
const REACH_MARGIN = 1e-3;

/** Tells the kernels the curve, as 1 − scale · shape(key) or e^(−scale · shape(key)), with the top at 1. */
function describeCurve(memory: KernelMemory, { space, keyUnit }: Frame, curve: Curve): void {
  const isSquared = curve.kind === 'gaussian';
  const shapes = {
    haversine: [Shape.Arc, Shape.ArcSquared],
    euclidean: [Shape.Root, Shape.Same],
  }[space.metric as string] ?? [Shape.Same, Shape.Square];
  const distanceUnit = space.metric === 'haversine' ? 2 * EARTH_RADIUS_KM : space.distanceOf(keyUnit);
  const length =
    curve.kind === 'gaussian'
      ? Math.SQRT2 * curve.width
      : curve.kind === 'exponential'
        ? curve.scale
        : curveAt(curve, 0);
  memory.set(Slot.Shape, shapes[isSquared ? 1 : 0]);
  memory.set(Slot.IsExponential, Number(isSquared || curve.kind === 'exponential'));
  memory.setReal(Slot.Scale, (distanceUnit / length) ** (isSquared ? 2 : 1));
  memory.setReal(Slot.ChordScale, keyUnit / 4);
}

/** Its own function, so that the compiler keeps this hot loop tight. */
function listAbove(
  values: Float32Array,
  stride: number,
  top: number,
  margin: number,
  floors: Float64Array,
  targets: Int32Array,
): number {
  let count = 0;
  for (let target = 0; target < floors.length; target++) {
    targets[count] = target;
    count += Number(values[target * stride] * top + margin > floors[target]);
  }
  return count;
}

function sumAbove(
  values: Float32Array,
  stride: number,
  top: number,
  margin: number,
  floors: Float64Array,
  weights: Float64Array,
): number {
  let sum = 0;
  for (let target = 0; target < floors.length; target++) {
    const excess = values[target * stride] * top + margin - floors[target];
    if (excess > 0) sum += weights[target] * excess;
  }
  return sum;
}

/**
 * `Matrix.addBands` for a large matrix of points: in single precision, on every thread, in memory linear in n.
 * Similarities are computed again for each band. Later bands need only those above it, which are kept once they are
 * few. One thread sums each group of items, in a fixed order, so results do not depend on the number of threads.
 */
export class BandKernel {
  private isStored = false;
  private readonly top: number;
  private readonly targets: Int32Array;
  private readonly weights: Float32Array;
  private readonly lows: Float32Array;
  private readonly highs: Float32Array;
  private readonly reaches: Float32Array;
  private readonly sums: Float64Array;

  private constructor(
    private readonly packed: PackedSpace,
    private readonly curve: Curve,
    private readonly blocks: Blocks,
    private readonly stores: boolean,
    readonly entryError: number,
  ) {
    const { memory, frame } = packed;
    const { columns } = frame.space;
    this.top = curveAt(curve, 0);
    this.targets = memory.allocate(Slot.BandTargets, Int32Array, columns);
    this.weights = memory.allocate(Slot.BandWeights, Float32Array, columns);
    this.lows = memory.allocate(Slot.BandLows, Float32Array, columns);
    this.highs = memory.allocate(Slot.BandHighs, Float32Array, columns);
    this.reaches = memory.allocate(Slot.BandReaches, Float32Array, columns);
    this.sums = memory.allocate(Slot.Sums, Float64Array, blocks.order.length);
    describeCurve(memory, frame, curve);
    this.encloseBlocks();
  }

  /** Undefined where single precision would not do for these points. */
  static create(space: Space, curve: Curve): BandKernel | undefined {
    const frame = new Frame(space);
    const choice = frame.isUsable && curve.kind !== 'within' && curveAt(curve, 0) > 0 && chooseForm(frame, curve);
    if (!choice) return undefined;
    const storedBytes = 4 * roundUp(space.rows, STORED_BLOCK_ITEMS) * roundUp(space.columns, 8);
    const stores = space.dimensions >= currentSettings().storedDimensions && storedBytes <= MOST_STORED_BYTES;
    const blocks = stores ? evenBlocks(countUp(space.rows), STORED_BLOCK_ITEMS) : blocksOf(compactGroups(space));
    const bytes = 20 * space.columns + 8 * blocks.order.length + 4 * blocks.starts.length * (space.dimensions + 5);
    const room = stores ? undefined : roomToKeep(space, blocks.starts.length - 1);
    const packed = PackedSpace.create(frame, choice.form, blocks, bytes + (stores ? storedBytes : (room?.bytes ?? 0)));
    if (packed) room?.layOut(packed.memory);
    return packed && new BandKernel(packed, curve, blocks, stores, choice.entryError);
  }

  private readonly store = lazy(() => {
    const { memory, frame } = this.packed;
    const { rows, columns, isSymmetric } = frame.space;
    memory.set(Slot.StoredTargets, roundUp(columns, 8));
    memory.set(Slot.IsSymmetric, Number(isSymmetric));
    return memory.allocate(Slot.Stored, Float32Array, roundUp(rows, STORED_BLOCK_ITEMS) * roundUp(columns, 8));
  });

  private fillStore(): void {
    const { memory, frame } = this.packed;
    const { rows, columns, dimensions } = frame.space;
    const blocks = this.blocks.starts.length - 1;
    this.store();
    inStage('Computing similarities', () => memory.run(Kind.Store, blocks, (rows * columns * dimensions) / 32));
    this.isStored = true;
  }

  private readonly gatheredRow = lazy(() => new Float32Array(this.packed.frame.space.columns));

  /** An item's similarities, with the top at 1: target t's is at `t * stride`. */
  private estimates(item: number): { values: Float32Array; stride: number } {
    const { columns, isSymmetric } = this.packed.frame.space;
    if (!this.isStored) return { values: this.packed.keysFrom(item, Kind.QuerySimilarities), stride: 1 };
    const [store, storedTargets] = [this.store(), roundUp(columns, 8)];
    if (!isSymmetric) {
      const within = item % STORED_BLOCK_ITEMS;
      return { values: store.subarray((item - within) * storedTargets + within), stride: STORED_BLOCK_ITEMS };
    }
    // The item's column lies in runs, where its row would miss the processor's cache at every entry.
    const values = this.gatheredRow();
    for (let first = 0; first < columns; first += STORED_BLOCK_ITEMS) {
      const start = first * storedTargets + item * STORED_BLOCK_ITEMS;
      const length = Math.min(STORED_BLOCK_ITEMS, columns - first);
      for (let at = 0; at < length; at++) values[first + at] = store[start + at];
    }
    return { values, stride: 1 };
  }

  addBands({ count, targets, weights, lows, highs }: Bands, sums: Float64Array): number {
    const { top, curve, packed, blocks } = this;
    const { space, radius } = packed.frame;
    if (this.stores && !this.isStored) uncounted(() => this.fillStore());
    const heaviest = largestMagnitude(weights.subarray(0, count));
    let [kept, weight] = [0, 0];
    for (let band = 0; band < count; band++) {
      weight += Math.abs(weights[band]);
      if (lows[band] >= top || Math.abs(weights[band]) < 1e-15 * heaviest) continue;
      const level = lows[band] < 0 ? lows[band] : Math.max(lows[band], NEGLIGIBLE * top);
      this.targets[kept] = targets[band];
      this.weights[kept] = weights[band] / heaviest;
      this.lows[kept] = lows[band] / top;
      this.highs[kept] = Math.min(1, highs[band] / top);
      this.reaches[kept++] = (space.lengthOf(space.keyOf(reachOf(curve, level))) / radius) * (1 + REACH_MARGIN) + 1e-6;
    }
    packed.memory.set(Slot.BandCount, kept);
    this.sums.fill(0);
    const workEach = this.stores ? 0.25 : (space.dimensions + 16) / 16;
    packed.memory.run(Kind.AddBands, blocks.starts.length - 1, (kept * workEach + 4) * space.rows);
    const { order } = blocks;
    for (let at = 0; at < order.length; at++) {
      const isPadding = at > 0 && order[at] === order[at - 1];
      if (!isPadding) sums[order[at]] += this.sums[at] * heaviest * top;
    }
    return 16 * SINGLE_ROUNDING * weight * top;
  }

  /** Lists the targets to which the item may be more similar than their floors, and returns how many. */
  targetsAbove(item: number, floors: Float64Array, targets: Int32Array, lift = 0): number {
    const { packed, top } = this;
    const margin = this.entryError - lift;
    const { values, stride } = this.estimates(item);
    const count = listAbove(values, stride, top, margin, floors, targets);
    countWork(floors.length * (2 + packed.stride / 4));
    return count;
  }

  /** `Matrix.excessAtMost`. Only stored similarities make it much cheaper than the true sum. */
  excessAtMost(item: number, floors: Float64Array, weights: Float64Array, lift = 0): number {
    if (!this.isStored) return Number.POSITIVE_INFINITY;
    const { values, stride } = this.estimates(item);
    countWork(2 * floors.length);
    return sumAbove(values, stride, this.top, this.entryError - lift, floors, weights) * (1 + ROUNDING);
  }

  /** Puts a ball around each block. */
  private encloseBlocks(): void {
    const { packed, blocks } = this;
    const { space, radius } = packed.frame;
    const { items, dimensions } = space;
    const count = blocks.starts.length - 1;
    const origin = new Float64Array(dimensions);
    const centres = packed.memory.allocate(Slot.BlockCentres, Float32Array, count * packed.stride);
    const radii = packed.memory.allocate(Slot.BlockRadii, Float32Array, count);
    for (let block = 0; block < count && !this.stores; block++) {
      const members = blocks.order.subarray(blocks.starts[block], blocks.starts[block + 1]);
      const sums = new Float64Array(dimensions);
      for (const item of members) items.addRow(item, 1 / members.length, origin, sums);
      const centre = new Points(sums, dimensions);
      let widest = 0;
      for (const item of members) widest = Math.max(widest, space.keyBetween(items, item, centre, 0));
      packed.place(centre, 0, centres, block * packed.stride, 1);
      radii[block] = (space.lengthOf(widest) / radius) * (1 + REACH_MARGIN);
    }
  }
}
