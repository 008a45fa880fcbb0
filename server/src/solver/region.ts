import { lazy } from '../base/lazy';
import { type Constraint, isSizeLimit, type Knapsack, type Partition } from '../engine/constraints/constraint';
import { excluding, including } from '../engine/constraints/fixed-items';
import type { SumRow } from '../engine/constraints/rows';
import { SizeLimit } from '../engine/constraints/size-limit';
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
  readonly budgets: Knapsack[];
  readonly quotas: Partition[];
  readonly others: Constraint[];

  constructor(
    readonly n: number,
    readonly constraints: readonly Constraint[],
  ) {
    const fixedAs = (arePicked: boolean): number[] => [
      ...new Set(constraints.flatMap(({ fixed }) => (fixed?.arePicked === arePicked ? fixed.items : []))),
    ];
    this.included = fixedAs(true);
    this.excluded = fixedAs(false);
    this.k = constraints.reduce((most, { sizes }) => Math.min(most, sizes?.most ?? n), n);
    this.budgets = constraints.flatMap((constraint) => constraint.asKnapsack?.() ?? []);
    this.quotas = constraints.flatMap((constraint) => constraint.asPartition?.() ?? []);
    this.others = constraints.filter((one) => !(one.fixed || isSizeLimit(one) || one.asKnapsack || one.asPartition));
  }

  /** Whether the number of picks, `include` and `exclude` are all that is limited. */
  get isSizeOnly(): boolean {
    return this.budgets.length + this.quotas.length === 0 && this.others.every((other) => other.sizes);
  }

  /** The constraints that a subset of a feasible set may miss. */
  get lowerLimits(): Constraint[] {
    return this.others.filter((constraint) => !constraint.isHereditary);
  }

  /** No feasible set is smaller. */
  readonly leastSize = lazy(() => Math.max(this.included.length, ...this.others.map((other) => other.leastSize())));

  /** The included items, then the set, and then the first candidates until there are so many. */
  filled(set: readonly number[], size = this.leastSize()): number[] {
    const all = new Set([...this.included, ...set]);
    for (const item of this.candidates()) {
      if (all.size >= size) break;
      all.add(item);
    }
    return [...all];
  }

  /** Whether every set between the included items and a feasible set is feasible. */
  get isHereditary(): boolean {
    return this.others.every((constraint) => constraint.isHereditary);
  }

  /** Whether each set that the bounds allow grows to one of `largestSize` items that they allow. */
  get isMatroid(): boolean {
    return this.budgets.length === 0 && this.quotas.length <= 1;
  }

  /** Those of a constraint's rows that are sums over the picks. */
  sumRowsOf(limit: Constraint): SumRow[] {
    const rows = limit.rows?.({ included: this.included, candidates: this.candidates() }) ?? [];
    return [...rows].filter((row) => 'items' in row);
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

const cheapestFirst = (items: Int32Array, budget: Knapsack | undefined): Int32Array =>
  budget ? items.sort((a, b) => budget.costs[a] - budget.costs[b] || a - b) : items;
