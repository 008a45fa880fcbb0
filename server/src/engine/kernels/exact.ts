import type { Points } from '../matrices/points/point-rows';
import { Slot } from './assembly/job';
import { KernelMemory, roundUp } from './memory';

const LEAST_DIMENSIONS = 32;
/** Fewer are done before a kernel is set up, and more would take too much room as a copy. */
const [LEAST_NUMBERS, MOST_NUMBERS] = [20_000, 4_000_000];

/** Writes the squared distances from a point to the targets from `first` on. */
export type ExactKeys = (from: Points, row: number, first: number, keys: Float64Array) => void;

/** For wide points. Each lane sums one pair in the order of `squaredDistance`, so the results are the same to the last bit. */
export function exactKeysTo(targets: Points): ExactKeys | undefined {
  const { count, dimensions, values } = targets;
  if (dimensions < LEAST_DIMENSIONS || values.length < LEAST_NUMBERS || values.length > MOST_NUMBERS) return undefined;
  const padded = roundUp(count, 8);
  const memory = KernelMemory.create(8 * (padded + 1) * (dimensions + 1));
  if (!memory) return undefined;
  memory.set(Slot.Dimensions, dimensions);
  memory.set(Slot.TargetCount, count);
  const query = memory.allocate(Slot.Query, Float64Array, dimensions);
  const results = memory.allocate(Slot.Results, Float64Array, padded);
  const panels = memory.allocate(Slot.Panels, Float64Array, padded * dimensions);
  for (let target = 0; target < count; target++)
    targets.copyRow(target, panels, (target & ~7) * dimensions + (target & 7), 8);
  return (from, row, first, keys) => {
    from.copyRow(row, query);
    memory.exports.exactKeys(first & ~7);
    keys.set(results.subarray(first, count));
  };
}
