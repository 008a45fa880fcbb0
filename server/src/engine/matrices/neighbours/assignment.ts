import { advance, countWork } from '../../../base/work';
import { MOST_NARROW_DIMENSIONS } from '../../kernels/screen';
import type { Matrix } from '../matrix';
import { PointMatrix } from '../points/points';
import { Space } from '../points/space';
import { storedPairs } from '../reach';
import { nearestOf } from './neighbours';

/** For each target, a place among the picks, or −1, and its entry for that pick. */
export interface BestPicks {
  places: Int32Array;
  entries: Float64Array;
}

/** The places of the picks in the items' order, since ties go to the earlier item. */
export const inItemOrder = (picks: readonly number[]): number[] =>
  [...picks.keys()].sort((a, b) => picks[a] - picks[b]);

function nearestPoints(matrix: PointMatrix, picks: readonly number[]): BestPicks {
  const { metric, items, targets, columns } = matrix.space;
  const order = inItemOrder(picks);
  const nearestTo = nearestOf(new Space(metric, targets, items.pick(order.map((place) => picks[place]))));
  const owners = { places: new Int32Array(columns), entries: new Float64Array(columns) };
  for (let target = 0; target < columns; target++) {
    const { target: at, key } = nearestTo(target);
    owners.places[target] = order[at];
    owners.entries[target] = matrix.entryOfKey(picks[order[at]], target, key);
    if ((target & 1023) === 0) advance(target / columns);
  }
  return owners;
}

function bestByRows(matrix: Matrix, picks: readonly number[], sign: 1 | -1, none: number): BestPicks {
  const owners = {
    places: new Int32Array(matrix.columns).fill(-1),
    entries: new Float64Array(matrix.columns).fill(none),
  };
  for (const place of inItemOrder(picks)) {
    const { values, indices } = matrix.row(picks[place]);
    for (let at = 0; at < values.length; at++) {
      const target = indices ? indices[at] : at;
      if (sign * values[at] <= sign * owners.entries[target]) continue;
      owners.entries[target] = values[at];
      owners.places[target] = place;
    }
    countWork(values.length);
  }
  return owners;
}

/** A search saves nothing in many dimensions, unless the kernels do it, and the picks' rows are mostly kept. */
const isWorthSearching = (matrix: Matrix, picks: readonly number[]): matrix is PointMatrix =>
  matrix instanceof PointMatrix &&
  picks.length > 0 &&
  (matrix.isLarge || matrix.space.dimensions <= MOST_NARROW_DIMENSIONS);

/** A target that no pick reaches has none, at an infinite distance. */
export const nearestPicks = (distances: Matrix, picks: readonly number[]): BestPicks =>
  isWorthSearching(distances, picks)
    ? nearestPoints(distances, picks)
    : bestByRows(storedPairs(distances), picks, -1, Number.POSITIVE_INFINITY);

/** A target with no similarity above 0 has none. */
export function mostSimilarPicks(similarities: Matrix, picks: readonly number[]): BestPicks {
  if (!isWorthSearching(similarities, picks)) return bestByRows(similarities, picks, 1, 0);
  const { places, entries } = nearestPoints(similarities, picks);
  return { places: places.map((place, target) => (entries[target] > 0 ? place : -1)), entries };
}
