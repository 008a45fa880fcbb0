import type { Constraint } from '../engine/constraints/constraint';
import { excluding, FixedItems, including } from '../engine/constraints/fixed-items';
import { TotalFloor } from '../engine/constraints/total-floor';
import { structuresIn } from '../engine/objective';
import type { Problem } from './problem';

/** The problem with one item decided, whatever `include` and `exclude` say of it. The decision is its last constraint. */
export function withDecision(problem: Problem, item: number, isPicked: boolean): Problem {
  const { objective, constraints, itemCount: n } = problem;
  const freed = constraints.map((constraint): Constraint => {
    const { fixed } = constraint;
    return fixed?.items.includes(item)
      ? new FixedItems(
          fixed.items.filter((other) => other !== item),
          fixed.arePicked,
        )
      : constraint;
  });
  // min_distance passes over the pairs of included items, and what is proven of it takes every fixed pick for one of those.
  const hasSpacing = [objective, ...constraints.flatMap(({ formula }) => formula ?? [])].some((formula) =>
    structuresIn(formula, n).some(({ kind }) => kind === 'spacing'),
  );
  const picking = (): Constraint =>
    hasSpacing ? new TotalFloor(new Float64Array(n).with(item, 1), 1) : including([item]);
  return { ...problem, constraints: [...freed, isPicked ? picking() : excluding([item])] };
}
