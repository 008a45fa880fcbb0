import { currentSettings, inStage } from '../../base/work';
import type { NearestHeaps } from '../matrices/neighbours/nearest-heaps';
import type { Points } from '../matrices/points/point-rows';
import type { Space } from '../matrices/points/space';
import { FOUND_LENGTH, SCREEN_BLOCK, Slot } from './assembly/job';
import { KernelMemory, roundUp } from './memory';
import { Frame } from './packed';
import { resolves, roundRow } from './screen';
import { sweep } from './sweep';

/** Rows of some points. */
export interface Part {
  points: Points;
  rows: Int32Array;
}

/** Room in 16 bits for a few points of a large space at a time. Every part is on one scale, so their estimates compare. */
export class PartScreen {
  private readonly stride: number;
  private readonly rows: Int16Array;
  private readonly norms: Int32Array;

  private constructor(
    private readonly frame: Frame,
    private readonly memory: KernelMemory,
    rowCount: number,
  ) {
    this.stride = roundUp(frame.space.dimensions, 8);
    this.rows = memory.allocate(Slot.Rows, Int16Array, rowCount * this.stride);
    this.norms = memory.allocate(Slot.RowNorms, Int32Array, rowCount);
    memory.set(Slot.RowBytes, 2 * this.stride);
  }

  /** For parts of up to `mostRows`. Undefined where 16 bits cannot tell the points apart. */
  static create(space: Space, mostRows: number): PartScreen | undefined {
    const frame = new Frame(space);
    if (!frame.isUsable || !resolves(space, frame)) return undefined;
    const rowCount = 2 * roundUp(mostRows, SCREEN_BLOCK);
    const memory = KernelMemory.create(
      rowCount * (2 * roundUp(space.dimensions, 8) + 13) + 4 * FOUND_LENGTH * currentSettings().threads,
    );
    return memory && new PartScreen(frame, memory, rowCount);
  }

  /** Offers the heaps each pair of an item and a target that may belong in them. With no `targets`, the items are those too. */
  compare(
    items: Part,
    targets: Part | undefined,
    heaps: NearestHeaps,
    heapOf = (place: number): number => items.rows[place],
  ): void {
    const { memory, stride, rows } = this;
    const others = targets ?? items;
    const firstTarget = targets ? roundUp(items.rows.length, SCREEN_BLOCK) : 0;
    const rowCount = firstTarget + roundUp(others.rows.length, SCREEN_BLOCK);
    this.round(items, 0);
    if (targets) this.round(targets, firstTarget);
    memory.set(Slot.FirstTarget, firstTarget);
    memory.set(Slot.ItemCount, items.rows.length);
    memory.set(Slot.TargetCount, others.rows.length);
    memory.exports.measureRows(rowCount, 2 * stride, this.norms.byteOffset);
    const space = { rows: items.rows.length, columns: others.rows.length, isSymmetric: !targets };
    const swept = {
      space,
      memory,
      stride,
      rows,
      rowCount,
      firstTarget,
      isAllNear: true,
      corrected: (_item: number, _target: number, estimate: number) => estimate,
    };
    const bars = items.rows.map((_, place) => heaps.barOf(heapOf(place)));
    // A stage of its own keeps the sweep from moving the progress of the whole.
    inStage('Finding neighbours', () =>
      memory.borrowing(() =>
        sweep(swept, bars, (item, target, estimate) => heaps.offer(heapOf(item), others.rows[target], estimate)),
      ),
    );
  }

  private round({ points, rows }: Part, firstRow: number): void {
    const { centre, radius } = this.frame;
    for (let place = 0; place < rows.length; place++)
      roundRow(points, rows[place], centre, radius, this.rows, (firstRow + place) * this.stride);
  }
}
