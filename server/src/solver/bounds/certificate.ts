import { unlessFault } from '../../base/diagnostic';
import { lazy, memoized } from '../../base/lazy';
import { countWork } from '../../base/work';
import { oracleFor } from '../../engine/compose';
import {
  constantOf,
  isLinear,
  isWhole,
  linearForm,
  type Objective,
  operate,
  prefixesOf,
  valueOn,
} from '../../engine/objective';
import { isSignificant, NEGLIGIBLE_ERROR, withAllowance } from '../../engine/rounding';
import type { Oracle } from '../../engine/set-function';
import { planFor } from '../../theory/guarantee';
import type { Method } from '../../theory/method';
import { leastOver } from '../../theory/ratio';
import type { Picks } from '../greedy/algorithms';
import type { Instance } from '../problem';
import { wholeTransportOf } from '../problem';
import type { SearchState } from '../search-state';
import { shapeOf } from '../shape';
import { maximizeLinear } from './linear';

const UNBOUNDED = Number.POSITIVE_INFINITY;
/** Up to here, f(E) is cheap for every function. */
const MOST_ITEMS_TO_EVALUATE = 200;

/** By how much of its value a set may differ from a bound from HiGHS, and be called optimal. */
export const HIGHS_GAP = 9e-7;

/** By how much a set may beat an answer of this value that is still called optimal: a share of what its picks add. */
export function negligibleGap({ objective, n }: Instance): (value: number) => number {
  const valueOfNothing = lazy(() => unlessFault(() => valueOn(objective, n, [])) ?? 0);
  return (value) =>
    Number.isFinite(value) ? NEGLIGIBLE_ERROR * Math.min(Math.abs(value - valueOfNothing()), Math.abs(value)) : 0;
}

/** Fills in the most that each item can gain. */
export function mostGains(oracle: Oracle, most: Float64Array): Float64Array {
  const { gains } = oracle;
  for (let item = 0; item < most.length; item++) {
    const gain = gains[item] + oracle.error(item);
    most[item] = Number.isNaN(gain) ? UNBOUNDED : gain;
  }
  countWork(4 * most.length);
  return most;
}

/** The lowest proven limit on the optimum so far. */
export class Certificate {
  /** Limits on parts of the objective, from Solve's relaxations. */
  private readonly tuned = new Map<Objective, number>();
  private fromGains = UNBOUNDED;
  /** The lowest limit that HiGHS has given, unless a set has refuted one. */
  private claimed = UNBOUNDED;
  isClaimRefuted = false;
  private readonly scratch: () => Float64Array;
  private readonly gapOf: (value: number) => number;

  constructor(private readonly instance: Instance) {
    this.scratch = lazy(() => new Float64Array(instance.n));
    this.gapOf = negligibleGap(instance);
  }

  private readonly isWhole = lazy(() => isWhole(this.instance.objective, this.instance.n));

  /** Infinity if there is none. */
  get upperBound(): number {
    const bound = Math.min(this.fromGains, this.claimed, this.boundOn(this.instance.objective));
    return Math.abs(bound) < 2 ** 52 && this.isWhole() ? Math.floor(bound) : bound;
  }

  /** Whether no feasible set is worth more than `value`. */
  proves(value: number): boolean {
    const slack = this.isWhole() ? 0 : this.gapOf(value);
    const { region } = this.instance;
    if (region.freePicks === 0 && !wholeTransportOf(this.instance))
      return value > Number.NEGATIVE_INFINITY || !region.contains(region.included);
    return this.upperBound <= value + slack;
  }

  tighten(node: Objective, bound: number): void {
    if (bound < (this.tuned.get(node) ?? UNBOUNDED)) this.tuned.set(node, bound);
  }

  /** Takes HiGHS's word that no feasible set is worth more. With −∞, it says that there is none. */
  claim(bound: number): void {
    if (!this.isClaimRefuted && bound < this.claimed) this.claimed = bound;
  }

  /** A feasible set that is worth more than HiGHS allowed shows that it has gone wrong. Nothing of its then counts. */
  testClaim(value: number): void {
    if (!(value - HIGHS_GAP * Math.abs(value) > this.claimed)) return;
    this.isClaimRefuted = true;
    this.claimed = UNBOUNDED;
  }

  /** What a run has shown, by itself and by the theorem for its algorithm, if that holds on every run. */
  noteRun(method: Method, { upperBound = UNBOUNDED }: Picks, value: number): void {
    const { instance } = this;
    const { objective, proven, sense } = instance;
    this.tighten(objective, upperBound);
    if ((method.name !== 'farthest_first' && method.name !== 'cover_greedy') || !Number.isFinite(value)) return;
    const [guarantee] = planFor(proven(objective), shapeOf(instance, false), proven).guarantees;
    if (guarantee?.method.name !== method.name) return;
    this.tighten(objective, withAllowance(sense === 'maximize' ? value / guarantee.ratio : value * guarantee.ratio));
  }

  /** OPT ≤ f(S ∪ OPT) ≤ f(S) + maximizeLinear(gains at S) / γ, at any S for a monotone f, and at the start for a submodular one. */
  observe({ selection, oracle }: SearchState): void {
    const { region, n, objective, proven } = this.instance;
    const {
      monotone,
      modular,
      submodular,
      ratios: [ratio],
    } = proven(objective);
    const size = selection.items.length;
    const free = size - region.included.length;
    // Gains that never fall give no later set a lower bound than the first.
    if (modular && free > 0) return;
    const others = Math.min(region.freePicks, n - size);
    const gamma =
      submodular && (monotone || free === 0) ? 1 : monotone && ratio ? leastOver(ratio, () => others)(size) : 0;
    // Under a budget or quota, the maximum sorts the items: too slow for every step of a large problem.
    if (gamma <= 0 || (!region.isSizeOnly && n > 5000 && (free & (free - 1)) !== 0)) return;
    this.fromGains = Math.min(this.fromGains, this.boundFromGains(oracle, selection.items, gamma, this.fromGains));
  }

  /** A limit on any part of the objective, over the feasible sets. */
  boundOn(root: Objective): number {
    const boundOn: (node: Objective) => number = memoized((node) => {
      const fromParts = withAllowance(this.fromParts(node, boundOn));
      const bound = Math.min(this.ownBound(node), this.tuned.get(node) ?? UNBOUNDED, fromParts);
      return this.mayEverythingBeBelow(node, bound) ? Math.min(bound, this.valueOfEverything(node)) : bound;
    });
    return boundOn(root);
  }

  private boundFromGains(oracle: Oracle, picked: readonly number[], gamma: number, known = UNBOUNDED): number {
    const { region } = this.instance;
    const maximumOf = (gains: Float64Array): number => {
      for (const item of picked) gains[item] = 0;
      return maximizeLinear(region, gains).total;
    };
    const gains = this.scratch();
    gains.set(oracle.gains);
    const [estimate, error] = [maximumOf(gains), region.largestSize() * oracle.largestError];
    if (oracle.value + estimate / gamma > known) return known;
    // Taking the largest error for every item is quicker, but one item that is in no good set could spoil the bound.
    const isRough = isSignificant(10 * error, Math.abs(oracle.value) + Math.abs(estimate));
    const rise = (isRough ? maximumOf(mostGains(oracle, gains)) : estimate + error) / gamma;
    return oracle.value + oracle.valueError + withAllowance(rise, Math.abs(oracle.value) + Math.abs(rise));
  }

  private readonly ownBound = memoized((node: Objective): number => {
    const { n, region, proven } = this.instance;
    const bounds = [UNBOUNDED];
    if (node.kind === 'atom') {
      const setFunction = node.load(n);
      const ceiling = setFunction.ceiling?.(region.largestSize()) ?? UNBOUNDED;
      // A least distance is no sum, and so loses nothing to rounding.
      bounds.push(setFunction.structure?.kind === 'spacing' ? ceiling : withAllowance(ceiling));
    }
    if (proven(node).submodular && (node.kind === 'atom' || isLinear(node))) {
      bounds.push(this.boundFromGains(oracleFor(node, n), [], 1));
    }
    return Math.min(...bounds);
  });

  /** A monotone function is at most its value on all the items. A few of them often show that to be no help. */
  private mayEverythingBeBelow(node: Objective, bound: number): boolean {
    const { n, region, proven } = this.instance;
    if (!proven(node).monotone || (n > MOST_ITEMS_TO_EVALUATE && region.freePicks !== region.candidateCount()))
      return false;
    return 6 * region.largestSize() > n || !(this.valueOfFew(node) > bound);
  }

  private readonly valueOfFew = memoized((node: Objective): number => {
    const { n, region } = this.instance;
    return (
      unlessFault(() => valueOn(node, n, [...region.candidates().slice(0, 3 * region.largestSize())])) ?? -UNBOUNDED
    );
  });

  private readonly valueOfEverything = memoized((node: Objective): number => {
    const { n, region } = this.instance;
    // All items together may overflow where no feasible set does.
    const all = [...region.included, ...region.candidates()];
    const prefixes = unlessFault(() => prefixesOf(node, n, all, all.length));
    return prefixes ? withAllowance(prefixes.values[all.length], prefixes.magnitudes[all.length]) : UNBOUNDED;
  });

  private fromParts(node: Objective, boundOn: (part: Objective) => number): number {
    const { proven } = this.instance;
    if (node.kind === 'atom') return UNBOUNDED;
    if (node.kind === 'constant' || isLinear(node)) {
      const { constant, terms } = linearForm(node);
      const parts = terms.map(([term, factor]) => this.boundOnMultiple(term, factor, boundOn));
      return withAllowance(
        parts.reduce((sum, part) => sum + part, constant),
        parts.reduce((sum, part) => sum + Math.abs(part), Math.abs(constant)),
      );
    }
    const [left, right = left] = node.operands;
    const image = (): number => operate(node.operator, boundOn(left), constantOf(right) ?? boundOn(right));
    if (node.operator === '*') return proven(left).nonnegative && proven(right).nonnegative ? image() : UNBOUNDED;
    if (node.operator === '^') return proven(left).nonnegative && (constantOf(right) ?? 0) > 0 ? image() : UNBOUNDED;
    if (node.operator !== '/') return image();
    if (!proven(right).isSize || !proven(left).nonnegative) return UNBOUNDED;
    // The divisor is a positive multiple of the size, and so least on a single item.
    return (proven(left).submodular ? this.bestSingle(left) : boundOn(left)) / valueOn(right, this.instance.n, [0]);
  }

  boundOnMultiple(term: Objective, factor: number, boundOn = (part: Objective): number => this.boundOn(part)): number {
    if (factor > 0) return factor * boundOn(term);
    return this.instance.proven(term).nonnegative ? 0 : UNBOUNDED;
  }

  /** A non-negative submodular f is at most the sum of its items' own values, so f / size is at most the largest. */
  private readonly bestSingle = memoized((node: Objective): number => {
    const { n, region } = this.instance;
    const oracle = oracleFor(node, n);
    const items = [...region.included, ...region.candidates()];
    const largest = items.reduce((most, item) => Math.max(most, oracle.gains[item] + oracle.error(item)), 0);
    return oracle.value + oracle.valueError + largest;
  });
}
