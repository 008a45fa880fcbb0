import { ExactSum } from '../exact-sum';
import { Constraint, type ConstraintTracker, type Knapsack } from './constraint';
import { type Row, rowAlong } from './rows';

/** Decimal costs are not exact in binary: 0.1 + 0.2 must fit 0.3. This allows for that, and for no more. */
export const BUDGET_ROUNDING = 1 + 2 * Number.EPSILON;

export class Budget extends Constraint implements Knapsack {
  readonly isHereditary = true;
  override readonly suitsMultipliers = true;

  constructor(
    readonly costs: Float64Array,
    readonly most: number,
  ) {
    super();
  }

  track(): ConstraintTracker {
    return new BudgetTracker(this);
  }

  override rows(): Row[] {
    return [rowAlong({ values: this.costs }, -this.most * BUDGET_ROUNDING, (cost) => -cost)];
  }

  override asKnapsack(): Knapsack {
    return this;
  }

  costOf(set: readonly number[]): number {
    const cost = new ExactSum();
    for (const item of set) cost.add(this.costs[item]);
    return cost.value;
  }

  positiveCost(item: number): number {
    return this.costs[item] + 1e-9 * (this.most || 1);
  }
}

class BudgetTracker implements ConstraintTracker {
  private readonly spent = new ExactSum();
  private readonly limit: number;

  constructor(private readonly budget: Budget) {
    this.limit = budget.most * BUDGET_ROUNDING;
  }

  get violation(): number {
    return this.spent.value <= this.limit ? 0 : this.spent.value - this.budget.most;
  }

  admits(item: number): boolean {
    const cost = this.budget.costs[item];
    const total = this.spent.value + cost;
    if (!(Math.abs(total - this.limit) <= Number.EPSILON * total)) return total <= this.limit;
    // Rounding twice could tip it, so this close it is decided as `violation` will be.
    this.spent.add(cost);
    const isMet = this.violation === 0;
    this.spent.add(-cost);
    return isMet;
  }

  usage(item: number): number {
    return this.budget.positiveCost(item);
  }

  add(item: number): void {
    this.spent.add(this.budget.costs[item]);
  }

  remove(item: number): void {
    this.spent.add(-this.budget.costs[item]);
  }
}
