import { inStage } from '../base/work';
import { ExactSum } from '../engine/exact-sum';
import type { Matrix } from '../engine/matrices/matrix';
import { inItemOrder, mostSimilarPicks, nearestPicks, type Owners } from '../engine/matrices/neighbours/assignment';
import { evaluationOrder } from '../engine/objective';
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
  /** The distance or the similarity to its pick. Where nothing serves it, the distance to the nearest pick. */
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

/** From the problem's first function that has targets, and does not drop out: the objective's come before the constraints'. */
export function serviceOf({ objective, comparisons }: ProblemStatement): Service | undefined {
  const inFormula = (formula: Formula): Service[] =>
    evaluationOrder(formula).flatMap((node) => sourceOf(node)?.service ?? []);
  return [objective, ...comparisons.map(({ limited }) => limited.value)].flatMap((value) =>
    value.type === 'function' ? inFormula(value.formula) : (value.service ?? []),
  )[0];
}

/** `nearest(…)` may keep a target's similarity to a pick other than its nearest, which then serves it. */
function assignFarther(
  { places, entries }: Owners,
  similar: Matrix,
  distances: Matrix,
  picks: readonly number[],
): void {
  const isLeft = places.map((place) => Number(place < 0));
  for (const place of inItemOrder(picks)) {
    const { values, indices } = similar.row(picks[place]);
    for (const [at, value] of values.entries()) {
      const target = indices ? indices[at] : at;
      if (!(value > 0 && isLeft[target])) continue;
      const distance = distances.entry(picks[place], target);
      if (places[target] < 0 || distance < entries[target]) [places[target], entries[target]] = [place, distance];
    }
  }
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
    if (similar?.isSparse) assignFarther({ places: served, entries }, similar, distances, selected);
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
