import { countWork } from '../../base/work';
import { BLOCKED } from '../../engine/set-function';
import { negligibleGap } from '../bounds/certificate';
import { streamFor } from '../greedy/algorithms';
import type { Incumbent } from '../incumbent';
import { type Instance, isCostly } from '../problem';
import type { FeasibleRegion } from '../region';
import { LocalSearchState } from '../search/moves';
import { descend } from '../search/swaps';
import { SearchState } from '../search-state';
import type { ProofMethod } from '../session';
import { hasLinearConstraints } from './linearize';

const MOST_SETS_TO_TRY = 1_000_000;
/** Trying this many sets is quicker than starting HiGHS, and about as quick as branch and bound. */
export const MOST_SETS_BESIDE_HIGHS = 100_000;
const MOST_SETS_WITH_FLOWS = 500;
/** Sets that are too small are passed on the way to the others. */
const STEPS_PER_SET = 10;
/** Each pick takes a place on the stack. */
const MOST_PICKS = 2000;

/** At most the number of subsets of n items with a size from `least` to `most`. */
function subsetsOf(n: number, least: number, most: number): number {
  let [sets, ofSize] = [0, 1];
  for (let size = 0; size <= Math.min(most, n / 2); ofSize *= (n - size) / ++size) if (size >= least) sets += ofSize;
  return sets;
}

/** Whether there are few enough sets that fit to try them all. */
export function isSmall(region: FeasibleRegion, mostSets = MOST_SETS_TO_TRY): boolean {
  const candidates = region.candidates();
  const selection = region.start(region.constraints.filter(({ isHereditary }) => isHereditary));
  if (selection.exceeded) return true;
  const needed = region.leastSize() - region.included.length;
  if (needed > MOST_PICKS) return false;
  if (region.isSizeOnly && subsetsOf(candidates.length, needed, region.freePicks) > Math.max(1, mostSets)) return false;
  const firstBudget = region.start(region.budgets.slice(0, 1));
  let [sets, steps] = [1, 0];
  const countFrom = (first: number, depth: number): void => {
    // Every subset of a set that fits is counted too, if it is large enough.
    if (2 ** (depth - needed) > mostSets || ++steps > STEPS_PER_SET * mostSets + needed)
      sets = Number.POSITIVE_INFINITY;
    const end = candidates.length - Math.max(0, needed - depth - 1);
    let at = first;
    // The candidates come cheapest first.
    for (; at < end && sets <= mostSets && firstBudget.fits(candidates[at]); at++) {
      const item = candidates[at];
      if (!selection.fits(item)) continue;
      if (depth + 1 >= needed) sets++;
      if (depth + 1 === region.freePicks) continue;
      for (const one of [selection, firstBudget]) one.add(item);
      countFrom(at + 1, depth + 1);
      for (const one of [selection, firstBudget]) one.remove(item);
    }
    countWork(at - first);
  };
  countFrom(0, 0);
  return sets <= Math.max(1, mostSets);
}

/** Offers the incumbent the best of all feasible sets. A submodular objective lets whole branches go untried. */
export function tryEverySet(instance: Instance, incumbent: Incumbent): void {
  const state = new SearchState(instance);
  const { selection, oracle } = state;
  const { submodular } = instance.proven(instance.objective);
  const gapOf = negligibleGap(instance);
  const toBeat = (): number => incumbent.value + gapOf(incumbent.value);

  /** Offers the set with this item, if that may beat the incumbent. Returns the most that the item can gain. */
  const tryItem = (item: number): number => {
    const most = (): number => oracle.gains[item] + oracle.error(item);
    const bar = toBeat() - oracle.value - oracle.valueError;
    if (!selection.mayBeFeasibleWith(item)) return most();
    if (most() > bar) oracle.settle(item);
    // A set that seems better is valued even within the gap, but not one that only ties.
    const seemsBetter = oracle.value + oracle.gains[item] > incumbent.value + oracle.error(item) / 100;
    if (seemsBetter || most() > bar) incumbent.offer([...selection.items, item]);
    return most();
  };

  const explore = (candidates: number[], freePicks: number): void => {
    const { gains } = oracle;
    const value = oracle.value + oracle.valueError;
    const options: { item: number; gain: number }[] = [];
    for (const item of candidates) {
      if (!selection.fits(item) || gains[item] === BLOCKED) continue;
      state.requireFinite(item);
      const gain = tryItem(item);
      if (freePicks > 1) options.push({ item, gain });
    }
    countWork(10 * candidates.length);
    if (submodular) options.sort((a, b) => b.gain - a.gain);
    const items = options.map(({ item }) => item);
    const needed = Math.max(1, instance.region.leastSize() - selection.items.length);
    for (let at = 0; at + Math.max(2, needed) <= options.length; at++) {
      // Gains only fall, so no set in this branch or a later one adds more than the next `freePicks` of them.
      const most = options
        .slice(at, at + freePicks)
        .reduce((sum, { gain }, place) => sum + (place < needed ? gain : Math.max(0, gain)), value);
      if (submodular && most <= toBeat()) break;
      state.add(items[at]);
      explore(items.slice(at + 1), freePicks - 1);
      state.remove(items[at]);
    }
  };
  explore([...instance.region.candidates()], instance.region.freePicks);
}

export const enumeration: ProofMethod = {
  accepts({ instance, own, shared, search, exhausted, model }) {
    if (exhausted) return false;
    // Each set takes a flow, so the other methods come first.
    if (instance.transport && !search) return isSmall(instance.region, MOST_SETS_WITH_FLOWS);
    // With no set to beat, no set can be passed over, and HiGHS is quicker to tell whether there is any.
    const waitsForHighs = !own.selected && !shared && hasLinearConstraints(instance);
    const waitsForTree = !search && model() !== undefined;
    return isSmall(instance.region, waitsForHighs || waitsForTree ? MOST_SETS_BESIDE_HIGHS : MOST_SETS_TO_TRY);
  },
  *prove(session) {
    const { instance, own, shared: best = own, seed } = session;
    // With costly values, time may run out long before the last set.
    if (best.selected && isCostly(instance))
      Array.from(descend(new LocalSearchState(instance, streamFor(seed, -1)), best.selected, best));
    tryEverySet(instance, best);
    yield session.exhaust('enumeration', best);
  },
};
