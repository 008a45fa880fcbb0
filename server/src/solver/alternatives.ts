import { Budget } from '../engine/constraints/budget';
import type { Constraint } from '../engine/constraints/constraint';
import type { Answer } from './answer';
import { plainConflict } from './conflict';
import { type Context, instanceOf, type Problem } from './problem';

/** At least `count` of these items are left out. */
function leavingOut(set: readonly number[], count: number, n: number): Constraint {
  const costs = new Float64Array(n);
  for (const item of set) costs[item] = 1;
  return new Budget(costs, set.length - count);
}

/**
 * Each is the best set that leaves out `differBy` picks of every answer before it, and its status is under that rule.
 * They end where there are no more, or where `solve` gives none.
 */
export function* alternativesTo(
  best: readonly number[],
  problem: Problem,
  differBy: number,
  context: Context,
  solve: (narrowed: Problem) => Answer | undefined,
): Generator<Answer> {
  const constraints = [...problem.constraints];
  for (let last = best; last.length >= differBy; ) {
    constraints.push(leavingOut(last, differBy, problem.itemCount));
    const narrowed = { ...problem, constraints: [...constraints] };
    const answer = plainConflict(instanceOf(narrowed, context)) ? undefined : solve(narrowed);
    if (!answer || answer.values.length === 0) return;
    yield answer;
    last = answer.selected;
  }
}
