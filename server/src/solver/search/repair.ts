import { unlessFault } from '../../base/diagnostic';
import { workDone } from '../../base/work';
import { constantNode, valueOn } from '../../engine/objective';
import { streamFor } from '../greedy/algorithms';
import type { Instance } from '../problem';
import { LocalSearchState } from './moves';
import { tabu } from './strategies';

const MOST_MOVES = 3000;
const MOST_WORK = 300_000_000;

/** A feasible set near this one, if a short search by swaps finds one. It is the same whatever the seed. */
export function repaired(instance: Instance, set: readonly number[]): number[] | undefined {
  const state = new LocalSearchState({ ...instance, objective: constantNode(0) }, streamFor(0, -2));
  if (state.selection.exceeded) return undefined;
  state.goTo(set);
  state.fill();
  const makeMove = tabu(state, MOST_MOVES, () => []);
  const hasValue = (items: number[]): boolean =>
    unlessFault(() => valueOn(instance.objective, instance.n, items)) !== undefined;
  const began = workDone();
  for (let move = 0; move < MOST_MOVES && workDone() - began < MOST_WORK; move++) {
    // A singular log_det rules a set out, which the constraints do not know.
    if (state.isFeasible && hasValue(state.selection.items)) return [...state.selection.items];
    state.beginMove();
    makeMove(move);
  }
  return undefined;
}
