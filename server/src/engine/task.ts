import { oracleFor } from './compose';
import type { Constraints, Selection } from './constraints';
import { type Objective, refuseSet, type Universe, valueOn } from './objective';
import type { Gains, Oracle } from './set-function';

/** What is proven of an expression. Certificates may rest on nothing else. */
export interface Proven {
  nonnegative: boolean;
  monotone: boolean;
  submodular: boolean;
  modular: boolean;
  isSize: boolean;
  /** A local ratio γ(a, b), for a monotone function. */
  ratio?: (a: number, b: number) => number;
}

/** A problem, as the algorithms see it. */
export interface Task {
  objective: Objective;
  universe: Universe;
  constraints: Constraints;
  proven(node: Objective): Proven;
}

/** A selection with an oracle that follows it. It starts at the included items. */
export class Position {
  readonly selection: Selection;
  readonly oracle: Oracle;

  constructor(
    readonly task: Task,
    readonly objective: Objective = task.objective,
  ) {
    const { included } = task.constraints;
    valueOn(objective, task.universe, included);
    this.selection = task.constraints.start();
    this.oracle = oracleFor(objective, task.universe);
    for (const item of included) this.oracle.add(item);
  }

  add(item: number): void {
    this.selection.add(item);
    this.oracle.add(item);
  }

  remove(item: number): void {
    this.selection.remove(item);
    this.oracle.remove(item);
  }

  /** Throws if adding the item, which fits, would give a value that is not finite. */
  requireFinite(item: number, scores: Gains = this.oracle): void {
    if (scores.gains[item] < Number.POSITIVE_INFINITY) return;
    scores.settle(item);
    if (scores.gains[item] < Number.POSITIVE_INFINITY) return;
    refuseSet(this.objective, this.task.universe, [...this.selection.items, item]);
  }
}
