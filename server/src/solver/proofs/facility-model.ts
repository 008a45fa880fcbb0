import type { Constraint } from '../../engine/constraints/constraint';
import type { SumRow } from '../../engine/constraints/rows';
import { addLine } from '../../engine/matrices/matrix';
import { PointMatrix } from '../../engine/matrices/points/points';
import { isWhole, linearForm, soleTerm } from '../../engine/objective';
import type { Structure } from '../../engine/set-function';
import type { Instance } from '../problem';
import type { TransportCosts } from '../search/transport-search';
import type { Target } from './nearest-lists';

/** Beyond this many pairs, reading each once takes most of a solve, and the kernels' own bound does better. */
const MOST_PAIRS = 40_000_000;
/** Points of few dimensions are quicker to read. The lists that are kept hold a few times the pairs per pick. */
const [MOST_WORK_ON_POINTS, MOST_PAIRS_PER_PICK] = [4_000_000_000, 5_000_000];

/** The objective as a cost: `constant`, plus the picks' `fixedCosts`, plus what each target pays at its cheapest pick. */
export interface FacilityModel {
  constant: number;
  fixedCosts: Float64Array;
  targets: Target[];
  /** Where picks have capacities, this stands in the place of the targets. */
  capacities?: TransportCosts;
  /** The constraints besides the number of picks. */
  rows: SumRow[];
  /** Two sets' costs differ by a whole multiple of this. 0 where nothing is known. */
  grain: number;
}

function grainOf({ objective, n }: Instance): number {
  const sole = soleTerm(objective, n);
  return sole && isWhole(sole.node, n) ? Math.abs(sole.factor) : Number(isWhole(objective, n));
}

/** Where the objective is a function with a capacity, of which more is better, plus sums over the picks. */
export function transportCostsOf({ objective, n, transport }: Instance): TransportCosts | undefined {
  const fixedCosts = new Float64Array(n);
  let factor = 0;
  for (const [term, own] of transport ? linearForm(objective).terms : []) {
    const structure = term.kind === 'atom' ? term.load(n).structure : undefined;
    if (structure?.kind === 'transport') factor += own;
    else if (structure?.kind === 'linear') addLine(fixedCosts, { values: structure.amounts }, -own);
    else return undefined;
  }
  return transport && factor > 0 ? { transport, factor, fixedCosts } : undefined;
}

/** Where the objective is facility locations, total distances and sums over the picks, and only sums are limited. */
export function facilityModelOf(instance: Instance): FacilityModel | undefined {
  const { objective, n, region } = instance;
  const { constant, terms } = linearForm(objective);
  const fixedCosts = new Float64Array(n);
  const [targets, served]: [Target[], Set<Structure | undefined>] = [[], new Set()];
  const capacities = transportCostsOf(instance);
  let [pairs, work] = [0, 0];
  for (const [term, factor] of terms) {
    const structure = term.kind === 'atom' ? term.load(n).structure : undefined;
    if (structure?.kind === 'linear') {
      for (let item = 0; item < n; item++) fixedCosts[item] -= factor * structure.amounts[item];
      continue;
    }
    if (structure?.kind === 'transport' && capacities) continue;
    if (structure?.kind !== 'best-of' || factor < 0) return undefined;
    const { matrix, weights, floors, cost } = structure;
    const own = matrix.isSparse ? 0 : matrix.rows * matrix.columns;
    const distances = cost?.distances;
    pairs += own;
    work += own * (distances instanceof PointMatrix ? distances.space.dimensions + 4 : Number.POSITIVE_INFINITY) || 0;
    if (pairs > MOST_PAIRS && (work > MOST_WORK_ON_POINTS || pairs / region.largestSize() > MOST_PAIRS_PER_PICK))
      return undefined;
    served.add(structure);
    for (const [column, amount] of weights.entries()) {
      const weight = factor * amount;
      if (weight > 0)
        targets.push({ matrix, column, weight, cap: weight * (cost?.limits[column] ?? 0 - floors[column]) });
    }
  }
  const isKept = ({ sizes, reaches }: Constraint): boolean =>
    sizes !== undefined || (!!reaches && (reaches.kind === 'transport' ? !!capacities : served.has(reaches)));
  const limits = [...region.budgets, ...region.quotas, ...region.others.filter((limit) => !isKept(limit))];
  if ((targets.length === 0 && !capacities) || !limits.every(({ suitsMultipliers }) => suitsMultipliers))
    return undefined;
  const rows = limits.flatMap((limit) => region.sumRowsOf(limit));
  return { constant: 0 - constant, fixedCosts, targets, capacities, rows, grain: grainOf(instance) };
}
