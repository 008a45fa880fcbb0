import type { Constraint } from '../../engine/constraints/constraint';
import { TargetFloors } from '../../engine/constraints/target-floors';
import { SizeFloor } from '../../engine/constraints/total-floor';
import { isWhole, linearForm, soleTerm } from '../../engine/objective';
import type { Structure } from '../../engine/set-function';
import type { Instance } from '../problem';
import type { Target } from './nearest-lists';
import { type SideRow, sideRowsOf } from './side-rows';

/** Beyond this many pairs, reading each once takes most of a solve, and the kernels' own bound does better. */
const MOST_PAIRS = 40_000_000;
/** A limit for each of more targets than this is a cover, whose multipliers settle too slowly. */
const MOST_ROWS = 100;

/** The objective as a cost: `constant`, plus the picks' `fixedCosts`, plus what each target pays at its cheapest pick. */
export interface FacilityModel {
  constant: number;
  fixedCosts: Float64Array;
  targets: Target[];
  /** The constraints besides the number of picks. */
  rows: SideRow[];
  /** Two sets' costs differ by a whole multiple of this. 0 where nothing is known. */
  grain: number;
}

function grainOf({ objective, n }: Instance): number {
  const sole = soleTerm(objective, n);
  return sole && isWhole(sole.node, n) ? Math.abs(sole.factor) : Number(isWhole(objective, n));
}

/** Where the objective is facility locations, total distances and sums over the picks, and only sums are limited. */
export function facilityModelOf(instance: Instance): FacilityModel | undefined {
  const { objective, n, region } = instance;
  const { constant, terms } = linearForm(objective);
  const fixedCosts = new Float64Array(n);
  const [targets, served]: [Target[], Set<Structure | undefined>] = [[], new Set()];
  let pairs = 0;
  for (const [term, factor] of terms) {
    const structure = term.kind === 'atom' ? term.load(n).structure : undefined;
    if (structure?.kind === 'linear') {
      for (let item = 0; item < n; item++) fixedCosts[item] -= factor * structure.amounts[item];
      continue;
    }
    if (structure?.kind !== 'best-of' || factor < 0) return undefined;
    const { matrix, weights, floors, cost } = structure;
    pairs += matrix.isSparse ? 0 : matrix.rows * matrix.columns;
    if (pairs > MOST_PAIRS) return undefined;
    served.add(structure);
    for (const [column, amount] of weights.entries()) {
      const weight = factor * amount;
      if (weight > 0)
        targets.push({ matrix, column, weight, cap: weight * (cost?.limits[column] ?? 0 - floors[column]) });
    }
  }
  const isKept = (limit: Constraint): boolean =>
    limit instanceof SizeFloor || (limit instanceof TargetFloors && served.has(limit.reaches));
  const limits = [...region.budgets, ...region.quotas, ...region.others.filter((limit) => !isKept(limit))];
  if (targets.length === 0 || limits.some((limit) => limit instanceof TargetFloors && limit.matrix.columns > MOST_ROWS))
    return undefined;
  const rows = limits.map(sideRowsOf);
  if (!rows.every((some) => some !== undefined)) return undefined;
  return { constant: 0 - constant, fixedCosts, targets, rows: rows.flat(), grain: grainOf(instance) };
}
