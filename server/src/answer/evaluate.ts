import { unlessFault } from '../base/diagnostic';
import { evaluationOrder, trueValueOn } from '../engine/objective';
import { type AssignedSet, accountOf, allocationTo, type Owners } from '../engine/transport/allocation';
import { pinned, transportIn } from '../engine/transport/pinned';
import type { Transport } from '../engine/transport/transport';
import { sourceOf } from '../library/origins';
import type { GroupScale } from '../library/values';
import type { ProblemStatement } from '../model/problem';
import { inSetting } from '../model/setting';
import type { Formula } from '../theory/facts';
import { type Assignment, assignmentOf, assignmentWithin } from './assignment';
import { namesOf } from './names';
import { targetsNoun } from './nouns';
import { scaleOf } from './scale';
import { type Served, servedBy, serviceOf } from './served';
import { type Standing, standingOf } from './standing';
import { type Usage, usageOf } from './usage';

/** A figure that the problem asks to be shown. */
export interface Shown extends GroupScale {
  expression: string;
  value: number;
}

/** All that is said about one set, whoever found it. A number that is not finite is NaN. */
export interface Evaluation extends Usage {
  selected: string[];
  /** The picks' names, where a column has some besides the ids. */
  names?: string[];
  /** What tells each pick apart in a sentence. */
  labels: string[];
  value: number;
  parts: { expression: string; value: number }[];
  shown: Shown[];
  standing: Standing;
  served?: Served;
  /** Who goes where, and each target's id. It is large, and so is kept only on request. */
  targets?: Assignment & { names: string[] };
}

export interface EvaluationOptions {
  /** The objective's value on the set, where it is known already. */
  value?: number;
  /** No feasible set is better. */
  bound?: number;
  /** Where targets go whole: the set's assignment. */
  owners?: Owners;
  wantsAssignments?: boolean;
}

export const transportOf = ({ formula, constraints, ground }: ProblemStatement): Transport | undefined =>
  [formula(), ...constraints().flatMap(({ constraint }) => constraint.formula ?? [])]
    .map((own) => transportIn(own, ground.items.ids().count))
    .find(Boolean);

/** Where targets go whole, a formula's value is that under the set's own assignment, and without one it has none. */
export function underAssignment(stated: ProblemStatement, owners: Owners | undefined): (formula: Formula) => Formula {
  const transport = transportOf(stated);
  if (!transport?.data.isWhole) return (formula) => formula;
  const cost = owners ? accountOf(transport, allocationTo(owners)).cost : Number.NaN;
  return (formula) => pinned(formula, stated.ground.items.ids().count, cost);
}

export function assignmentFor(stated: ProblemStatement, { selected, owners }: AssignedSet): Assignment | undefined {
  const [service, transport] = [serviceOf(stated), transportOf(stated)];
  if (!service || (transport?.data.isWhole && !owners)) return undefined;
  return transport ? assignmentWithin(transport, service, selected, owners) : assignmentOf(service, selected);
}

export function evaluate(
  stated: ProblemStatement,
  picks: readonly number[],
  { value: known, bound = Number.NaN, owners, wantsAssignments }: EvaluationOptions = {},
): Evaluation {
  const ids = stated.ground.items.ids();
  const assigned = underAssignment(stated, owners);
  const plainValue = (formula: Formula): number => {
    if (picks.length === 0 && evaluationOrder(formula).some((node) => sourceOf(node)?.needsPick)) return Number.NaN;
    const own = unlessFault(() => trueValueOn(assigned(formula), ids.count, picks)) ?? Number.NaN;
    return Number.isFinite(own) ? own : Number.NaN;
  };
  const valueHere = (formula: Formula): number =>
    plainValue(inSetting(formula, ids.count, { included: stated.included() }));
  const value = known ?? plainValue(stated.formula());
  const service = serviceOf(stated);
  const assignment = assignmentFor(stated, { selected: picks, owners });
  const served = service && assignment && servedBy(assignment, picks.length, service, targetsNoun(stated, service));
  const { targetName = String, matrix } = service?.data() ?? {};
  return {
    selected: picks.map((item) => ids.at(item)),
    ...namesOf(stated.ground, picks),
    value,
    parts: stated.parts().map(({ expression, formula }) => ({
      expression,
      value: formula === stated.objective.formula ? value : valueHere(formula),
    })),
    shown: stated.shown.map(({ expression, value: { formula } }) => ({
      expression,
      value: valueHere(formula),
      ...scaleOf(formula, ids.count),
    })),
    standing: standingOf(stated, picks, value, Number.isFinite(bound) ? bound : null, served),
    served,
    targets:
      wantsAssignments && assignment
        ? { ...assignment, names: Array.from({ length: matrix?.columns ?? 0 }, (_, target) => targetName(target)) }
        : undefined,
    ...usageOf(stated.constraints(), picks, assigned),
  };
}
