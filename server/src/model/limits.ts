import { type Cache, contentKey } from '../base/cache';
import { blame, Fault } from '../base/diagnostic';
import { Budget } from '../engine/constraints/budget';
import type { Constraint } from '../engine/constraints/constraint';
import { FunctionFloor } from '../engine/constraints/function-floor';
import { Quota } from '../engine/constraints/quota';
import { domainOf, withinReach } from '../engine/constraints/reach';
import { Separation } from '../engine/constraints/separation';
import { SizeLimit } from '../engine/constraints/size-limit';
import { TargetFloors } from '../engine/constraints/target-floors';
import { lenientLeast } from '../engine/constraints/tolerance';
import { SizeFloor, totalFloorOf } from '../engine/constraints/total-floor';
import { addLine } from '../engine/matrices/matrix';
import {
  evaluationOrder,
  type LinearFunction,
  linearForm,
  linearFunctionOf,
  operationNode,
  soleTerm,
  trueValueOn,
} from '../engine/objective';
import { LAST_DIGITS } from '../engine/rounding';
import { targetLimits } from '../library/functions/weights';
import { originOf, sourceOf } from '../library/origins';
import type { AmountsValue, FunctionValue, Spanned } from '../library/values';
import type { Formula } from '../theory/facts';
import { knowledgeFrom } from '../theory/rules';
import type { WrittenConstraint } from './comparisons';
import { inSetting } from './setting';
import type { Measurement, StatedConstraint } from './stated-constraint';

/** Turns comparisons into constraints, each of the narrowest kind, so that either spelling of a limit is one thing. */

export interface Surroundings {
  n: number;
  included: readonly number[];
  cache: Cache;
}

/** 1 for a lower limit, and −1 for an upper one. */
type Side = 1 | -1;

const sidesOf = ({ relation }: WrittenConstraint): Side[] =>
  relation === '==' ? [-1, 1] : [relation === '>=' ? 1 : -1];

const isSize = (formula: Formula): boolean =>
  linearForm(formula).terms.every(([term]) => term.kind === 'atom' && term.state().isSize);

function linearLimit(formula: Formula, linear: LinearFunction, side: Side, limit: number): Constraint {
  const { constant, amounts, magnitudes } = linear;
  const [step, n] = [side * amounts[0], amounts.length];
  const magnitude = Math.abs(limit) + Math.abs(constant);
  if (isSize(formula) && step !== 0) {
    const picks = lenientLeast((side * (limit - constant)) / Math.abs(step), true, magnitude / Math.abs(step));
    return step > 0 ? new SizeFloor(n, picks) : new SizeLimit(0 - picks);
  }
  if (side < 0 && limit >= constant && amounts.every((amount, item) => amount === magnitudes[item])) {
    const isPlain = constant === 0 && soleTerm(formula, n)?.factor === 1;
    return new Budget(amounts, isPlain ? limit : limit - constant + LAST_DIGITS * magnitude);
  }
  return totalFloorOf(
    { constant: side * constant, amounts: amounts.map((amount) => side * amount), magnitudes },
    side * limit,
  );
}

function functionLimit(formula: Formula, side: Side, limit: number, { n, included }: Surroundings): Constraint {
  const signed = side > 0 ? formula : operationNode('negate', formula);
  const isFalling = (node: Formula): boolean => knowledgeFrom([])(operationNode('negate', node)).monotone === true;
  const sole = soleTerm(signed, n);
  if (!sole) return new FunctionFloor(signed, n, side * limit, isFalling(signed));
  // One term is compared on its own scale, where its values may be whole.
  const { node, structure, factor, constant } = sole;
  const least = (side * limit - constant) / Math.abs(factor);
  const magnitude = (Math.abs(limit) + Math.abs(constant)) / Math.abs(factor);
  if (factor > 0 && structure?.kind === 'radius')
    return withinReach(structure.distances, -lenientLeast(least, false, magnitude));
  if (factor > 0 && structure?.kind === 'spacing')
    return new Separation(structure.distances, lenientLeast(least, false, magnitude), included);
  const term = factor > 0 ? (node as Formula) : operationNode('negate', node as Formula);
  return new FunctionFloor(term, n, least, isFalling(term), magnitude);
}

/** What keeps the functions of distances in a formula finite. */
export function impliedBy(formula: Formula, { n, cache }: Surroundings): StatedConstraint[] {
  return evaluationOrder(formula).flatMap((node) => {
    const [origin, source] = [originOf(node), sourceOf(node)];
    const structure = node.kind === 'atom' ? node.load(n).structure : undefined;
    const constraint = structure && source && cache.get(contentKey('domain', source.key), () => domainOf(structure));
    if (!constraint || !origin) return [];
    const targets = source.matrix?.data();
    const written = origin.text;
    return {
      constraint,
      text: constraint.sizes ? `the one pick that ${written} needs` : `a finite ${written}`,
      span: origin.span,
      targets,
      isImplied: true,
    };
  });
}

function ofFunction(
  written: WrittenConstraint,
  { value, span }: Spanned<FunctionValue>,
  limit: number,
  around: Surroundings,
): StatedConstraint[] {
  const { n, included, cache } = around;
  const formula = inSetting(value.formula, n, { included });
  const linear = linearFunctionOf(formula, n);
  if (written.relation === '==' && !linear)
    throw new Fault(
      'bad-constraint',
      'Only size, total, their sums and multiples, and each(…) can be held to one value.',
      {
        span,
        hint: 'Write <= or >=, or both with some room between them.',
      },
    );
  const sole = soleTerm(formula, n);
  const stated = sidesOf(written).map((side): StatedConstraint => {
    const make = (): Constraint =>
      linear ? linearLimit(formula, linear, side, limit) : functionLimit(formula, side, limit, around);
    // Only what is in reach takes long to find. The others hold nodes of today's text.
    const isRadius = sole?.structure?.kind === 'radius' && side * sole.factor > 0;
    const constraint = isRadius ? cache.get(contentKey('radius', value.key, limit), make) : make();
    const data = isRadius ? sourceOf(sole.node)?.matrix?.data() : undefined;
    const radius = sole && (sole.constant - limit) / sole.factor;
    const targets = data && { targetName: data.targetName, under: { distances: data.matrix, radius } };
    return { constraint, text: written.text, span: written.span, targets };
  });
  stated[0].measure = (selected) => ({ value: trueValueOn(formula, n, selected) });
  stated[0].unit = sourceOf(formula)?.unit?.();
  return stated[0].targets ? stated : [...stated, ...impliedBy(formula, around)];
}

function ofAmounts(written: WrittenConstraint, { data }: AmountsValue): StatedConstraint[] {
  const { matrix, groups, targetName, under } = data();
  const limits = targetLimits(data(), written.limit, Number.NaN);
  const stated = sidesOf(written).map((side): StatedConstraint => {
    const least = limits.map((limit) => (Number.isNaN(limit) ? Number.NEGATIVE_INFINITY : side * limit));
    const isQuota = groups && side < 0 && least.every((one) => one <= 0);
    return {
      constraint: isQuota
        ? new Quota(
            groups,
            least.map((one) => 0 - (Number.isFinite(one) ? lenientLeast(one, true) : one)),
          )
        : new TargetFloors(matrix, least, side),
      text: written.text,
      span: written.span,
      groupNames: groups && Array.from(limits, (_, group) => targetName(group)),
      targets: { targetName, under, areGroups: groups !== undefined },
    };
  });
  stated[0].measure = (selected): Measurement => {
    const sums = new Float64Array(matrix.columns);
    for (const item of selected) addLine(sums, matrix.row(item), 1);
    const slackOf = (target: number): number => sidesOf(written)[0] * (sums[target] - limits[target]);
    const tightest = sums.reduce(
      (best, _, target) => (slackOf(target) < (best < 0 ? Infinity : slackOf(best)) ? target : best),
      -1,
    );
    if (tightest < 0) return { value: Number.NaN };
    return { value: sums[tightest], target: targetName(tightest), isEquality: written.relation === '==' };
  };
  return stated;
}

export function constraintsOf(written: WrittenConstraint, around: Surroundings): StatedConstraint[] {
  const {
    limited: { value, span },
    limit,
  } = written;
  const stated = blame(written.span, () =>
    value.type === 'amounts'
      ? ofAmounts(written, value)
      : ofFunction(written, { value, span }, (limit.value as { value: number }).value, around),
  );
  const isOnSize = stated.every(({ constraint }) => constraint.sizes);
  // The number of picks has its own place in that line.
  if (!isOnSize) stated[0].phrase = written.text;
  return stated;
}
