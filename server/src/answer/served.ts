import { ExactSum } from '../engine/exact-sum';
import { evaluationOrder } from '../engine/objective';
import { sourceOf } from '../library/origins';
import type { Service } from '../library/values';
import type { ProblemStatement } from '../model/problem';
import type { Formula } from '../theory/facts';
import type { Assignment } from './assignment';
import type { Fullness } from './fullness';
import { fullnessOf } from './fullness';

export interface Served {
  /** Weighted, over the targets at a finite distance. */
  meanDistance: number | null;
  maxDistance: number | null;
  /** Of the targets' weight. */
  share: number | null;
  /** The weight that each pick serves. */
  loads: number[];
  unit?: string;
  /** The distance within which a pick serves, where one holds for all the targets. */
  radius?: number;
  /** Some target of weight above 0 has no route to any pick. */
  hasUnreached: boolean;
  /** Some target of weight 0 is farther than `maxDistance`. */
  hasFartherWeightless: boolean;
  /** The header of the weights, if there are any. */
  weightName?: string;
  targets: number;
  /** What the user calls them. */
  noun: string;
  fullness?: Fullness;
}

/** From the function with a capacity, or else the first that has targets. One that drops out does not count. */
export function serviceOf({ objective, comparisons }: ProblemStatement): Service | undefined {
  const inFormula = (formula: Formula): Service[] =>
    evaluationOrder(formula).flatMap((node) => sourceOf(node)?.service ?? []);
  const services = [objective, ...comparisons.map(({ limited }) => limited.value)].flatMap((value) =>
    value.type === 'function' ? inFormula(value.formula) : (value.service ?? []),
  );
  return services.find(({ capacity }) => capacity) ?? services[0];
}

export function servedBy(assignment: Assignment, picks: number, service: Service, noun: string): Served {
  const { measure, places, entries, weights, loading } = assignment;
  const { unit, under, matrix, targetName } = service.data();
  const loads = new Array<number>(picks).fill(0);
  const [whole, served, reached, travel] = [new ExactSum(), new ExactSum(), new ExactSum(), new ExactSum()];
  let farthest: number | null = null;
  for (let target = 0; target < weights.length; target++) {
    const weight = weights[target];
    whole.add(weight);
    if (places[target] >= 0) {
      loads[places[target]] += weight;
      served.add(weight);
    }
    if (measure !== 'distance' || !Number.isFinite(entries[target])) continue;
    reached.add(weight);
    travel.add(weight * entries[target]);
    if (weight > 0) farthest = Math.max(farthest ?? entries[target], entries[target]);
  }
  return {
    meanDistance: reached.value > 0 ? travel.value / reached.value : null,
    maxDistance: farthest,
    share: whole.value > 0 ? served.value / whole.value : null,
    loads,
    hasFartherWeightless: entries.some((entry, at) => weights[at] === 0 && entry > (farthest ?? Infinity)),
    hasUnreached: measure === 'distance' && entries.some((entry, at) => entry === Infinity && weights[at] > 0),
    unit,
    radius: under?.radius,
    weightName: service.weightName,
    targets: matrix.columns,
    noun,
    fullness: loading && fullnessOf(assignment, loading, targetName, service.capacity?.demandName),
  };
}
