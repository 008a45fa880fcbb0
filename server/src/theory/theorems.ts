import type { Anchored } from './facts';
import { warmSteps } from './method';
import { leastOver, ownRatioIn, type Ratio, ratioAt } from './ratio';

/** The guarantees of Santiago and Yoshida, "Weakly Submodular Function Maximization Using Local Submodularity Ratio". */

/** γ_i for each step i. */
export type Schedule = number[];

const overSteps = (steps: number, gammaAt: (step: number) => number): Schedule =>
  Array.from({ length: steps }, (_, step) => gammaAt(step));

export const sumOfSchedule = (schedule: Schedule): number => schedule.reduce((sum, gamma) => sum + gamma, 0);

/** Where n < 2k − 1 a monotone function draws dummies too, so after step n − k + 1 the set need not grow. */
export function monotoneSchedule(ratio: Ratio, k: number, n: number, sureSize = 0): Schedule {
  const least = leastOver(ratio, (a) => Math.min(k, n - a));
  return overSteps(k, (step) => least(Math.max(sureSize, Math.min(step, n - k + 1)), Math.max(sureSize, step)));
}

/** Every step but the first may draw a dummy; the first cannot, if f(∅) = 0. */
export function generalSchedule(ratio: Ratio, k: number, startsAtZero: boolean): Schedule {
  const least = leastOver(ratio, () => k);
  return overSteps(k, (step) => least(step > 0 && startsAtZero ? 1 : 0, step));
}

/** Theorem 1.10, monotone. */
export const exponentialGuarantee = (schedule: Schedule, k: number): number =>
  -Math.expm1(-sumOfSchedule(schedule) / k);

/** Theorem 2.3. */
export const productGuarantee = (schedule: Schedule, k: number): number =>
  schedule.reduce((reached, gamma) => reached + ((1 - reached) * gamma) / k, 0);

/** Theorem 1.10, not monotone. */
export const generalGuarantee = (schedule: Schedule, k: number): number => sumOfSchedule(schedule) / (Math.E * k);

/** Theorem 2.7. */
export const sharperGeneralGuarantee = (schedule: Schedule, k: number): number =>
  ((1 - 1 / k) ** (k - 1) * sumOfSchedule(schedule)) / k;

/** Theorem 1.9. Its proof needs 1/γ ≤ k; beyond that the formula gives nonsense. */
export const weakGuarantee = (gamma: number, k: number): number =>
  gamma * k > 1 ? gamma * (1 - 1 / (gamma * k)) ** (k - 1) : 0;

export const pseudoGuarantee = (gamma: number, k: number): number => gamma * (1 - gamma / k) ** (k - 1);

/** Proposition 3.3: true only if every possible run picks at least m real items. */
export function conditionalGuarantee(ratio: Ratio, k: number, m: number): number {
  return (
    ((k - m) * ratioAt(ratio, 1, k) + sumOfSchedule(overSteps(m, (size) => ratioAt(ratio, size, k)))) / (Math.E * k)
  );
}

/** The share of the best k items' value that `steps` greedy steps reach. */
export function partialGreedyShare(ratio: Ratio, steps: number, k: number): number {
  return productGuarantee(
    overSteps(
      steps,
      leastOver(ratio, () => k),
    ),
    k,
  );
}

/** Theorem 3.2. The warm steps count for nothing in the schedule: they only earn ρ. */
export function warmStart(
  { anchorRatio, anchorKind, inner, cap }: Anchored,
  k: number,
  n: number,
): { alpha: number; rho: number; schedule: Schedule } {
  const warm = warmSteps(k);
  const alpha = partialGreedyShare(anchorRatio, warm, k);
  const rho = alpha / ((anchorKind === 'submodular' ? 1 : 5) + alpha);
  const [inners, caps] = [inner, cap].map((ratio) => monotoneSchedule(ratio, k, n, warm));
  const gammaAt = (step: number): number => Math.min(rho * inners[step], caps[step]);
  return { alpha, rho, schedule: overSteps(k, (step) => (step < warm ? 0 : gammaAt(step))) };
}

/** What Theorem 3.2's figure tends to as k grows, by extrapolating its error of order 1/k. */
export function warmStartLimit(anchored: Anchored): number | undefined {
  if ([anchored.anchorRatio, anchored.inner, anchored.cap].some(ownRatioIn)) return undefined;
  const at = (k: number): number => productGuarantee(warmStart(anchored, k, Number.POSITIVE_INFINITY).schedule, k);
  return 2 * at(4000) - at(2000);
}

/** The split baseline: half of the picks for each factor. */
export const splitGuarantee = (first: Ratio, second: Ratio, k: number): number =>
  partialGreedyShare(first, warmSteps(k), k) * partialGreedyShare(second, k - warmSteps(k), k);

/** Fisher, Nemhauser and Wolsey 1978, for so many groupings with upper limits. */
export const quotaGuarantee = (groupings: number): number => 1 / (groupings + 1);

/** Khuller, Moss and Naor 1999; Krause and Guestrin 2005. */
export const BUDGET_GUARANTEE = (1 - 1 / Math.E) / 2;

const EULER_GAMMA = 0.5772156649015329;

/** Wolsey 1982: 1 / H(m). For a large m, H is taken a little too high. */
export function coverGuarantee(m: number): number {
  if (m > 1e6) return 1 / (Math.log(m) + EULER_GAMMA + 1 / m);
  let harmonic = 0;
  for (let term = m; term >= 1; term--) harmonic += 1 / term;
  return 1 / Math.max(1, harmonic);
}
