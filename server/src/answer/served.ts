import { inStage } from '../base/work';
import { ExactSum } from '../engine/exact-sum';
import { mostSimilarPicks, nearestPicks } from '../engine/matrices/assignment';
import { writtenNodes } from '../engine/objective';
import { sourceOf } from '../library/origins';
import type { Service } from '../library/values';
import type { ProblemStatement } from '../model/problem';
import type { Formula } from '../theory/facts';

/** Who goes where. Each list has an entry for every target. */
export interface Assignment {
  /** Distances where some lie under the matrix. */
  measure: 'distance' | 'similarity';
  /** The place of the target's pick among the picks, or −1 where nothing serves it. */
  places: Int32Array;
  /** To the nearest pick, also where that is too far to serve it; or the similarity to its pick. */
  entries: Float64Array;
  weights: Float64Array;
}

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
}

/** From the problem's first function that has targets: the objective's come before the constraints'. */
export function serviceOf({ objective, comparisons }: ProblemStatement): Service | undefined {
  const inFormula = (formula: Formula): Service[] =>
    writtenNodes(formula).flatMap((node) => sourceOf(node)?.service ?? []);
  return [objective, ...comparisons.map(({ limited }) => limited.value)].flatMap((value) =>
    value.type === 'function' ? inFormula(value.formula) : (value.service ?? []),
  )[0];
}

export const assignmentOf = ({ data, isDistance, weights, limits }: Service, selected: readonly number[]): Assignment =>
  inStage('Finding who goes where', () => {
    const { matrix, under } = data();
    const distances = isDistance ? matrix : under?.distances;
    if (!distances) return { measure: 'similarity', ...mostSimilarPicks(matrix, selected), weights: weights() };
    const { places, entries } = nearestPicks(distances, selected);
    const [most, similar] = [limits?.(), isDistance || under?.radius !== undefined ? undefined : matrix];
    const isServed = (target: number): boolean =>
      entries[target] <= (most?.[target] ?? under?.radius ?? Infinity) &&
      (!similar || similar.entry(selected[places[target]], target) > 0);
    const served = places.map((place, target) => (place >= 0 && isServed(target) ? place : -1));
    return { measure: 'distance', places: served, entries, weights: weights() };
  });

export function servedBy({ measure, places, entries, weights }: Assignment, picks: number, service: Service): Served {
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
    unit: service.data().unit,
    radius: service.isDistance ? undefined : service.data().under?.radius,
    weightName: service.weightName,
    targets: weights.length,
  };
}
