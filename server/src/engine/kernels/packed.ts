import { largestMagnitude } from '../matrices/matrix';
import type { Points } from '../matrices/points/point-rows';
import type { Space } from '../matrices/points/space';
import { Form, Kind, RUN_TERMS, Slot } from './assembly/job';
import { KernelMemory, roundUp } from './memory';

/** Half the gap between single-precision numbers near 1. */
export const SINGLE_ROUNDING = 2 ** -24;

/** From here to its inverse, squares neither vanish nor overflow. */
export const LEAST_RADIUS = 1e-100;

const NUMBERS_PER_QUERY_TASK = 65_536;

/** A space seen from its centre, in units of its radius: there, single precision loses the least. */
export class Frame {
  readonly centre: Float64Array;
  readonly itemRadii: Float64Array;
  readonly targetRadii: Float64Array;
  readonly radius: number;
  /** A true key is the kernels' key times this. */
  readonly keyUnit: number;

  constructor(readonly space: Space) {
    ({ centre: this.centre, itemRadii: this.itemRadii, targetRadii: this.targetRadii } = space.aroundCentre());
    this.radius = Math.max(largestMagnitude(this.itemRadii), largestMagnitude(this.targetRadii));
    this.keyUnit = space.isManhattan ? this.radius : this.radius ** 2;
  }

  get isUsable(): boolean {
    return this.radius > LEAST_RADIUS && this.radius < 1 / LEAST_RADIUS;
  }

  get exactForm(): Form {
    return this.space.isManhattan ? Form.Manhattan : Form.Differences;
  }

  /** The most by which the kernels can be wrong about a true key. */
  keyError(key: number, form: Form): number {
    const { dimensions } = this.space;
    const mostAdditions = Math.min(dimensions, RUN_TERMS) + Math.ceil(dimensions / RUN_TERMS) - 1;
    const summing = (mostAdditions + 8) * SINGLE_ROUNDING;
    // ‖x‖² + ‖y‖² − 2x·y cancels: its error follows the radius, however near the points are to each other.
    if (form === Form.DotProduct) return 4 * summing * this.keyUnit;
    const placing = 3 * SINGLE_ROUNDING * this.radius;
    return summing * key + (form === Form.Manhattan ? placing : placing * (2 * Math.sqrt(key) + placing));
  }
}

/** Items in blocks, each padded to a multiple of eight by repeating its last item. */
export interface Blocks {
  order: Int32Array;
  starts: number[];
}

export function blocksOf(groups: Int32Array[]): Blocks {
  const starts = [0];
  for (const group of groups) starts.push(starts[starts.length - 1] + roundUp(group.length, 8));
  const order = new Int32Array(starts[groups.length]);
  groups.forEach((group, block) => {
    order.fill(group[group.length - 1], starts[block], starts[block + 1]).set(group, starts[block]);
  });
  return { order, starts };
}

export function evenBlocks(order: Int32Array, size: number): Blocks {
  const count = Math.ceil(order.length / size);
  return blocksOf(Array.from({ length: count }, (_, block) => order.subarray(block * size, (block + 1) * size)));
}

export const countUp = (length: number): Int32Array => new Int32Array(length).map((_, index) => index);

/** A space's points in single precision, laid out for the kernels. */
export class PackedSpace {
  readonly stride: number;
  /** Where `keysFrom` and the farthest job leave their results. */
  readonly results: Float32Array;
  private readonly query: Float32Array;

  private constructor(
    readonly memory: KernelMemory,
    readonly frame: Frame,
    form: Form,
    { order, starts }: Blocks,
  ) {
    const { dimensions, items, targets, columns } = frame.space;
    const stride = roundUp(dimensions, 4);
    this.stride = stride;
    memory.set(Slot.Dimensions, dimensions);
    memory.set(Slot.Stride, stride);
    memory.set(Slot.Form, form);
    memory.set(Slot.TargetCount, columns);
    memory.allocate(Slot.BlockStarts, Int32Array, starts.length).set(starts);
    this.query = memory.allocate(Slot.Query, Float32Array, stride);
    this.results = memory.allocate(Slot.Results, Float32Array, Math.max(columns + 8, order.length));

    const rows = memory.allocate(Slot.Targets, Float32Array, (columns + 8) * stride);
    const targetNorms = memory.allocate(Slot.TargetNorms, Float32Array, columns + 8);
    for (let target = 0; target < columns; target++)
      targetNorms[target] = this.place(targets, target, rows, target * stride, 1);
    const panels = memory.allocate(Slot.Panels, Float32Array, order.length * dimensions);
    const itemNorms = memory.allocate(Slot.ItemNorms, Float32Array, order.length);
    for (let at = 0; at < order.length; at++)
      itemNorms[at] = this.place(items, order[at], panels, (at & ~7) * dimensions + (at & 7), 8);
  }

  /** `extraBytes` is what the caller will allocate besides. */
  static create(frame: Frame, form: Form, blocks: Blocks, extraBytes: number): PackedSpace | undefined {
    const { dimensions, columns } = frame.space;
    const bytes = 4 * (columns + 9 + blocks.order.length) * (dimensions + 6);
    const memory = frame.isUsable ? KernelMemory.create(bytes + extraBytes) : undefined;
    return memory && new PackedSpace(memory, frame, form, blocks);
  }

  /** Writes a point into the frame, and returns its squared length there. */
  place(points: Points, row: number, into: Float32Array, start: number, step: number): number {
    const { centre, radius } = this.frame;
    const shrink = 1 / radius;
    let norm = 0;
    for (let axis = 0; axis < centre.length; axis++) {
      const value = Math.fround((points.at(row, axis) - centre[axis]) * shrink);
      into[start + axis * step] = value;
      norm += value * value;
    }
    return norm;
  }

  /** The keys from an item to every target, by differences and in the frame's unit, or the curve's values of them. */
  keysFrom(item: number, kind: Kind.QueryKeys | Kind.QuerySimilarities = Kind.QueryKeys): Float32Array {
    const { items, columns } = this.frame.space;
    const part = roundUp(NUMBERS_PER_QUERY_TASK / this.stride, 4);
    this.place(items, item, this.query, 0, 1);
    this.memory.set(Slot.QueryPart, part);
    this.memory.share(kind, Math.ceil(columns / part), (columns * this.stride) / 4);
    return this.results;
  }
}
