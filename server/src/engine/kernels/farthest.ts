import { countWork } from '../../base/work';
import { largestMagnitude } from '../matrices/matrix';
import type { Space } from '../matrices/points/space';
import { Form, Kind, Slot } from './assembly/job';
import { countUp, evenBlocks, Frame, PackedSpace } from './packed';

const BLOCK_ITEMS = 64;

const outermostFirst = (radii: Float64Array, least: number): Int32Array =>
  countUp(radii.length)
    .filter((point) => radii[point] >= least)
    .sort((a, b) => radii[b] - radii[a]);

/**
 * The largest key of a space, exactly. Two points are no farther apart than their radii together, which rules out
 * most pairs; the kernels estimate the rest; and only what might be the largest is computed in double precision.
 */
export function farthestKey(space: Space): number {
  const frame = new Frame(space);
  const { itemRadii, targetRadii } = frame;
  let largest = 0;
  const measure = (item: number, targets: Int32Array): void => {
    for (const target of targets) largest = Math.max(largest, space.key(item, target));
    countWork(targets.length * space.dimensions);
  };
  if (frame.radius === 0) return 0;
  measure(itemRadii.indexOf(largestMagnitude(itemRadii)), countUp(space.columns));
  const length = space.lengthOf(largest) * (1 - 1e-9);
  const items = outermostFirst(itemRadii, length - largestMagnitude(targetRadii));
  const targets = space.isSymmetric ? items : outermostFirst(targetRadii, length - largestMagnitude(itemRadii));

  const blocks = evenBlocks(items, BLOCK_ITEMS);
  let inReach = targets.length;
  const counts = blocks.starts.slice(0, -1).map((start) => {
    while (inReach > 0 && itemRadii[items[start]] + targetRadii[targets[inReach - 1]] < length) inReach--;
    return space.isSymmetric ? Math.min(inReach, start + BLOCK_ITEMS) : inReach;
  });
  const work = (counts.reduce((sum, count) => sum + count, 0) * BLOCK_ITEMS * (space.dimensions + 16)) / 16;
  const form = space.isManhattan ? Form.Manhattan : Form.DotProduct;
  const packed = PackedSpace.create(frame, form, blocks, 4 * (targets.length + counts.length + 4));
  packed?.memory.allocate(Slot.BandTargets, Int32Array, targets.length + 4).set(targets);
  packed?.memory.allocate(Slot.BlockTargetCounts, Int32Array, counts.length).set(counts);
  packed?.memory.run(Kind.Farthest, counts.length, work);

  const estimate = (at: number): number => (packed ? packed.results[at] * frame.keyUnit : 0);
  const best = items.reduce((most, _, at) => Math.max(most, estimate(at)), 0);
  const doubt = packed ? 2 * frame.keyError(best, form) : 0;
  items.forEach((item, at) => {
    // The kernels round each count up to four.
    if (estimate(at) >= best - doubt) measure(item, targets.subarray(0, counts[Math.floor(at / BLOCK_ITEMS)] + 4));
  });
  return largest;
}
