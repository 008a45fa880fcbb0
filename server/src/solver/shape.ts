import { lazy } from '../base/lazy';
import { type Constraint, isSizeLimit } from '../engine/constraints/constraint';
import { isBetweenItems } from '../engine/matrices/measures';
import { linearFunctionOf, soleTerm, structuresIn } from '../engine/objective';
import type { Structure } from '../engine/set-function';
import type { Formula } from '../theory/facts';
import type { Aim, ProblemShape } from '../theory/plan';
import { largestCoverGain } from './greedy/cover';
import { type Instance, stepsOf, wholeTransportOf } from './problem';
import { FeasibleRegion } from './region';

const isTravel = (structure: Structure): boolean =>
  'cost' in structure || (structure.kind === 'transport' && structure.transport.data.limits !== undefined);

/** Whether a constraint only says that the objective's distances must reach every target. */
const isReachOf = (constraint: Constraint, { objective, n }: Instance): boolean =>
  constraint.reaches !== undefined && constraint.reaches === soleTerm(objective, n)?.structure;

function coverPremise({ region }: Instance, constant: number, amounts: Float64Array): string | undefined {
  const { k, n, included, excluded, budgets, quotas, others } = region;
  if (constant > 0 || amounts.some((amount) => amount > 0)) return 'costs that are never below 0';
  if (k < n) return 'a problem without k';
  if (included.length + excluded.length > 0) return 'a problem without include and exclude';
  // Whether a function is monotone is for the theorem to ask.
  const isLower = (limit: Constraint): boolean =>
    limit.isRising || (limit.formula !== undefined && !limit.isHereditary);
  if (budgets.length + quotas.length > 0 || !others.every(isLower)) return 'lower limits alone';
  return others.every(({ isWhole }) => isWhole) ? undefined : 'limits on whole numbers';
}

export function aimOf(instance: Instance): Aim | undefined {
  const { objective, n, sense, region } = instance;
  const { node, structure, factor = 0, constant } = soleTerm(objective, n) ?? {};
  const atom = node as Formula;
  if (factor > 0 && structure?.kind === 'spacing')
    return { kind: 'spread', atom, isAsStated: sense === 'maximize' && constant === 0 };
  if (factor > 0 && structure?.kind === 'radius') {
    const kind = isBetweenItems(structure.distances) ? 'center' : 'supplier';
    return { kind, atom, isAsStated: sense === 'minimize' && constant === 0 };
  }
  if (sense === 'maximize') return undefined;
  if (factor > 0 && structure && isTravel(structure)) return { kind: 'median' };
  const linear = region.isHereditary ? undefined : linearFunctionOf(objective, n);
  return (
    linear && {
      kind: 'cover',
      functions: region.others.flatMap(({ formula }) => (formula as Formula | undefined) ?? []),
      failedPremise: coverPremise(instance, linear.constant, linear.amounts),
      largestGain: lazy(() => largestCoverGain(instance)),
    }
  );
}

/** What the theorems need to know of a problem. */
/** Whether the constraints only count the picks, fix some, and have the objective's own distances reach every target. */
export const limitsOnlySize = (instance: Instance): boolean =>
  instance.region.constraints.every((one) => one.sizes || one.fixed || isReachOf(one, instance));

export function shapeOf(instance: Instance, isRandomized: boolean): ProblemShape {
  const { n, region, sense, objective } = instance;
  const { included, excluded, budgets, quotas, others, constraints } = region;
  const withoutK = (): FeasibleRegion =>
    new FeasibleRegion(
      n,
      constraints.filter((constraint) => !isSizeLimit(constraint)),
    );
  const aim = aimOf(instance);
  const assignsWhole = wholeTransportOf(instance) !== undefined;
  const hasNoRatio = structuresIn(objective, n).some(
    (structure) =>
      'distances' in structure || isTravel(structure) || structure.kind === 'goals' || structure.kind === 'extremum',
  );
  const isOwn = (constraint: Constraint): boolean =>
    constraint.sizes !== undefined || (aim !== undefined && isReachOf(constraint, instance));
  return {
    sense,
    n: n - included.length - excluded.length,
    k: stepsOf(region),
    isRandomized,
    assignsWhole,
    isInPaper:
      sense === 'maximize' &&
      !hasNoRatio &&
      !assignsWhole &&
      others.length === 0 &&
      quotas.length < 2 &&
      budgets.length < 2,
    aim,
    included: included.length,
    hasExcluded: excluded.length > 0,
    isDecided: region.freePicks === 0 && region.contains(included),
    quotas: quotas.length,
    hasBudget: budgets.length > 0,
    hasSizeFloor: others.some(({ sizes }) => sizes),
    hasOtherConstraints: !others.every(isOwn) || budgets.length > 1,
    canKBind: budgets.length > 0 && region.k < n && withoutK().largestSize() > region.k,
  };
}
