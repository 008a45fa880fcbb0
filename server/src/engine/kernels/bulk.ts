import { countWork } from '../../base/work';
import type { Space } from '../matrices/points/space';

const SAMPLED_POINTS = 63;
/** At most this share of the points lie outside the bulk. */
const MOST_STRAYS = 0.01;

/** A ball, and each item's and target's length from its centre. A point outside it is a *stray*. */
export interface Ball {
  centre: Float64Array;
  radius: number;
  itemRadii: Float64Array;
  targetRadii: Float64Array;
}

/** Around medians, since one row of placeholders such as 1e9 moves a mean away from all the others. */
export function bulkOf(space: Space): Ball {
  const { items, rows, columns, dimensions, isSymmetric } = space;
  const sample = new Float64Array(SAMPLED_POINTS);
  const centre = new Float64Array(dimensions).map((_, axis) => {
    for (let at = 0; at < SAMPLED_POINTS; at++) sample[at] = items.at(Math.floor((at * rows) / SAMPLED_POINTS), axis);
    return sample.sort()[SAMPLED_POINTS >> 1];
  });
  const { itemRadii, targetRadii } = space.around(centre);
  const radii = new Float64Array(isSymmetric ? rows : rows + columns);
  radii.set(itemRadii);
  radii.set(targetRadii, radii.length - columns);
  countWork(radii.length * (dimensions + 50));
  // Twice as far, so that strays which are moved to the surface are still near to nothing.
  const radius = 2 * radii.sort()[Math.floor((1 - MOST_STRAYS) * (radii.length - 1))];
  return { centre, radius, itemRadii, targetRadii };
}
