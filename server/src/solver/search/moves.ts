import { countWork } from '../../base/work';
import type { Constraint } from '../../engine/constraints/constraint';
import type { Objective } from '../../engine/objective';
import { BLOCKED, NO_ITEM, type Oracle } from '../../engine/set-function';
import type { Instance } from '../problem';
import { SearchState } from '../search-state';
import { PenalizedOracle } from './penalized';

/**
 * A search state with the moves of a local search, which can take them back and can hold items still for a while.
 * Each move ends within the upper limits. The other constraints, and any `goals`, may be missed at a price.
 */
export class LocalSearchState extends SearchState {
  /** Counts the search's moves. An item may not move while it is held until a later time. */
  time = 0;
  readonly heldUntil: Float64Array;
  /** Each item moved since this was last emptied. */
  moved: number[] = [];
  private readonly costs: Float64Array | undefined;
  private readonly unguided: Oracle | undefined;

  constructor(
    instance: Instance,
    readonly random: () => number,
    goals: Constraint[] = [],
    /** What the moves follow, in place of the objective. */
    guide?: Objective,
  ) {
    const soft = [...instance.region.lowerLimits.filter(({ sizes }) => !sizes), ...goals];
    super(instance, guide ?? instance.objective, {
      wrap: (oracle) =>
        soft.length === 0
          ? oracle
          : new PenalizedOracle(
              oracle,
              soft.map((limit) => limit.penalty(instance.n, 'balanced')),
            ),
    });
    this.unguided = guide && new SearchState(instance).oracle;
    this.heldUntil = new Float64Array(instance.n);
    const [budget] = instance.region.budgets;
    this.costs = budget?.costs.map((_, item) => budget.positiveCost(item));
  }

  /** The objective's own oracle. */
  get plain(): Oracle {
    return this.unguided ?? (this.oracle instanceof PenalizedOracle ? this.oracle.plain : this.oracle);
  }

  override add(item: number): void {
    super.add(item);
    this.unguided?.add(item);
  }

  override remove(item: number): void {
    super.remove(item);
    this.unguided?.remove(item);
  }

  get isFeasible(): boolean {
    return (!(this.oracle instanceof PenalizedOracle) || this.oracle.seemsFeasible) && this.selection.isFeasible;
  }

  get isShort(): boolean {
    return this.selection.items.length < this.instance.region.leastSize();
  }

  beginMove(): void {
    this.time++;
    this.moved = [];
    if (this.oracle instanceof PenalizedOracle) this.oracle.reweigh();
  }

  below(bound: number): number {
    return Math.floor(this.random() * bound);
  }

  /** Adds the item or removes it, and holds it there for the rest of this move. */
  flip(item: number): void {
    if (this.selection.isOpen(item)) this.add(item);
    else this.remove(item);
    this.moved.push(item);
    this.heldUntil[item] = this.time + 1;
    countWork(100);
  }

  takeBack(): void {
    for (const item of this.moved.splice(0).reverse()) this.flip(item);
    this.moved = [];
  }

  /** The unheld item with the best gain, or gain for the money. Ties go to any of them. */
  bestAddition(mustFit: boolean, perCost = true): number {
    const { selection, heldUntil, time } = this;
    const { gains } = this.oracle;
    const costs = perCost ? this.costs : undefined;
    const n = gains.length;
    let best = NO_ITEM;
    let bestScore = BLOCKED;
    for (let count = 0, item = this.below(n); count < n; count++, item = item + 1 === n ? 0 : item + 1) {
      const score = costs ? gains[item] / costs[item] : gains[item];
      if (!(score > bestScore) || heldUntil[item] > time || score === Number.POSITIVE_INFINITY) continue;
      if (!(mustFit ? selection.fits(item) : selection.isOpen(item))) continue;
      best = item;
      bestScore = score;
    }
    countWork(n);
    return best;
  }

  /** The unheld pick that loses the least, among those whose leaving mends what the set breaks. */
  cheapestRemoval(): number {
    const { selection, heldUntil, time, oracle } = this;
    const { items, exceeded } = selection;
    let best = NO_ITEM;
    let bestScore = Number.POSITIVE_INFINITY;
    for (
      let count = 0, at = this.below(items.length);
      count < items.length;
      count++, at = at + 1 === items.length ? 0 : at + 1
    ) {
      const item = items[at];
      if (heldUntil[item] > time || !selection.isRemovable(item)) continue;
      const usage = exceeded ? exceeded.usage(item) : 1;
      if (usage === 0) continue;
      const score = oracle.loss(item) / usage;
      if (!(score < bestScore)) continue;
      best = item;
      bestScore = score;
    }
    countWork(4 * items.length);
    return best;
  }

  /** Starts a move: adds the item, and removes others until the set is within its limits. If that fails, nothing changes. */
  forceIn(item: number): void {
    this.flip(item);
    while (this.selection.exceeded) {
      const leaving = this.cheapestRemoval();
      if (leaving === NO_ITEM) break;
      this.flip(leaving);
    }
    if (this.selection.exceeded) this.takeBack();
  }

  /** Adds items while one fits, and either gains or is needed to make up the least size. */
  fill(): void {
    const largestSize = this.instance.region.largestSize();
    const perCost = this.random() < 0.7;
    while (this.selection.items.length < largestSize) {
      const item = this.bestAddition(true, perCost);
      if (item === NO_ITEM || (this.oracle.gains[item] <= 0 && !this.isShort)) return;
      this.flip(item);
    }
  }

  /** Moves to as much of `set` as fits. */
  goTo(set: readonly number[]): void {
    const wanted = new Set(set);
    for (const item of [...this.selection.items])
      if (!wanted.has(item) && this.selection.isRemovable(item)) this.remove(item);
    for (const item of set) if (this.selection.fits(item) && this.canAdd(item)) this.add(item);
    // An item that is in no feasible set stays out for good.
    this.heldUntil.fill(Number.POSITIVE_INFINITY);
    for (const item of this.instance.region.candidates()) this.heldUntil[item] = 0;
    this.moved = [];
  }

  canAdd(item: number): boolean {
    const { oracle } = this;
    if (!this.selection.isOpen(item)) return false;
    return oracle instanceof PenalizedOracle ? !oracle.isBlocked(item) : oracle.gains[item] !== BLOCKED;
  }
}
