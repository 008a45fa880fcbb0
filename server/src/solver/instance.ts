import { oracleFor } from '../engine/compose';
import type { Constraints, Selection } from '../engine/constraints';
import { type Objective, refuseSet, valueOn } from '../engine/objective';
import type { Gains, Oracle } from '../engine/set-function';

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
export interface Instance {
  objective: Objective;
  n: number;
  constraints: Constraints;
  proven(node: Objective): Proven;
}

/** A selection with an oracle that follows it. It starts at the included items. */
export class SearchState {
  readonly selection: Selection;
  readonly oracle: Oracle;

  constructor(
    readonly instance: Instance,
    readonly objective: Objective = instance.objective,
  ) {
    const { included } = instance.constraints;
    valueOn(objective, instance.n, included);
    this.selection = instance.constraints.start();
    this.oracle = oracleFor(objective, instance.n);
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
    refuseSet(this.objective, this.instance.n, [...this.selection.items, item]);
  }
}
