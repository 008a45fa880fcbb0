import { LAST_DIGITS } from '../../engine/rounding';

/** Rewrites sums so that HiGHS's tolerances do not decide them. What met a row before still meets it. */

/** HiGHS has given false optima where coefficients differ by more than these factors. */
export const OBJECTIVE_SPAN = 1e9 / 2;
export const ROW_SPAN = 1e5 / 2;
/** And where a row's coefficients are nearer to each other than this share. */
const LEAST_DIFFERENCE = 2e-6;
/** And where two opposite rows leave a range that is not empty, but narrower than its tolerance of 10⁻⁷. */
const LEEWAY = 1e-6;
/** The largest coefficient is tried as up to so many times a common unit. */
const MOST_MULTIPLE = 60;

export type Term = [column: number, coefficient: number];

/** The terms add up to at least `least`. */
export interface Row {
  terms: Term[];
  least: number;
}

const largestOf = (terms: Term[]): number => terms.reduce((most, [, value]) => Math.max(most, Math.abs(value)), 0);

/** Scales the least coefficient to 1. Those too small beside the largest are first rounded up, which only loosens. */
export function scaled(terms: Term[], span: number): { terms: Term[]; unit: number } {
  const smallest = largestOf(terms) / span;
  const kept = terms.flatMap(([column, value]): Term[] =>
    value === 0 || (value < 0 && -value < smallest) ? [] : [[column, value > 0 ? Math.max(value, smallest) : value]],
  );
  const unit = kept.length === 0 ? 1 : kept.reduce((least, [, value]) => Math.min(least, Math.abs(value)), Infinity);
  return { terms: kept.map(([column, value]) => [column, value / unit]), unit };
}

/**
 * Where each coefficient is a multiple of a large unit plus a small rest, as 10⁸ + 0…99 is, the rests decide only
 * between sums with equally many units. Any unit that they cannot add up to does the same, so a small one takes its
 * place. The variables must be 0 or 1, with at most `mostOnes` of them 1.
 */
export function withSmallUnit(row: Row, mostOnes: number): Row {
  const { terms, least } = row;
  const largest = largestOf(terms);
  const isWhole = terms.every(([, value]) => Number.isSafeInteger(2 * value) && Number.isInteger(value));
  const noise = isWhole && Math.abs(least) < 2 ** 52 ? 0 : LAST_DIGITS * (largest * mostOnes + Math.abs(least));
  for (let multiple = 1; multiple <= MOST_MULTIPLE; multiple++) {
    const unit = isWhole ? Math.round(largest / multiple) : largest / multiple;
    const restOf = (value: number): number => value - Math.round(value / unit) * unit;
    if (!terms.every(([, value]) => Math.abs(restOf(value)) < unit / 100)) continue;
    const rests = terms.map(([, value]) => Math.abs(restOf(value))).sort((a, b) => b - a);
    const reach = rests.slice(0, mostOnes).reduce((sum, rest) => sum + rest, noise);
    if (reach > unit / 10 || !rests.some((rest) => rest > noise && rest < largest / ROW_SPAN)) return row;
    const shrunk = (value: number): number =>
      Math.round(value / unit) * 4 * reach + Math.max(-2 * reach, Math.min(2 * reach, restOf(value)));
    return { terms: terms.map(([column, value]) => [column, shrunk(value)]), least: shrunk(least) - noise };
  }
  return row;
}

/** Raises each coefficient to a larger one that HiGHS could not tell from it. */
function withoutNearTies(terms: Term[]): Term[] {
  const raised = new Map<number, number>();
  let kept = Number.POSITIVE_INFINITY;
  for (const value of Float64Array.from(terms, ([, coefficient]) => coefficient)
    .sort()
    .reverse()) {
    if (kept - value > LEAST_DIFFERENCE * Math.abs(value)) kept = value;
    if (kept !== value) raised.set(value, kept);
  }
  return raised.size === 0 ? terms : terms.map(([column, value]) => [column, raised.get(value) ?? value]);
}

/**
 * The row as HiGHS gets it. No variable is below 0. A row that only defines a variable of its own can close no range,
 * and so needs no leeway.
 */
export function conditioned(row: Row, kind: 'whole' | 'fractional' | 'defining'): Row {
  const { terms, unit } = scaled(withoutNearTies(row.terms), ROW_SPAN);
  const isExact = kind === 'whole' && unit <= 0.1 / LEEWAY && row.terms.every(([, value]) => Number.isInteger(value));
  return {
    terms,
    least: isExact ? Math.ceil(row.least) / unit : row.least / unit - (kind === 'defining' ? 0 : LEEWAY),
  };
}
