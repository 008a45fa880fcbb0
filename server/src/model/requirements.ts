import type { Cache } from '../base/cache';
import { Fault } from '../base/diagnostic';
import { count } from '../base/wording';
import { SizeFloor } from '../engine/constraints/total-floor';
import { structuresIn } from '../engine/objective';
import type { FunctionValue, Spanned, TableValue } from '../library/values';
import type { Formula } from '../theory/facts';
import type { WrittenConstraint } from './comparisons';
import { readOptionLimits, type Settings } from './constraints';
import { constraintsOf, impliedBy } from './limits';
import { inSetting } from './setting';
import type { StatedConstraint } from './stated-constraint';
import type { Sweep } from './sweep';

interface WrittenProblem {
  objective: Spanned<FunctionValue>;
  ground: TableValue;
  settings: Settings;
  k: Spanned<number> | undefined;
  comparisons: WrittenConstraint[];
  sweep?: Sweep;
}

const areMetBy = (stated: StatedConstraint[], set: readonly number[]): boolean =>
  stated.every(({ constraint }) => constraint.isMetBy(set));

/** Fewer picks are always farther apart, so an objective with `min_distance` picks exactly k. */
function exactSize({ span }: Spanned, stated: StatedConstraint[], n: number, included: number[]): StatedConstraint {
  const limits = stated.flatMap(({ constraint }) => constraint.sizes?.most ?? []).filter(Number.isFinite);
  const k = Math.min(n, ...limits);
  const refuse = (code: string, message: string, hint?: string): Fault => new Fault(code, message, { span, hint });
  if (limits.length === 0)
    throw refuse('missing-option', 'min_distance in an objective needs to know how many to pick.', 'Add k = ….');
  if (k < 2) throw refuse('bad-argument', `min_distance needs at least 2 picks, but k is ${count(k)}.`);
  if (k === included.length && areMetBy(stated, included))
    throw refuse(
      'not-finite',
      'min_distance is infinite here, as all k picks are included.',
      'It leaves out the pairs of included items. Raise k.',
    );
  return { constraint: new SizeFloor(n, k), text: `exactly ${count(k)} picks for min_distance`, option: 'k', span };
}

/** Reads a problem's constraints from its data: the options, then the comparisons, then what the objective implies. */
export function readRequirements(
  { objective, ground, settings, k, comparisons, sweep }: WrittenProblem,
  cache: Cache,
): { formula: Formula; included: number[]; constraints: StatedConstraint[] } {
  const { count: n } = ground.items.ids();
  const { included, stated } = readOptionLimits(settings, ground, k, sweep);
  const around = { n, included, cache };
  stated.push(...comparisons.flatMap((written) => constraintsOf(written, around)));
  const hasSpacing = structuresIn(objective.value.formula, n).some(({ kind }) => kind === 'spacing');
  const exact = hasSpacing ? exactSize(objective, stated, n, included) : undefined;
  const setting = {
    included,
    size: exact?.constraint.leastSize(),
    isFeasible: (set: readonly number[]): boolean => areMetBy(stated, set),
  };
  const formula = inSetting(objective.value.formula, n, setting);
  const all = [...stated, ...(exact ? [exact] : []), ...impliedBy(formula, around)];
  // One function may stand in several places.
  return { formula, included, constraints: [...new Map(all.map((one) => [one.constraint, one])).values()] };
}
