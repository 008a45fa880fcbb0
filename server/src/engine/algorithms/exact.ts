import { spend } from '../../base/work';
import type { Constraints } from '../constraints';
import { BLOCKED } from '../set-function';
import { Position, type Task } from '../task';
import type { Incumbent } from './incumbent';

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
    spend(candidates.length - first);
  };
  countFrom(0, constraints.room);
  return sets <= MOST_SETS_TO_TRY;
}

/** Offers the incumbent the best of all feasible sets. A submodular objective lets whole branches go untried. */
export function tryEverySet(task: Task, incumbent: Incumbent): void {
  const position = new Position(task);
  const { selection, oracle } = position;
  const { submodular } = task.proven(task.objective);

  const explore = (candidates: number[], room: number): void => {
    const { value, error, gains } = oracle;
    const options: { item: number; gain: number }[] = [];
    for (const item of candidates) {
      const gain = gains[item];
      if (!selection.fits(item) || gain === BLOCKED) continue;
      position.requireFinite(item, gain);
      // Sets that only tie with the best are not valued again.
      const lead = value + gain + error - incumbent.value;
      if (lead > 0 && lead > oracle.tolerance(item) / 100) {
        incumbent.offer([...selection.items, item]);
      }
      if (room > 1) options.push({ item, gain: gain + error });
    }
    spend(10 * candidates.length);
    if (submodular) options.sort((a, b) => b.gain - a.gain);
    const items = options.map(({ item }) => item);
    for (let at = 0; at + 1 < options.length; at++) {
      // Gains only fall, so no set in this branch or a later one adds more than the next `room` of them.
      const most = options.slice(at, at + room).reduce((sum, { gain }) => sum + Math.max(0, gain), value);
      if (submodular && most <= incumbent.value) break;
      position.add(items[at]);
      explore(items.slice(at + 1), room - 1);
      position.remove(items[at]);
    }
  };
  explore([...task.constraints.candidates()], task.constraints.room);
}
