import type { Space } from '../matrices/points/space';
import { CELL_BYTES, MOST_BLOCK_ITEMS, Slot } from './assembly/job';
import type { KernelMemory } from './memory';
import { MOST_NARROW_DIMENSIONS } from './screen';

/** Only what is used of them takes memory. */
const [MOST_CELL_BYTES, MOST_ENTRY_BYTES] = [128 * 2 ** 20, 256 * 2 ** 20];
/** With more of a block above a band, computing it again is nearly as quick as reading it. */
const MOST_KEPT = MOST_BLOCK_ITEMS / 4;
/** A place in an arena has 24 bits. */
const LONGEST_ARENA = 2 ** 24;

/** Room for the similarities that later bands will need. Undefined where they are cheap to compute, or far too many. */
export function roomToKeep(
  { dimensions, columns }: Space,
  blocks: number,
): { bytes: number; layOut(memory: KernelMemory): void } | undefined {
  const cellBytes = CELL_BYTES * blocks * columns;
  if (dimensions <= MOST_NARROW_DIMENSIONS || cellBytes > MOST_CELL_BYTES) return undefined;
  const arenaLength = Math.min(LONGEST_ARENA, MOST_KEPT * columns + 1, Math.floor(MOST_ENTRY_BYTES / 4 / blocks));
  return {
    bytes: cellBytes + 4 * arenaLength * blocks,
    layOut(memory) {
      memory.set(Slot.ArenaLength, arenaLength);
      // Most cells hold far fewer than the most, so an arena is seldom full.
      memory.set(Slot.MostKept, Math.min(MOST_KEPT, Math.ceil((3 * arenaLength) / columns)));
      memory.allocate(Slot.Cells, Uint8Array, cellBytes);
      memory.allocate(Slot.Arenas, Uint32Array, arenaLength * blocks);
    },
  };
}
