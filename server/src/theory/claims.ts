import { isWhole } from '../engine/objective';
import { LAST_DIGITS } from '../engine/rounding';
import type { Facts, Formula } from './facts';
import type { OwnRatio } from './ratio';
import { dominates, leastOver, ratioAt } from './ratio';

export const PROPERTIES = {
  monotone: { takesGamma: false, meaning: 'Adding an item never lowers the value.' },
  nonnegative: { takesGamma: false, meaning: 'No set has a value below 0.' },
  submodular: {
    takesGamma: false,
    meaning: 'Diminishing returns: items together gain no more than the sum of their own gains.',
  },
  proportionally_submodular: {
    takesGamma: false,
    meaning: '|A| f(B) + |B| f(A) ≥ |A ∩ B| f(A ∪ B) + |A ∪ B| f(A ∩ B), for all A and B.',
  },
  weakly_submodular: {
    takesGamma: true,
    meaning: "Items' own gains sum to at least γ times their gain together, or 1/γ times if that is a loss.",
  },
  pseudo_submodular: {
    takesGamma: true,
    meaning: "Items' own gains sum to at least γ times their gain together, whatever its sign.",
  },
  local_ratio: {
    takesGamma: false,
    meaning:
      'Added to any a items, the own gains of b others sum to at least γ(a, b) times their gain together. Write γ(a, b) in brackets, or leave them out to have it measured.',
  },
} as const;

export type PropertyName = keyof typeof PROPERTIES;

export interface Claim {
  formula: Formula;
  property: PropertyName;
  /** 1 for a property that takes none. */
  gamma: number;
  /** Of `local_ratio`. One that is to be measured has none until it is. */
  ratio?: OwnRatio;
}

export function followsFrom(facts: Facts, { property, gamma, ratio: claimed }: Claim, n: number): boolean {
  const hasRatio =
    facts.monotone === true && facts.ratios.some((ratio) => leastOver(ratio, (a) => n - a)(0, n) >= gamma);
  switch (property) {
    // Where items may lose together, a lower ratio claims more.
    case 'local_ratio':
      return (
        !!claimed &&
        facts.ratios.some((ratio) => dominates(ratio, claimed) && (facts.monotone || dominates(claimed, ratio)))
      );
    case 'weakly_submodular':
      return facts.submodular === true || hasRatio || (facts.weak ?? 0) >= gamma;
    case 'pseudo_submodular':
      return hasRatio || (gamma === 1 && facts.submodular === true);
    case 'proportionally_submodular':
      return facts.proportional === true;
    default:
      return facts[property] === true;
  }
}

/** One instance of a property's inequality, `left` ≥ `right`. */
export interface Comparison {
  left: number;
  right: number;
  /** For the properties about gains: Σ_{e∈B} f_A(e) is `left`, and this is f_A(B). */
  jointGain?: number;
  /** What rounding may have done to the two sides. Only the sets in the inequality have a say in it. */
  allowance: number;
}

export interface Counterexample extends Comparison {
  A: number[];
  B: number[];
}

export const isAboutGains = (property: PropertyName): boolean =>
  property === 'submodular' || property === 'local_ratio' || PROPERTIES[property].takesGamma;

/** The right side of Definition 1.1, or of a local ratio's for sets of a and b items. */
export function neededGains({ property, gamma, ratio }: Claim, jointGain: number, a: number, b: number): number {
  if (ratio) return ratioAt(ratio, a, b) * jointGain;
  return property === 'weakly_submodular' ? Math.min(gamma * jointGain, jointGain / gamma) : gamma * jointGain;
}

/** The largest γ for which a failed comparison of gains would hold, or 0 if no lower γ mends it. */
export function mendingGamma(property: PropertyName, ownGains: number, jointGain: number): number {
  if (jointGain > 0) return Math.max(0, ownGains / jointGain);
  return property === 'pseudo_submodular' || property === 'local_ratio' ? 0 : jointGain / ownGains;
}

/** A set's value, and how far rounding may have moved it. */
export interface Valued {
  value: number;
  error: number;
}

/** The error of a value, as a share of its terms' magnitude. Whole numbers have none, while they are exact. */
export function errorAt(formula: Formula, n: number, share: number): (magnitude: number) => number {
  const isExact = isWhole(formula, n);
  return (magnitude) => (isExact && magnitude <= Number.MAX_SAFE_INTEGER ? 0 : share * magnitude);
}

export const fails = ({ left, right, allowance }: Comparison): boolean => left < right - allowance;

function weighted(terms: [factor: number, term: Valued][]): Valued {
  return terms.reduce(
    (sum, [factor, { value, error }]) => ({
      value: sum.value + factor * value,
      error: sum.error + Math.abs(factor) * (error + LAST_DIGITS * Math.abs(value)),
    }),
    { value: 0, error: 0 },
  );
}

const between = (left: Valued, right: Valued): Comparison => ({
  left: left.value,
  right: right.value,
  allowance: left.error + right.error,
});

/** The property's inequality for A and B, which are disjoint except for proportional submodularity. */
export function compare(claim: Claim, A: number[], B: number[], f: (set: number[]) => Valued): Comparison {
  if (claim.property === 'nonnegative') return between(f(A), { value: 0, error: 0 });
  const inA = new Set(A);
  const union = [...A, ...B.filter((item) => !inA.has(item))];
  if (claim.property === 'monotone') return between(f(union), f(A));
  if (claim.property === 'proportionally_submodular') {
    const shared = B.filter((item) => inA.has(item));
    return between(
      weighted([
        [A.length, f(B)],
        [B.length, f(A)],
      ]),
      weighted([
        [shared.length, f(union)],
        [union.length, f(shared)],
      ]),
    );
  }
  const base = f(A);
  const gainOf = ({ value, error }: Valued): Valued => ({ value: value - base.value, error: error + base.error });
  const ownGains = weighted(B.map((item) => [1, gainOf(f([...A, item]))]));
  const joint = gainOf(f(union));
  const needed = neededGains(claim, joint.value, A.length, B.length);
  const error =
    needed - neededGains(claim, joint.value - joint.error, A.length, B.length) + LAST_DIGITS * Math.abs(needed);
  return { ...between(ownGains, { value: needed, error }), jointGain: joint.value };
}
