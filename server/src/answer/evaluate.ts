import { unlessFault } from '../base/diagnostic';
import { trueValueOn } from '../engine/objective';
import type { ProblemStatement } from '../model/problem';
import { inSetting } from '../model/setting';
import type { Formula } from '../theory/facts';
import { namesOf } from './names';
import { type Assignment, assignmentOf, type Served, servedBy, serviceOf } from './served';
import { type Standing, standingOf } from './standing';
import { type Usage, usageOf } from './usage';

/** All that is said about one set, whoever found it. A number that is not finite is NaN. */
export interface Evaluation extends Usage {
  selected: string[];
  /** The picks' names, where a column has some besides the ids. */
  names?: string[];
  value: number;
  parts: { expression: string; value: number }[];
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
  wantsAssignments?: boolean;
}

export function evaluate(
  stated: ProblemStatement,
  picks: readonly number[],
  { value: known, bound = Number.NaN, wantsAssignments }: EvaluationOptions = {},
): Evaluation {
  const ids = stated.ground.items.ids();
  const plainValue = (formula: Formula): number =>
    unlessFault(() => trueValueOn(formula, ids.count, picks)) ?? Number.NaN;
  const value = known ?? plainValue(stated.formula());
  const service = serviceOf(stated);
  const assignment = service && assignmentOf(service, picks);
  const served = service && assignment && servedBy(assignment, picks.length, service);
  const nameOf = service?.data().targetName ?? String;
  return {
    selected: picks.map((item) => ids.at(item)),
    names: namesOf(stated.ground, picks),
    value,
    parts: stated.parts().map(({ expression, formula }) => ({
      expression,
      value:
        formula === stated.objective.formula
          ? value
          : plainValue(inSetting(formula, ids.count, { included: stated.included() })),
    })),
    standing: standingOf(stated, picks, value, Number.isFinite(bound) ? bound : null, served),
    served,
    targets:
      wantsAssignments && assignment
        ? { ...assignment, names: Array.from(assignment.places, (_, target) => nameOf(target)) }
        : undefined,
    ...usageOf(stated.constraints(), picks),
  };
}
