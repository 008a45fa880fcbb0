import { countWork } from '../../base/work';
import type { Finding } from '../matrices/neighbours/kd-tree';
import type { Space } from '../matrices/points/space';
import { blocksOf, Frame, PackedSpace } from './packed';

/** Finds neighbours in many dimensions: the kernels rule out most targets, and double precision decides the rest. */
export function prefilteringFinder(space: Space): ((item: number, limit: number, found: Finding) => void) | undefined {
  const frame = new Frame(space);
  const packed = PackedSpace.create(frame, frame.exactForm, blocksOf([]), 0);
  if (!packed) return undefined;
  const barFor = (limit: number): number => (limit + frame.keyError(limit, frame.exactForm)) / frame.keyUnit;
  return (item, firstLimit, found) => {
    const estimates = packed.keysFrom(item);
    let limit = firstLimit;
    let bar = barFor(limit);
    for (let target = 0; target < space.columns; target++) {
      if (estimates[target] > bar) continue;
      const key = space.key(item, target);
      if (key <= limit) limit = found(target, key);
      bar = barFor(limit);
    }
    countWork((space.columns * space.dimensions) / 4);
  };
}
