import { ExactSum } from '../engine/exact-sum';
import type { Assignment, Loading } from './assignment';

const MOST_NAMED = 5;

/** Some of the targets' demand, with those that have the most of it. */
export interface Portion {
  demand: number;
  targets: number;
  names: string[];
}

/** What capacities do to an answer. */
export interface Fullness {
  /** For each pick, in the order of picking. */
  used: number[];
  capacities: number[];
  /** The header of the demands, if they have one. */
  demandName?: string;
  /** Sent past their best pick. `extra` is how much farther, or less similar, on average. */
  displaced: Portion & { extra: number };
  unserved: Portion;
}

function portionOf(
  rows: number[],
  { targets }: Assignment,
  { demands }: Loading,
  nameOf: (target: number) => string,
): Portion {
  const byTarget = new Map<number, number>();
  for (const row of rows) byTarget.set(targets[row], (byTarget.get(targets[row]) ?? 0) + demands[row]);
  const largest = [...byTarget].sort((a, b) => b[1] - a[1]).slice(0, MOST_NAMED);
  return {
    demand: rows.reduce((sum, row) => sum + demands[row], 0),
    targets: byTarget.size,
    names: largest.map(([target]) => nameOf(target)),
  };
}

export function fullnessOf(
  assignment: Assignment,
  loading: Loading,
  nameOf: (target: number) => string,
  demandName?: string,
): Fullness {
  const { places, entries } = assignment;
  const { demands, bestEntries, capacities } = loading;
  const sums = capacities.map(() => new ExactSum());
  for (const [row, place] of places.entries()) sums[place]?.add(demands[row]);
  const rows = [...places.keys()].filter((row) => demands[row] > 0);
  const lossOf = (row: number): number => Math.abs(entries[row] - bestEntries[row]);
  const displaced = rows.filter((row) => lossOf(row) > 1e-9 * Math.abs(bestEntries[row]));
  const portion = portionOf(displaced, assignment, loading, nameOf);
  return {
    // A part times its demand may be a last digit off, which must not show a full pick as overfilled.
    used: sums.map(({ value }, place) => (value > capacities[place] * (1 - 1e-12) ? capacities[place] : value)),
    capacities,
    demandName,
    displaced: {
      ...portion,
      extra: displaced.reduce((sum, row) => sum + demands[row] * lossOf(row), 0) / portion.demand || 0,
    },
    unserved: portionOf(
      rows.filter((row) => places[row] < 0),
      assignment,
      loading,
      nameOf,
    ),
  };
}
