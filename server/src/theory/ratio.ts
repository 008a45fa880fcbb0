import { Fault, unlessFault } from '../base/diagnostic';
import { memoized } from '../base/lazy';
import { LIMITS } from '../base/limits';
import { count, formatNumber, roundedDown } from '../base/wording';
import { countWork } from '../base/work';
import { LAST_DIGITS } from '../engine/rounding';

/** Up to here, two ratios are compared at every pair of sizes. */
const MOST_ITEMS_TO_COMPARE = 1000;
const TABLE_SIDE = 5;

/** A ratio that a user claimed or had measured, for `n` items. It is read only where b ≥ 2 and a + b ≤ n. */
export interface OwnRatio {
  kind: 'own';
  /** Equal for equal ratios. */
  key: string;
  /** Its formula as written. A measured one has none. */
  formula?: string;
  n: number;
  at(a: number, b: number): number;
}

/** A local ratio γ(a, b). All but an own one rise with a and fall with b. */
export type Ratio =
  | OwnRatio
  | { kind: 'constant'; gamma: number }
  | { kind: 'sized' }
  | { kind: 'diversity'; sigma: number }
  | { kind: 'proportional' }
  | { kind: 'min' | 'max'; of: Ratio[] };

export const ONE: Ratio = { kind: 'constant', gamma: 1 };
export const PROPORTIONAL: Ratio = { kind: 'proportional' };

export function ratioAt(ratio: Ratio, a: number, b: number): number {
  if (b <= 1) return 1;
  switch (ratio.kind) {
    case 'own':
      return a + b > ratio.n ? 1 : ratio.at(a, b);
    case 'constant':
      return ratio.gamma;
    case 'sized':
      return (a + 1) / (a + b);
    case 'diversity':
      return a / (a + ratio.sigma * (b - 1));
    case 'proportional':
      return (3 * a * (1 + a)) / (3 * a * a + 3 * a * b + b * b - 1);
    default:
      return Math[ratio.kind](...ratio.of.map((part) => ratioAt(part, a, b)));
  }
}

export const ownRatioIn = (ratio: Ratio): OwnRatio | undefined =>
  ratio.kind === 'own' ? ratio : 'of' in ratio ? ratio.of.map(ownRatioIn).find(Boolean) : undefined;

/** The least γ(a, b) for a from `fromA` to `toA`, and b up to `mostB(a)`, which must not rise with a. */
export function leastOver(ratio: Ratio, mostB: (a: number) => number): (fromA: number, toA?: number) => number {
  if (!ownRatioIn(ratio)) return (fromA) => ratioAt(ratio, fromA, mostB(fromA));
  const leastAt = memoized((a: number): number => {
    const last = mostB(a);
    if (last > LIMITS.localRatioPicks)
      throw new Fault('too-large', `A local_ratio is used for at most ${count(LIMITS.localRatioPicks)} picks.`, {
        hint: 'Claim one γ for all sizes, with weakly_submodular.',
      });
    let lowest = 1;
    for (let b = 2; b <= last; b++) lowest = Math.min(lowest, ratioAt(ratio, a, b));
    countWork(50 * last);
    return lowest;
  });
  return (fromA, toA = fromA) => {
    let lowest = 1;
    for (let a = fromA; a <= toA; a++) lowest = Math.min(lowest, leastAt(a));
    return lowest;
  };
}

/** The ratio of what `n` items add to so many fixed ones. The rules' ratios hold for that as they stand. */
export function afterIncluded(ratio: Ratio, included: number, n: number): Ratio {
  const own = ownRatioIn(ratio);
  return own
    ? { ...own, key: `${own.key} after ${included}`, n, at: (a, b) => ratioAt(ratio, a + included, b) }
    : ratio;
}

/** A row for each a from `firstA` on, of γ(a, b) from b = 2 on. */
export interface RatioTable {
  firstA: number;
  rows: number[][];
}

/** The corner of the ratio that `k` picks of `n` items read first. */
export function cornerOf(ratio: Ratio, { k, n, included }: { k: number; n: number; included: number }): RatioTable {
  const rows = Array.from({ length: Math.min(k, n - 1, TABLE_SIDE) }, (_, a) =>
    Array.from({ length: Math.min(k, n - a, TABLE_SIDE + 1) - 1 }, (_, at) => ratioAt(ratio, a + included, at + 2)),
  );
  return { firstA: included, rows };
}

function isNowhereBelow(upper: Ratio, lower: Ratio, n: number): boolean {
  for (let a = 0; a < n; a++) {
    for (let b = 2; a + b <= n; b++) if (ratioAt(upper, a, b) < ratioAt(lower, a, b) * (1 - LAST_DIGITS)) return false;
    countWork(100 * (n - a));
  }
  return true;
}

/** Whether `upper` is nowhere below `lower`. The order is 1 ≥ sized ≥ diversity, and a metric diversity ≥ proportional. */
export function dominates(upper: Ratio, lower: Ratio): boolean {
  const own = ownRatioIn(upper) ?? ownRatioIn(lower);
  // A formula may be no ratio at sizes that no problem uses.
  if (own && own.n <= MOST_ITEMS_TO_COMPARE && unlessFault(() => isNowhereBelow(upper, lower, own.n))) return true;
  if (upper.kind === 'min') return upper.of.every((part) => dominates(part, lower));
  if (lower.kind === 'max') return lower.of.every((part) => dominates(upper, part));
  if (upper.kind === 'max') return upper.of.some((part) => dominates(part, lower));
  if (lower.kind === 'min') return lower.of.some((part) => dominates(upper, part));
  if (upper.kind === 'constant') return upper.gamma >= (lower.kind === 'constant' ? lower.gamma : 1);
  if (own) return upper.kind === 'own' && lower.kind === 'own' && upper.key === lower.key;
  if (upper.kind === 'sized') return lower.kind !== 'constant';
  if (upper.kind === 'diversity' && lower.kind === 'diversity') return upper.sigma <= lower.sigma;
  return lower.kind === 'proportional' && (upper.kind !== 'diversity' || upper.sigma === 1);
}

function extreme(kind: 'min' | 'max', ratios: Ratio[]): Ratio {
  const outdoes = (one: Ratio, other: Ratio): boolean =>
    kind === 'max' ? dominates(one, other) : dominates(other, one);
  let kept: Ratio[] = [];
  for (const ratio of ratios.flatMap((part) => (part.kind === kind ? part.of : [part]))) {
    if (!kept.some((old) => outdoes(old, ratio))) kept = [...kept.filter((old) => !outdoes(ratio, old)), ratio];
  }
  return kept.length === 1 ? kept[0] : { kind, of: kept };
}

/** Only for monotone functions, for which any lower ratio holds as well. */
export const least = (ratios: Ratio[]): Ratio => extreme('min', ratios);

export const greatest = (ratios: Ratio[]): Ratio => extreme('max', ratios);

export const gammaText = (gamma: number): string => String(Number(roundedDown(gamma, 4)));

/** As a user would claim it, where that is one plain formula. */
export function ratioFormula(ratio: Ratio): string | undefined {
  if (ratio.kind === 'sized') return '(a + 1) / (a + b)';
  if (ratio.kind === 'proportional') return '3 * a * (1 + a) / (3 * a^2 + 3 * a * b + b^2 - 1)';
  if (ratio.kind !== 'diversity') return undefined;
  return ratio.sigma === 1 ? 'a / (a + b - 1)' : `a / (a + ${Math.ceil(ratio.sigma * 1000) / 1000} * (b - 1))`;
}

export function describeRatio(ratio: Ratio): string {
  switch (ratio.kind) {
    case 'own':
      return ratio.formula ?? 'the measured ratio';
    case 'constant':
      return gammaText(ratio.gamma);
    case 'sized':
      return '(a + 1) / (a + b)';
    case 'diversity':
      return ratio.sigma === 1 ? 'a / (a + b − 1)' : `a / (a + ${formatNumber(ratio.sigma)} (b − 1))`;
    case 'proportional':
      return '3a(1 + a) / (3a² + 3ab + b² − 1)';
    default:
      return `${ratio.kind}(${ratio.of.map(describeRatio).join(', ')})`;
  }
}
