import { oracleFor } from '../engine/compose';
import { type Objective, refuseSet, valueOn } from '../engine/objective';
import type { Gains, Oracle } from '../engine/set-function';
import { demandOn } from './demand';
import type { Instance } from './problem';
import type { Selection } from './selection';

export interface StateOptions {
  wrap?(oracle: Oracle): Oracle;
  /** The set will only grow, by items that fit and that `ranking.ts` chooses. */
  isGreedy?: boolean;
}

/** A selection with an oracle that follows it. It starts at the included items. */
export class SearchState {
  readonly selection: Selection;
  readonly oracle: Oracle;

  constructor(
    readonly instance: Instance,
    readonly objective: Objective = instance.objective,
    { wrap = (oracle) => oracle, isGreedy = false }: StateOptions = {},
  ) {
    const { included } = instance.region;
    valueOn(objective, instance.n, included);
    this.selection = instance.region.start();
    this.oracle = wrap(
      oracleFor(objective, instance.n, (atom) => demandOn(atom, objective, instance, this.selection, isGreedy)),
    );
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
