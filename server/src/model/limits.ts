import { type Cache, contentKey } from '../base/cache';
import { blame, Fault, type Span } from '../base/diagnostic';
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
  type Quotient,
  quotientOf,
  soleTerm,
  trueValueOn,
} from '../engine/objective';
import { LAST_DIGITS } from '../engine/rounding';
import { targetLimits } from '../library/functions/weights';
import { originOf, sourceOf } from '../library/origins';
import type { AmountsData, AmountsValue, FunctionValue, GroupFunctions, Spanned } from '../library/values';
import type { Formula } from '../theory/facts';
import { knowledgeFrom } from '../theory/rules';
import type { WrittenConstraint } from './comparisons';
import { inSetting, skipsIncluded } from './setting';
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

function refuseEquality(span: Span): never {
  throw new Fault(
    'bad-constraint',
    'Only what is made of size, total and picked, or a mean of a column, can be held to one value.',
    {
      span,
      hint: 'Write <= or >=, or both with some room between them.',
    },
  );
}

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

/** constant + N / D against a limit is N − c · D against 0, but for the empty set, on which the quotient is 0. */
function quotientLimits({ constant, numerator, denominator }: Quotient, side: Side, limit: number): Constraint[] {
  const magnitude = Math.abs(limit) + Math.abs(constant);
  const amounts = numerator.amounts.map((amount, item) => side * (amount - (limit - constant) * denominator[item]));
  const magnitudes = numerator.magnitudes.map((own, item) => own + magnitude * denominator[item]);
  const row = totalFloorOf({ constant: 0, amounts, magnitudes }, 0);
  const isEmptyAllowed = side * (constant - limit) >= -LAST_DIGITS * magnitude;
  return isEmptyAllowed ? [row] : [row, new SizeFloor(amounts.length, 1)];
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

/** What gives a value to the means and the functions of distances in a formula. */
export function impliedBy(formula: Formula, around: Surroundings): StatedConstraint[] {
  const { n, cache } = around;
  return evaluationOrder(formula).flatMap((node) => {
    const origin = originOf(node);
    const source = sourceOf(node);
    if (source?.restsOn) return withOneSizeFloor(source.restsOn().flatMap((part) => impliedBy(part, around)));
    const structure = node.kind === 'atom' ? node.load(n).structure : undefined;
    const constraint = source?.needsPick
      ? new SizeFloor(n, 1)
      : structure && source && cache.get(contentKey('domain', source.key), () => domainOf(node, structure));
    if (!constraint || !origin) return [];
    const targets = source?.matrix?.data();
    const written = origin.text;
    return {
      constraint,
      text: constraint.sizes
        ? `the one pick that ${written} needs`
        : structure?.kind === 'transport'
          ? 'a place for everyone'
          : `a finite ${written}`,
      span: origin.span,
      targets,
      isImplied: true,
    };
  });
}

/** Each group's distances ask for the same one pick. */
function withOneSizeFloor(implied: StatedConstraint[]): StatedConstraint[] {
  const first = implied.find(({ constraint }) => constraint.sizes);
  return implied.filter((one) => one === first || !one.constraint.sizes);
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
  const quotient = quotientOf(formula, n);
  if (written.relation === '==' && !linear && !quotient) refuseEquality(span);
  const sole = soleTerm(formula, n);
  const stated = sidesOf(written).flatMap((side): StatedConstraint | StatedConstraint[] => {
    if (quotient)
      return quotientLimits(quotient, side, limit).map((constraint) => ({
        constraint,
        text: written.text,
        span: written.span,
      }));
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
  stated[0].measure = (selected, assigned = (own) => own) => ({
    value: trueValueOn(assigned(formula), n, selected),
    isDifference: written.isDifference,
  });
  stated[0].unit = sourceOf(formula)?.unit?.();
  for (const one of stated) one.skipsIncluded = skipsIncluded(formula, n);
  return stated[0].targets ? stated : [...stated, ...impliedBy(formula, around)];
}

/** The group or target with the least to spare. `values` are NaN where there is none, and `limits` where none applies. */
function tightest(
  written: WrittenConstraint,
  values: Float64Array,
  limits: Float64Array,
  { targetName }: AmountsData,
): Measurement {
  const slackOf = (target: number): number => sidesOf(written)[0] * (values[target] - limits[target]);
  const at = values.reduce(
    (best, _, target) => (slackOf(target) < (best < 0 ? Infinity : slackOf(best)) ? target : best),
    -1,
  );
  return at < 0
    ? { value: Number.NaN }
    : { value: values[at], target: targetName(at), isEquality: written.relation === '==' };
}

function ofGroupFunctions(
  written: WrittenConstraint,
  { all, scale }: GroupFunctions,
  data: AmountsData,
  around: Surroundings,
): StatedConstraint[] {
  if (written.relation === '==') refuseEquality(written.limited.span);
  const [side] = sidesOf(written);
  const limits = targetLimits(data, written.limit, Number.NaN);
  const limited = all().flatMap((one, group) => (one && !Number.isNaN(limits[group]) ? { ...one, group } : []));
  const { text, span } = written;
  const stated = limited.map(
    ({ formula, factor, group }): StatedConstraint => ({
      constraint: functionLimit(formula, side, limits[group], around),
      text,
      span,
      group: { name: data.targetName(group), limit: limits[group], factor: side * factor },
    }),
  );
  // With no limit on any group, the comparison still has its line in the answer.
  if (stated.length === 0) stated.push({ constraint: new SizeLimit(around.n), text, span });
  stated[0].unit = scale().unit;
  stated[0].measure = (selected) => {
    const values = Float64Array.from(all(), (one) => (one ? trueValueOn(one.formula, around.n, selected) : Number.NaN));
    return tightest(written, values, limits, data);
  };
  return [...stated, ...withOneSizeFloor(limited.flatMap(({ formula }) => impliedBy(formula, around)))];
}

function ofAmounts(
  written: WrittenConstraint,
  { data, functions }: AmountsValue,
  around: Surroundings,
): StatedConstraint[] {
  if (functions) return ofGroupFunctions(written, functions, data(), around);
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
    return tightest(written, sums, limits, data());
  };
  return stated;
}

export function constraintsOf(written: WrittenConstraint, around: Surroundings): StatedConstraint[] {
  const { limit, limited, relation } = written;
  const { span } = limited;
  // A floor on the least is a floor on each, which tells greedy and the search far more.
  const extreme = limited.value.type === 'function' ? sourceOf(limited.value.formula)?.extreme : undefined;
  const value = extreme && relation === (extreme.isLeast ? '>=' : '<=') ? extreme.of : limited.value;
  const stated = blame(written.span, () =>
    value.type === 'amounts'
      ? ofAmounts(written, value, around)
      : ofFunction(written, { value, span }, (limit.value as { value: number }).value, around),
  );
  const isOnSize = stated.every(({ constraint }) => constraint.sizes);
  // The number of picks has its own place in that line.
  if (!isOnSize) stated[0].phrase = written.text;
  return stated;
}
