import { lazy } from '../base/lazy';
import { Budget } from '../engine/constraints/budget';
import type { Constraint } from '../engine/constraints/constraint';
import { excluding, FixedItems, including } from '../engine/constraints/fixed-items';
import { Quota } from '../engine/constraints/quota';
import { SizeLimit } from '../engine/constraints/size-limit';
import { SizeFloor } from '../engine/constraints/total-floor';
import { Selection } from './selection';

/**
 * The sets that a problem's constraints allow, with the structure that algorithms and bounds can use. A constraint of
 * another kind is kept by every algorithm. A bound may leave it out, which only loosens the bound.
 */
export class FeasibleRegion {
  readonly included: readonly number[];
  readonly excluded: readonly number[];
  /** The least limit on the number of picks, and at most n. */
  readonly k: number;
  readonly budgets: Budget[];
  readonly quotas: Quota[];
  readonly others: Constraint[];

  constructor(
    readonly n: number,
    readonly constraints: readonly Constraint[],
  ) {
    const fixed = constraints.filter((constraint) => constraint instanceof FixedItems);
    const sizes = constraints.filter((constraint) => constraint instanceof SizeLimit);
    [this.included, this.excluded] = [true, false].map((arePicked) => [
      ...new Set(fixed.flatMap((constraint) => (constraint.arePicked === arePicked ? constraint.items : []))),
    ]);
    this.k = Math.min(n, ...sizes.map(({ most }) => most));
    this.budgets = constraints.filter((constraint) => constraint instanceof Budget);
    this.quotas = constraints.filter((constraint) => constraint instanceof Quota);
    const known = new Set<Constraint>([...fixed, ...sizes, ...this.budgets, ...this.quotas]);
    this.others = constraints.filter((constraint) => !known.has(constraint));
  }

  /** Whether the number of picks, `include` and `exclude` are all that is limited. */
  get isSizeOnly(): boolean {
    return this.budgets.length + this.quotas.length === 0 && this.others.every((other) => other instanceof SizeFloor);
  }

  /** The constraints that a subset of a feasible set may miss. */
  get lowerLimits(): Constraint[] {
    return this.others.filter((constraint) => !constraint.isHereditary);
  }

  /** No feasible set is smaller. */
  readonly leastSize = lazy(() => Math.max(this.included.length, ...this.others.map((other) => other.leastSize())));

  /** Whether every set between the included items and a feasible set is feasible. */
  get isHereditary(): boolean {
    return this.others.every((constraint) => constraint.isHereditary);
  }

  /** Whether each set that the bounds allow grows to one of `largestSize` items that they allow. */
  get isMatroid(): boolean {
    return this.budgets.length === 0 && this.quotas.length <= 1;
  }

  /** Asks each constraint afresh. */
  contains(set: readonly number[]): boolean {
    return new Set(set).size === set.length && this.constraints.every((constraint) => constraint.isMetBy(set));
  }

  /** The included items, under these limits: by default, all. A set that is over several mends the narrowest first. */
  start(limits: Constraint[] = [...this.quotas, new SizeLimit(this.k), ...this.budgets, ...this.others]): Selection {
    return new Selection(this.n, [including(this.included), excluding(this.excluded), ...limits]);
  }

  /** Marks the items that may be in a feasible set, and are not included. */
  readonly isCandidate = lazy(() => {
    const selection = this.start();
    const flags = new Uint8Array(this.n);
    for (let item = 0; item < flags.length; item++) if (selection.fits(item)) flags[item] = 1;
    return flags;
  });

  readonly candidateCount = lazy(() => {
    if (!this.isSizeOnly) return this.candidates().length;
    return this.included.length < this.k ? this.n - new Set([...this.included, ...this.excluded]).size : 0;
  });

  /** The candidates, cheapest first under the first budget. */
  readonly candidates = lazy(() => {
    const isCandidate = this.isCandidate();
    const items = new Int32Array(this.n).map((_, item) => item).filter((item) => isCandidate[item]);
    return cheapestFirst(items, this.budgets[0]);
  });

  /** No feasible set is larger. Under one budget and one quota, taking the cheapest items that fit is the best. */
  readonly largestSize = lazy(() => {
    const bySize = Math.max(this.included.length, Math.min(this.k, this.included.length + this.candidateCount()));
    if (this.budgets.length + this.quotas.length === 0) return bySize;
    const orNone = <T>(all: T[]): (T | undefined)[] => (all.length > 0 ? all : [undefined]);
    const sizes = orNone(this.budgets).flatMap((budget, at) => {
      const items = at === 0 ? this.candidates() : cheapestFirst(this.candidates().slice(), budget);
      return orNone(this.quotas).map((quota) => {
        const selection = this.start([budget ?? [], quota ?? []].flat());
        for (const item of items) if (selection.fits(item)) selection.add(item);
        return selection.items.length;
      });
    });
    return Math.min(bySize, ...sizes);
  });

  /** The most items that can join the included ones. */
  get freePicks(): number {
    return this.largestSize() - this.included.length;
  }
}

const cheapestFirst = (items: Int32Array, budget: Budget | undefined): Int32Array =>
  budget ? items.sort((a, b) => budget.costs[a] - budget.costs[b] || a - b) : items;
