import { inStage } from '../base/work';
import type { Matrix } from '../engine/matrices/matrix';
import { type BestPicks, inItemOrder, mostSimilarPicks, nearestPicks } from '../engine/matrices/neighbours/assignment';
import { accountOf, allocationTo, type Owners } from '../engine/transport/allocation';
import { nearerDivision, nearerOwners } from '../engine/transport/nearer';
import type { Transport } from '../engine/transport/transport';
import type { Service } from '../library/values';

/** Who goes where: a row for each part of a target, in the targets' order. Without a capacity, each has just one. */
export interface Assignment {
  /** Distances where some lie under the matrix. */
  measure: 'distance' | 'similarity';
  targets: Int32Array;
  /** The place of the row's pick among the picks, or −1 where nothing serves it. */
  places: Int32Array;
  /** The distance or the similarity to its pick. Where nothing serves it: that to the nearest pick or, under a capacity, NaN. */
  entries: Float64Array;
  /** The part's share of its target's weight. */
  weights: Float64Array;
  /** Only under a capacity. */
  loading?: Loading;
}

export interface Loading {
  /** For each row: its share of its target, its demand, and the distance or similarity to the target's best pick. */
  parts: Float64Array;
  demands: Float64Array;
  bestEntries: Float64Array;
  /** For each pick. */
  capacities: number[];
}

/** `nearest(…)` may keep a target's similarity to a pick other than its nearest, which then serves it. */
function assignFarther(
  { places, entries }: BestPicks,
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

function toBestPicks(
  { data, isDistance, limits }: Service,
  selected: readonly number[],
): Pick<Assignment, 'measure'> & BestPicks {
  const { matrix, under } = data();
  const distances = under?.distances ?? (isDistance ? matrix : undefined);
  if (!distances) return { measure: 'similarity', ...mostSimilarPicks(matrix, selected) };
  const { places, entries } = nearestPicks(distances, selected);
  const [most, similar] = [limits?.(), isDistance || under?.radius !== undefined ? undefined : matrix];
  const isServed = (target: number): boolean =>
    entries[target] <= Math.min(most?.[target] ?? Infinity, under?.radius ?? Infinity) &&
    (!similar || similar.entry(selected[places[target]], target) > 0);
  const served = places.map((place, target) => (place >= 0 && isServed(target) ? place : -1));
  if (similar?.isSparse) assignFarther({ places: served, entries }, similar, distances, selected);
  return { measure: 'distance', places: served, entries };
}

export const assignmentOf = (service: Service, selected: readonly number[]): Assignment =>
  inStage('Finding who goes where', () => {
    const best = toBestPicks(service, selected);
    return { ...best, targets: best.places.map((_, target) => target), weights: service.weights() };
  });

/** `owners` are the solver's, where targets go whole. What is shown is checked by sums of its own, whoever found it. */
export const assignmentWithin = (
  transport: Transport,
  service: Service,
  selected: readonly number[],
  owners?: Owners,
): Assignment =>
  inStage('Finding who goes where', () => {
    const { matrix, under } = service.data();
    const distances = service.isDistance ? matrix : under?.distances;
    const found = owners ? allocationTo(owners) : transport.divisionOf(selected).allocation;
    const allocation = !distances
      ? found
      : owners
        ? nearerOwners(transport, selected, owners, distances)
        : nearerDivision(transport, selected, distances);
    const [shown, valued] = [allocation, found].map((one) => accountOf(transport, one));
    if (!shown.fits || !(Math.abs(shown.cost - valued.cost) <= 1e-9 * valued.magnitude))
      throw new Error('an assignment overfills a pick, or does not have its value.');
    const { targets, items, parts } = allocation;
    const placeOf = new Map(selected.map((item, place) => [item, place]));
    const best = toBestPicks(service, selected);
    const shareOf = (amounts: Float64Array): Float64Array => parts.map((part, row) => part * amounts[targets[row]]);
    return {
      measure: best.measure,
      targets,
      places: items.map((item) => placeOf.get(item) ?? -1),
      entries: parts.map((_, row) =>
        items[row] < 0 ? Number.NaN : (distances ?? matrix).entry(items[row], targets[row]),
      ),
      weights: shareOf(service.weights()),
      loading: {
        parts,
        demands: shareOf(transport.demands),
        bestEntries: parts.map((_, row) => best.entries[targets[row]]),
        capacities: selected.map((item) => transport.capacities[item]),
      },
    };
  });
