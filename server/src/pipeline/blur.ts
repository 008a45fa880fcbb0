import type { Evaluation } from '../answer/evaluate';
import { type Standing, standingOf } from '../answer/standing';
import { isWhole } from '../engine/objective';
import { ROUNDING } from '../engine/rounding';
import type { Answer } from '../solver/answer';
import { HIGHS_GAP, negligibleGap } from '../solver/bounds/certificate';
import { instanceOf } from '../solver/problem';
import type { Proof } from '../solver/session';
import type { CheckedProblem } from './check';

/** A mean distance is shown to four digits. */
const UNSEEN = 1e-4;

/**
 * A proof lets a tiny share of the value pass. Where the value is a huge constant less the distances, that share may hide
 * a lower mean, so the set is not called optimal. This gives the bound that the proof does show, if that is so.
 */
export function blurredProof(
  { stated, problem }: CheckedProblem,
  { status, selected, proof }: Answer & { proof?: Proof },
  { value, standing, served }: Evaluation,
): { bound: number; standing: Standing } | undefined {
  if (status !== 'optimal' || standing.kind !== 'mean') return undefined;
  const [instance, sign] = [instanceOf(problem), problem.sense === 'maximize' ? 1 : -1];
  if (instance.region.freePicks === 0) return undefined;
  const gap = negligibleGap(instance)(sign * value) + (proof === 'highs' ? HIGHS_GAP : ROUNDING) * Math.abs(value);
  if (gap < 1 && isWhole(instance.objective, instance.n)) return undefined;
  const bound = value + sign * gap;
  const shown = standingOf(stated, selected, value, bound, served);
  return (shown.bound as number) < (1 - UNSEEN) * shown.value
    ? { bound, standing: { ...shown, isBlurred: true } }
    : undefined;
}
