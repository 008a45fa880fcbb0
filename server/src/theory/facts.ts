import type { Objective } from '../engine/objective';
import type { SetFunction } from '../engine/set-function';
import { describeRatio, gammaText, greatest, ONE, PROPORTIONAL, type Ratio } from './ratio';

/** The premise that failed, and what to write instead. */
export interface FailedPremise {
  message: string;
  hint?: string;
}

export interface Obstacle extends FailedPremise {
  at: Formula;
}

/** What a rule or a built-in's declaration says of a function. Absent means unknown, not false. */
export interface StatedFacts {
  /** Why, as a clause: "a sum of monotone terms keeps the smallest γ". */
  rule: string;
  nonnegative?: boolean;
  /** The negative of a cost. Its `rule` is about that cost. */
  nonpositive?: boolean;
  monotone?: boolean;
  submodular?: boolean;
  modular?: boolean;
  proportional?: boolean;
  ratios?: Ratio[];
  /** γ of Definition 1.1's weak submodularity. */
  weak?: number;
  /** γ of Definition 1.1's pseudo submodularity. */
  pseudo?: number;
  /** A positive multiple of |S|. */
  isSize?: boolean;
  /** Sums of distances ≥ 0 and nothing else, which Claim 2 is about. */
  isDiversity?: boolean;
  atEmpty?: number;
  failedPremise?: FailedPremise;
  /** For the guarantees of farthest_first: why the function's distance is not a metric. It may take long to tell. */
  whyNoMetric?(): FailedPremise | undefined;
}

/** An objective whose atoms can say what they are. */
export type Formula = Objective<{ state(): StatedFacts }>;

/** A set function as an objective, with what is known of it. */
export const atomOf = (setFunction: SetFunction, facts: Omit<StatedFacts, 'rule'> = {}): Formula => ({
  kind: 'atom',
  load: () => setFunction,
  state: () => ({ rule: 'as stated', ...facts }),
});

/** A ratio min(ρ · inner, cap) that holds only once the set contains a warm start for `anchor`. */
export interface Anchored {
  anchor: Formula;
  anchorRatio: Ratio;
  anchorKind: 'submodular' | 'diversity';
  inner: Ratio;
  cap: Ratio;
}

export interface Facts extends Omit<StatedFacts, 'failedPremise'> {
  formula: Formula;
  /** What a failed premise calls it. */
  name: string;
  /** The facts that these were derived from. */
  parts: Facts[];
  atEmpty: number;
  /** Each holds as it stands. A monotone function has at most one, the best. */
  ratios: Ratio[];
  anchored: Anchored[];
  /** Set exactly when the facts are too few for any theorem. */
  obstacle?: Obstacle;
}

export type Draft = Omit<Facts, 'ratios' | 'anchored'> & Partial<Facts>;

/** Adds what follows from the facts already there. */
export function completed(draft: Draft): Facts {
  const { monotone, atEmpty, weak, pseudo, formula } = draft;
  const submodular = draft.submodular || draft.modular || weak === 1 || pseudo === 1;
  const nonnegative = draft.nonnegative || (monotone && atEmpty >= 0);
  const proportional = draft.proportional || (monotone && submodular);
  const constants = [pseudo, monotone ? weak : undefined].flatMap((gamma): Ratio[] =>
    gamma ? [{ kind: 'constant', gamma }] : [],
  );
  const all = [
    ...(submodular ? [ONE] : []),
    ...(draft.ratios ?? []),
    ...constants,
    // At a = 0 Example 1.3 says that no sum of first gains is negative, which takes one of these.
    ...(proportional && (monotone || (nonnegative && atEmpty === 0)) ? [PROPORTIONAL] : []),
  ];
  const ratios =
    monotone && all.length > 0
      ? [greatest(all)]
      : [...new Map(all.map((ratio) => [JSON.stringify(ratio), ratio])).values()];
  const anchored = draft.anchored ?? [];
  const hasRatio = ratios.length > 0 || anchored.length > 0 || weak !== undefined;
  const missing = nonnegative
    ? 'has no known submodularity ratio'
    : 'is not known to stay ≥ 0, which every theorem needs';
  const obstacle =
    nonnegative && hasRatio ? undefined : (draft.obstacle ?? { at: formula, message: `${draft.name} ${missing}.` });
  return { ...draft, submodular, nonnegative, proportional, ratios, anchored, obstacle };
}

/** The function's class in two or three words, for an inlay hint. */
export function classOf(facts: Facts): string {
  const { monotone, modular, submodular, proportional, ratios, weak, anchored } = facts;
  const kind =
    (modular && 'modular') ||
    (submodular && 'submodular') ||
    (proportional && 'proportionally submodular') ||
    ((ratios.length > 0 || weak) && 'weakly submodular') ||
    (anchored.length > 0 && 'product');
  return (
    [monotone && 'monotone', kind].filter(Boolean).join(' ') || (facts.nonnegative ? 'non-negative' : 'no known class')
  );
}

/** Each known fact in words. */
export function listFacts(facts: Facts): string[] {
  const { nonnegative, monotone, modular, submodular, proportional, ratios, weak, anchored } = facts;
  const [product] = ratios.length === 0 ? anchored : [];
  return [
    nonnegative && 'non-negative',
    monotone && 'monotone',
    modular ? 'modular' : submodular && 'submodular',
    proportional && !submodular && 'proportionally submodular',
    weak !== undefined && !submodular && `${gammaText(weak)}-weakly submodular`,
    ratios.length > 0 && `γ(a, b) = ${describeRatio(ratios[0])}`,
    product && `γ(a, b) = ρ · ${describeRatio(product.inner)} after a warm start`,
  ].filter((fact): fact is string => typeof fact === 'string');
}
