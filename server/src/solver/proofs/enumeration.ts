import { countWork } from '../../base/work';
import type { Constraints } from '../../engine/constraints';
import { BLOCKED } from '../../engine/set-function';
import { negligibleGap } from '../bounds/certificate';
import type { Incumbent } from '../incumbent';
import { type Instance, SearchState } from '../instance';

const MOST_SETS_TO_TRY = 1_000_000;

/** Whether there are few enough feasible sets to try them all. */
export function isSmall(constraints: Constraints): boolean {
  // Every subset of a feasible set is feasible.
  if (2 ** constraints.room > MOST_SETS_TO_TRY) return false;
  const candidates = constraints.candidates();
  const costs = constraints.conditions.budget?.costs;
  const selection = constraints.start();
  let sets = 1;
  const countFrom = (first: number, room: number): void => {
    for (let at = first; at < candidates.length && sets <= MOST_SETS_TO_TRY; at++) {
      const item = candidates[at];
      if (costs && !selection.affords(costs[item])) break;
      if (!selection.fits(item)) continue;
      sets++;
      if (room === 1) continue;
      selection.add(item);
      countFrom(at + 1, room - 1);
      selection.remove(item);
    }
    countWork(candidates.length - first);
  };
  countFrom(0, constraints.room);
  return sets <= MOST_SETS_TO_TRY;
}

/** Offers the incumbent the best of all feasible sets. A submodular objective lets whole branches go untried. */
export function tryEverySet(instance: Instance, incumbent: Incumbent): void {
  const state = new SearchState(instance);
  const { selection, oracle } = state;
  const { submodular } = instance.proven(instance.objective);
  const gapOf = negligibleGap(instance);

  /** Offers the set with this item, if that may beat the incumbent. Returns the most that the item can gain. */
  const tryItem = (item: number): number => {
    const most = (): number => oracle.gains[item] + oracle.error(item);
    const bar = incumbent.value + gapOf(incumbent.value) - oracle.value - oracle.valueError;
    if (most() > bar) oracle.settle(item);
    // A set that seems better is valued even within the gap, but not one that only ties.
    const seemsBetter = oracle.value + oracle.gains[item] > incumbent.value + oracle.error(item) / 100;
    if (seemsBetter || most() > bar) incumbent.offer([...selection.items, item]);
    return most();
  };

  const explore = (candidates: number[], room: number): void => {
    const { gains } = oracle;
    const value = oracle.value + oracle.valueError;
    const options: { item: number; gain: number }[] = [];
    for (const item of candidates) {
      if (!selection.fits(item) || gains[item] === BLOCKED) continue;
      state.requireFinite(item);
      const gain = tryItem(item);
      if (room > 1) options.push({ item, gain });
    }
    countWork(10 * candidates.length);
    if (submodular) options.sort((a, b) => b.gain - a.gain);
    const items = options.map(({ item }) => item);
    for (let at = 0; at + 1 < options.length; at++) {
      // Gains only fall, so no set in this branch or a later one adds more than the next `room` of them.
      const most = options.slice(at, at + room).reduce((sum, { gain }) => sum + Math.max(0, gain), value);
      if (submodular && most <= incumbent.value + gapOf(incumbent.value)) break;
      state.add(items[at]);
      explore(items.slice(at + 1), room - 1);
      state.remove(items[at]);
    }
  };
  explore([...instance.constraints.candidates()], instance.constraints.room);
}
