import { addBands, farthest, storeBlock } from './blocks';
import { featureGains } from './features';
import { Kind, SCRATCH_BYTES, Slot } from './job';
import { queryPart } from './keys';
import { slot } from './lanes';
import { screenBlock } from './screen';

export { exactKeys } from './exact';
export { estimateListed, measureRows } from './screen';

const NEXT: usize = 4 * Slot.NextTask;
const END: usize = 4 * Slot.EndTask;
const DONE: usize = 4 * Slot.DoneTasks;

/** Claims and runs a task, and tells whether one was left. Task numbers only grow, so a late thread does no harm. */
export function runTask(thread: usize): bool {
  let task: i32;
  do {
    task = atomic.load<i32>(NEXT);
    if (task >= atomic.load<i32>(END)) return false;
  } while (atomic.cmpxchg<i32>(NEXT, task, task + 1) !== task);

  const index = <usize>task - slot(Slot.FirstTask);
  const scratch = slot(Slot.Scratch) + thread * SCRATCH_BYTES;
  const kind = <Kind>slot(Slot.Kind);
  if (kind === Kind.AddBands) addBands(index, scratch);
  else if (kind === Kind.Store) storeBlock(index, scratch);
  else if (kind === Kind.Farthest) farthest(index, scratch);
  else if (kind === Kind.Screen) screenBlock(index, thread);
  else if (kind === Kind.QueryKeys || kind === Kind.QuerySimilarities) queryPart(index);
  else featureGains(index, kind === Kind.RootGains);
  atomic.add<i32>(DONE, 1);
  atomic.notify(DONE, 1);
  return true;
}

/** Ends a task that trapped, for which the others would wait for ever. */
export function giveUp(): void {
  atomic.store<i32>(4 * Slot.HasFailed, 1);
  atomic.add<i32>(DONE, 1);
  atomic.notify(DONE, 1);
}

/** A helper thread's whole life: it ends when no work has come for `patience` milliseconds. */
export function serve(thread: usize, patience: i32): void {
  let end: i32;
  do {
    end = atomic.load<i32>(END);
    while (runTask(thread)) {}
  } while (atomic.wait<i32>(END, end, <i64>patience * 1000000) !== AtomicWaitResult.TIMED_OUT);
}
