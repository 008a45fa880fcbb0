import { COLOUR_COUNT } from './page-data';
import type { Finished } from './plans';
import { plansOf } from './plans';

const MOST_PAIRS_TO_COMPARE = 20_000_000;

/**
 * A pick has one colour in all of a problem's plans. It takes the one whose nearest use, in any plan that it is in, is
 * farthest away, so that neighbours differ. The last entry comes first, since the page opens on it.
 */
export function coloursOf(entries: Finished[]): Map<string, number> {
  const plans = entries.toReversed().flatMap((entry) => plansOf(entry).map(({ set }) => new Set(set.selected)));
  const places = new Map(entries.flatMap(({ details }) => [...(details.picture?.places ?? [])]));
  const colours = new Map<string, number>();
  let pairs = 0;
  for (const id of new Set(plans.flatMap((plan) => [...plan]))) {
    const [[x, y] = [0, 0], nearest] = [places.get(id), new Array<number>(COLOUR_COUNT).fill(Infinity)];
    for (const plan of pairs < MOST_PAIRS_TO_COMPARE ? plans.filter((one) => one.has(id)) : []) {
      pairs += plan.size;
      for (const other of plan) {
        const [colour, [across, up] = [0, 0]] = [colours.get(other), places.get(other)];
        if (colour !== undefined) nearest[colour] = Math.min(nearest[colour], (across - x) ** 2 + (up - y) ** 2);
      }
    }
    colours.set(
      id,
      pairs < MOST_PAIRS_TO_COMPARE ? nearest.indexOf(Math.max(...nearest)) : colours.size % COLOUR_COUNT,
    );
  }
  return colours;
}
