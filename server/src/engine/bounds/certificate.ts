import { unlessFault } from '../../base/diagnostic';
import { lazy, memoized } from '../../base/lazy';
import { oracleFor } from '../compose';
import { constantOf, isLinear, isWhole, linearForm, type Objective, operate, valueOn } from '../objective';
import { NO_ITEM, type Oracle, ROUNDING } from '../set-function';
import type { Position, Task } from '../task';

const UNBOUNDED = Number.POSITIVE_INFINITY;
/** Up to here, f(E) is cheap for every function. */
const MOST_ITEMS_TO_EVALUATE = 200;
/** A gap this small, as a share of what the picks add, is rounding. */
const CLOSED_GAP = 1e-11;

/** A sum of terms that together measure `magnitude`, raised by what rounding may have taken from it. */
export const allowed = (bound: number, magnitude = Math.abs(bound)): number =>
  Number.isNaN(bound) ? UNBOUNDED : bound + ROUNDING * magnitude;

/** The lowest proven limit on the optimum so far. */
export class Certificate {
  /** Limits on parts of the objective, from Solve's relaxations. */
  private readonly tuned = new Map<Objective, number>();
  private fromGains = UNBOUNDED;
  private readonly outside: () => Float64Array;

  constructor(private readonly task: Task) {
    this.outside = lazy(() => new Float64Array(task.universe.count));
  }

  private readonly isWhole = lazy(() => isWhole(this.task.objective, this.task.universe.count));

  /** Infinity if there is none. */
  get upperBound(): number {
    const bound = Math.min(this.fromGains, this.boundOn(this.task.objective));
    return Math.abs(bound) < 2 ** 52 && this.isWhole() ? Math.floor(bound) : bound;
  }

  private readonly valueOfNothing = lazy(() => valueOn(this.task.objective, this.task.universe, []));

  /** Whether no feasible set is worth more than `value`. */
  proves(value: number): boolean {
    const slack = this.isWhole() ? 0 : CLOSED_GAP * Math.min(Math.abs(value - this.valueOfNothing()), Math.abs(value));
    return this.task.constraints.room === 0 || this.upperBound <= value + slack;
  }

  tighten(node: Objective, bound: number): void {
    if (bound < (this.tuned.get(node) ?? UNBOUNDED)) this.tuned.set(node, bound);
  }

  /** OPT ≤ f(S ∪ OPT) ≤ f(S) + top(gains at S) / γ, at any S for a monotone f, and at the start for a submodular one. */
  observe({ selection, oracle }: Position): void {
    const { constraints, universe, objective, proven } = this.task;
    const { monotone, submodular, ratio } = proven(objective);
    const size = selection.items.length;
    const free = size - constraints.included.length;
    const others = Math.min(constraints.room, universe.count - size);
    const gamma = submodular && (monotone || free === 0) ? 1 : monotone ? (ratio?.(size, Math.max(1, others)) ?? 0) : 0;
    // Under a budget or quota, top sorts the items: too slow for every step of a large problem.
    const { budget, quota } = constraints.conditions;
    if (gamma <= 0 || ((budget || quota) && universe.count > 5000 && (free & (free - 1)) !== 0)) return;
    const gains = this.outside();
    gains.set(oracle.gains);
    for (const item of selection.items) gains[item] = 0;
    this.fromGains = Math.min(this.fromGains, this.boundFromGains(oracle, gains, gamma));
  }

  /** A limit on any part of the objective, over the feasible sets. */
  boundOn(root: Objective): number {
    const boundOn: (node: Objective) => number = memoized((node) =>
      Math.min(this.ownBound(node), this.tuned.get(node) ?? UNBOUNDED, allowed(this.fromParts(node, boundOn))),
    );
    return boundOn(root);
  }

  private boundFromGains(oracle: Oracle, gains: Float64Array, gamma: number): number {
    const { constraints } = this.task;
    const { total, items } = constraints.top(gains);
    const tolerance = items.reduce((most, item) => Math.max(most, oracle.tolerance(item)), oracle.tolerance(NO_ITEM));
    // Rounding is far smaller than the tolerance that decides ties, so one tolerance covers the whole sum.
    const rise = (total + tolerance * (1 + constraints.room / 100) + constraints.largestSize() * oracle.error) / gamma;
    return allowed(oracle.value + rise, Math.abs(oracle.value) + Math.abs(rise));
  }

  private readonly ownBound = memoized((node: Objective): number => {
    const { universe, constraints, proven } = this.task;
    const { monotone, submodular } = proven(node);
    const bounds = [UNBOUNDED];
    if (node.kind === 'atom')
      bounds.push(allowed(node.load(universe.count).ceiling?.(constraints.largestSize()) ?? UNBOUNDED));
    if (submodular && (node.kind === 'atom' || isLinear(node))) {
      const oracle = oracleFor(node, universe.count);
      bounds.push(this.boundFromGains(oracle, oracle.gains, 1));
    }
    if (monotone && (universe.count <= MOST_ITEMS_TO_EVALUATE || constraints.room === constraints.candidateCount())) {
      bounds.push(allowed(this.valueOfEverything(node)));
    }
    return Math.min(...bounds);
  });

  private valueOfEverything(node: Objective): number {
    const { universe, constraints } = this.task;
    // All items together may overflow where no feasible set does.
    return (
      unlessFault(() => valueOn(node, universe, [...constraints.included, ...constraints.candidates()])) ?? UNBOUNDED
    );
  }

  private fromParts(node: Objective, boundOn: (part: Objective) => number): number {
    const { proven } = this.task;
    if (node.kind === 'atom') return UNBOUNDED;
    if (node.kind === 'constant' || isLinear(node)) {
      const { constant, terms } = linearForm(node);
      const parts = terms.map(([term, factor]) => this.boundOnMultiple(term, factor, boundOn));
      return allowed(
        parts.reduce((sum, part) => sum + part, constant),
        parts.reduce((sum, part) => sum + Math.abs(part), 0),
      );
    }
    const [left, right = left] = node.operands;
    const image = (): number => operate(node.operator, boundOn(left), boundOn(right));
    if (node.operator === '*') return proven(left).nonnegative && proven(right).nonnegative ? image() : UNBOUNDED;
    if (node.operator === '^') return proven(left).nonnegative && (constantOf(right) ?? 0) > 0 ? image() : UNBOUNDED;
    if (node.operator !== '/') return image();
    if (!proven(right).isSize || !proven(left).nonnegative) return UNBOUNDED;
    return proven(left).submodular ? this.bestSingle(left) : boundOn(left);
  }

  boundOnMultiple(term: Objective, factor: number, boundOn = (part: Objective): number => this.boundOn(part)): number {
    if (factor > 0) return factor * boundOn(term);
    return this.task.proven(term).nonnegative ? 0 : UNBOUNDED;
  }

  /** A non-negative submodular f is at most the sum of its items' own values, so f / size is at most the largest. */
  private readonly bestSingle = memoized((node: Objective): number => {
    const { universe, constraints } = this.task;
    const oracle = oracleFor(node, universe.count);
    const items = [...constraints.included, ...constraints.candidates()];
    const largest = items.reduce((most, item) => Math.max(most, oracle.gains[item] + oracle.tolerance(item)), 0);
    return oracle.value + largest + oracle.error;
  });
}
