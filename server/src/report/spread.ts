import type { Assignment } from '../answer/assignment';
import type { Bin } from './page-data';

const BIN_COUNT = 24;

export interface Spread {
  bins: Bin[];
  /** The least distances within which half, and nine tenths, of the weight lie. */
  median: number;
  ninthDecile: number;
  /** Targets that have weight and no route to any pick. They are in none of the above. */
  unreachable: number;
}

/** 1, 2 or 5 times a power of ten. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/** How the targets' weight is spread over their distances to the nearest pick. */
export function spreadOf({ measure, entries, weights }: Assignment): Spread | undefined {
  if (measure !== 'distance') return undefined;
  const weighty = Int32Array.from(weights.keys()).filter((target) => weights[target] > 0);
  const order = weighty.filter((target) => Number.isFinite(entries[target])).sort((a, b) => entries[a] - entries[b]);
  const [least, most] = [Math.min(0, entries[order[0]]), entries[order[order.length - 1]]];
  if (!(most > least)) return undefined;
  const whole = order.reduce((sum, target) => sum + weights[target], 0);
  const within = (share: number): number => {
    let sum = 0;
    for (const target of order) {
      sum += weights[target];
      if (sum >= share * whole) return entries[target];
    }
    return most;
  };
  // A few far targets would squeeze all the others into one bar, so they share the last.
  const bulk = within(0.98);
  const end = bulk > least && most - least > 2 * (bulk - least) ? bulk : most;
  const step = roundStep((end - least) / BIN_COUNT);
  const first = Math.floor(least / step);
  const last = Math.floor(end / step) - first + Number(end < most);
  const bins: Bin[] = Array.from({ length: last + 1 }, (_, at) => ({
    from: (first + at) * step,
    to: (first + at + 1) * step,
    weight: 0,
    isTail: end < most && at === last,
  }));
  for (const target of order)
    bins[Math.min(last, Math.floor(entries[target] / step) - first)].weight += weights[target];
  return { bins, median: within(0.5), ninthDecile: within(0.9), unreachable: weighty.length - order.length };
}

/** For each pick, the distances of the targets that it serves. Undefined where it serves no weight. */
export function reachOf(
  { places, entries, weights }: Assignment,
  picks: number,
): ({ mean: number; farthest: number } | undefined)[] {
  const sums = Array.from({ length: picks }, () => ({ weight: 0, travel: 0, farthest: -Infinity }));
  for (const [target, place] of places.entries()) {
    if (place < 0 || weights[target] <= 0) continue;
    const sum = sums[place];
    sum.weight += weights[target];
    sum.travel += weights[target] * entries[target];
    sum.farthest = Math.max(sum.farthest, entries[target]);
  }
  return sums.map(({ weight, travel, farthest }) => (weight > 0 ? { mean: travel / weight, farthest } : undefined));
}
