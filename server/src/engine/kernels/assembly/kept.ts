import { CELL_BYTES, Slot } from './job';
import { slot } from './lanes';

// A target's band ends where its next one will begin. So of a block's similarities to it, only those above the band
// are needed again, and once those are few they are kept. A *cell* says where: the place of its first entry, its count
// plus 1, and the level that they are above. An entry is a similarity in 24 bits, and the item's place in the block.

const STEPS: f32 = 16777216;

export function cellOf(block: usize, target: usize): usize {
  return slot(Slot.Cells) + CELL_BYTES * (block * slot(Slot.TargetCount) + target);
}

/** A block's own memory: how many entries it holds, and then those. */
function arenaOf(block: usize): usize {
  return slot(Slot.Arenas) + 4 * block * slot(Slot.ArenaLength);
}

export function serves(cell: usize, low: f32): bool {
  return load<u32>(cell) !== 0 && load<f32>(cell, 4) <= low;
}

export function addKept(block: usize, cell: usize, sums: usize, weight: f32, low: f32, high: f32): void {
  const first = arenaOf(block) + 4 * (load<usize>(cell) >> 8);
  const end = first + 4 * (load<usize>(cell) & 255);
  const bottom = f32x4.splat(low);
  const top = f32x4.splat(high);
  for (let at = first + 4; at < end; at += 4) {
    const entry = load<i32>(at);
    const similarity = f32x4.splat(<f32>(entry >>> 8) * (1 / STEPS));
    const rise = f32x4.extract_lane(f32x4.pmin(f32x4.pmax(similarity, bottom), top), 0) - low;
    const sum = sums + ((<usize>entry & 255) << 3);
    store<f64>(sum, load<f64>(sum) + <f64>(rise * weight));
  }
}

/** Keeps a row's similarities above `level`, unless the cell is taken or they are too many. With no items, keeps none. */
export function keepAbove(block: usize, cell: usize, row: usize, items: usize, level: f32): void {
  const arena = arenaOf(block);
  const used = load<usize>(arena);
  if (load<u32>(cell) !== 0 || level < 0 || level >= 1) return;
  const room = min(slot(Slot.MostKept), slot(Slot.ArenaLength) - 1 - used);
  const levels = f32x4.splat(level);
  let count: usize = 0;
  for (let group: usize = 0; group < items; group += 32) {
    let above: u32 = 0;
    for (let at = group, end = min(group + 32, items); at < end; at += 8) {
      const lower = f32x4.gt(v128.load(row + 4 * at), levels);
      const upper = f32x4.gt(v128.load(row + 4 * at, 16), levels);
      above |= (<u32>i16x8.bitmask(i16x8.narrow_i32x4_s(lower, upper))) << (<u32>(at - group));
    }
    if (count + <usize>popcnt(above) > room) return;
    for (; above !== 0; above &= above - 1) {
      const place = group + <usize>ctz(above);
      const steps = min(<i32>(load<f32>(row + 4 * place) * STEPS), 16777215);
      store<u32>(arena + 4 * (used + ++count), ((<u32>steps) << 8) | <u32>place);
    }
  }
  store<usize>(arena, used + count);
  store<usize>(cell, (used << 8) | (count + 1));
  store<f32>(cell, level, 4);
}
