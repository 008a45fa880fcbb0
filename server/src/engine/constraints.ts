import { lazy } from '../base/lazy';
import { countWork } from '../base/work';
import { ExactSum } from './exact-sum';
import { BestOf } from './heap';
import { withAllowance } from './rounding';
import type { Choice } from './set-function';

export interface Conditions {
  n: number;
  k: number;
  include?: readonly number[];
  exclude?: readonly number[];
  budget?: { costs: Float64Array; most: number };
  /** `groups[j]` numbers item j's group from 0. */
  quota?: { groups: Int32Array; groupCount: number; most: number };
}

/** Decimal costs are not exact in binary: 0.1 + 0.2 must fit 0.3. This allows for that, and for no more. */
const BUDGET_ROUNDING = 1 + 2 * Number.EPSILON;

const [FREE, PICKED, BARRED] = [0, 1, 2];

/** A set that changes. What may still be added to it is decided here, and nowhere else. */
export class Selection {
  readonly items: number[] = [];
  private readonly state: Uint8Array;
  private readonly money = new ExactSum();
  private readonly taken: Int32Array;
  private overfullGroups = 0;

  /** Starts with the included items. */
  constructor(private readonly conditions: Conditions) {
    this.state = new Uint8Array(conditions.n);
    this.taken = new Int32Array(conditions.quota?.groupCount ?? 0);
    for (const item of conditions.exclude ?? []) this.state[item] = BARRED;
    for (const item of conditions.include ?? []) {
      this.add(item);
      this.state[item] = BARRED;
    }
  }

  get spent(): number {
    return this.money.value;
  }

  /** Neither picked nor excluded. */
  isOpen(item: number): boolean {
    return this.state[item] === FREE;
  }

  /** Picked, and not by `include`. */
  isRemovable(item: number): boolean {
    return this.state[item] === PICKED;
  }

  fits(item: number): boolean {
    const { k, budget, quota } = this.conditions;
    if (this.state[item] !== FREE || this.items.length >= k) return false;
    if (quota && this.taken[quota.groups[item]] >= quota.most) return false;
    return this.affords(budget ? budget.costs[item] : 0);
  }

  affords(cost: number): boolean {
    const { budget } = this.conditions;
    return !budget || this.money.value + cost <= budget.most * BUDGET_ROUNDING;
  }

  /** The condition that the set breaks, if any. */
  get broken(): 'quota' | 'k' | 'budget' | undefined {
    if (this.overfullGroups > 0) return 'quota';
    if (this.items.length > this.conditions.k) return 'k';
    return this.affords(0) ? undefined : 'budget';
  }

  isInOverfullGroup(item: number): boolean {
    const { quota } = this.conditions;
    return quota !== undefined && this.taken[quota.groups[item]] > quota.most;
  }

  /** Takes the item whether or not it fits. */
  add(item: number): void {
    const { budget, quota } = this.conditions;
    this.items.push(item);
    this.state[item] = PICKED;
    if (budget) this.money.add(budget.costs[item]);
    if (quota && ++this.taken[quota.groups[item]] === quota.most + 1) this.overfullGroups++;
  }

  remove(item: number): void {
    const { budget, quota } = this.conditions;
    this.items.splice(this.items.lastIndexOf(item), 1);
    this.state[item] = FREE;
    if (budget) this.money.add(-budget.costs[item]);
    if (quota && this.taken[quota.groups[item]]-- === quota.most + 1) this.overfullGroups--;
  }
}

/** The best that a linear function reaches, with its allowance for rounding, and where. */
export interface Top extends Choice {
  total: number;
}

/** The feasible sets of a problem. */
export class Constraints {
  readonly included: readonly number[];

  constructor(readonly conditions: Conditions) {
    this.included = conditions.include ?? [];
  }

  start(): Selection {
    return new Selection(this.conditions);
  }

  /** Marks the items that are in some feasible set without being included. */
  private readonly isCandidate = lazy(() => {
    const selection = this.start();
    const flags = new Uint8Array(this.conditions.n);
    for (let item = 0; item < flags.length; item++) if (selection.fits(item)) flags[item] = 1;
    return flags;
  });

  readonly candidateCount = lazy(() => {
    const { n, k, exclude = [], budget, quota } = this.conditions;
    if (budget || quota) return this.candidates().length;
    return this.included.length < k ? n - this.included.length - exclude.length : 0;
  });

  /** The candidates, cheapest first. */
  readonly candidates = lazy(() => {
    const costs = this.conditions.budget?.costs;
    const isCandidate = this.isCandidate();
    const items = new Int32Array(isCandidate.length).map((_, item) => item).filter((item) => isCandidate[item]);
    return costs ? items.sort((a, b) => costs[a] - costs[b] || a - b) : items;
  });

  /** The size of the largest feasible set: taking the cheapest items that fit reaches it. */
  readonly largestSize = lazy(() => {
    const { k, budget, quota } = this.conditions;
    if (!budget && !quota) return Math.min(k, this.included.length + this.candidateCount());
    const selection = this.start();
    for (const item of this.candidates()) if (selection.fits(item)) selection.add(item);
    return selection.items.length;
  });

  /** The most items that can join the included ones. */
  get room(): number {
    return this.largestSize() - this.included.length;
  }

  /**
   * At least the largest sum of `values` over a feasible set. `isFull` asks for a set of the largest size, whatever
   * its values' signs, which only makes sense without a budget.
   */
  top(values: Float64Array, isFull = false): Top {
    const floor = isFull ? Number.NEGATIVE_INFINITY : 0;
    const counted = this.conditions.quota ? this.topUnderQuota(values, floor) : this.topOfSize(values, floor);
    const choices = [
      { items: counted, shares: counted.map(() => 1) },
      ...(this.conditions.budget ? [this.knapsack(values)] : []),
    ];
    const tops = choices.map((choice): Top => {
      const items = [...this.included, ...choice.items];
      const shares = [...this.included.map(() => 1), ...choice.shares];
      return {
        items,
        shares,
        total: items.reduce((sum, item, at) => sum + withAllowance(shares[at] * values[item]), 0),
      };
    });
    countWork(2 * values.length);
    return tops.reduce((lower, other) => (other.total < lower.total ? other : lower));
  }

  private topOfSize(values: Float64Array, floor: number): number[] {
    const isCandidate = this.isCandidate();
    const best = new BestOf(this.room, floor);
    if (this.room > 0) best.scan(values, (item) => isCandidate[item] === 1 && !Number.isNaN(values[item]));
    return best.kept();
  }

  private bestFirst(scores: Float64Array, floor: number): Int32Array {
    const items = this.candidates().filter((item) => scores[item] > floor);
    countWork(30 * items.length);
    return items.sort((a, b) => scores[b] - scores[a] || a - b);
  }

  /** Quotas and k make a matroid, so the greedy choice is the best. */
  private topUnderQuota(values: Float64Array, floor: number): number[] {
    const selection = new Selection({ ...this.conditions, k: this.largestSize(), budget: undefined });
    for (const item of this.bestFirst(values, floor)) if (selection.fits(item)) selection.add(item);
    return selection.items.slice(this.included.length);
  }

  /** The budget alone, where an item may be bought in part. */
  private knapsack(values: Float64Array): Choice {
    const { costs, most } = this.conditions.budget as NonNullable<Conditions['budget']>;
    const choice: Choice = { items: [], shares: [] };
    // No less than `affords` allows, however that rounds.
    const left = new ExactSum();
    left.add(most * BUDGET_ROUNDING ** 2);
    for (const item of this.included) left.add(-costs[item]);
    for (const item of this.bestFirst(
      values.map((value, at) => value / costs[at]),
      0,
    )) {
      const share = costs[item] === 0 ? 1 : Math.min(1, left.value / costs[item]);
      if (share <= 0) break;
      choice.items.push(item);
      choice.shares.push(share);
      left.add(-costs[item]);
    }
    return choice;
  }
}
