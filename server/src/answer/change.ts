import { hasUnreachablePair } from '../engine/matrices/reach';
import type { AssignedSet } from '../engine/transport/allocation';
import type { ProblemStatement } from '../model/problem';
import type { Assignment } from './assignment';
import { assignmentFor } from './evaluate';
import { serviceOf } from './served';

/** What the answer does to another set. */
export interface Change {
  /** Ids, in the ground set's order. */
  added: string[];
  dropped: string[];
  /** The targets' weight that then travels farther, travels less far, is no longer served, and is newly served. */
  moves?: { farther: number; nearer: number; lost: number; gained: number };
}

/** A part of a target, and how far it goes: 0 where there are no distances, and infinitely far where it is not served. */
interface Trip {
  weight: number;
  way: number;
}

/** Each target's trips, the shortest first. */
function tripsOf({ targets, places, entries, weights, measure }: Assignment, isAllServed: boolean): Trip[][] {
  const trips: Trip[][] = [];
  for (const [row, target] of targets.entries()) {
    const way = places[row] < 0 && !isAllServed ? Number.POSITIVE_INFINITY : measure === 'distance' ? entries[row] : 0;
    trips[target] ??= [];
    trips[target].push({ weight: weights[row], way });
  }
  return trips.map((own) => own.sort((a, b) => a.way - b.way || 0));
}

const isAsFar = ({ way: one }: Trip, { way: other }: Trip): boolean =>
  one === other || Math.abs(one - other) <= 1e-9 * Math.min(one, other);

/** Of a divided target, as much as can goes as far as before. The rest keeps its order, from the shortest trip to the longest. */
function movesBetween(before: Trip[][], after: Trip[][]): Change['moves'] {
  const moves = { farther: 0, nearer: 0, lost: 0, gained: 0 };
  for (const [target, olds] of before.entries()) {
    const negligible = 1e-9 * olds.reduce((sum, { weight }) => sum + weight, 0);
    for (const staysPut of [true, false])
      for (const old of olds)
        for (const fresh of after[target]) {
          const weight = Math.min(old.weight, fresh.weight);
          if (weight <= negligible || isAsFar(old, fresh) !== staysPut) continue;
          old.weight -= weight;
          fresh.weight -= weight;
          if (staysPut) continue;
          if (fresh.way > old.way) moves[Number.isFinite(fresh.way) ? 'farther' : 'lost'] += weight;
          else moves[Number.isFinite(old.way) ? 'nearer' : 'gained'] += weight;
        }
  }
  return moves;
}

export function changeOf(stated: ProblemStatement, from: AssignedSet, to: AssignedSet): Change {
  const ids = stated.ground.items.ids();
  const onlyIn = (one: AssignedSet, other: AssignedSet, others = new Set(other.selected)): string[] =>
    one.selected
      .filter((item) => !others.has(item))
      .sort((a, b) => a - b)
      .map((item) => ids.at(item));
  const service = serviceOf(stated);
  const { under } = service?.data() ?? {};
  // With no limit, the farthest pair has a closeness of 0, but nobody has asked to leave it out.
  const isAllServed =
    under?.shift !== undefined && !under.isCapped && !service?.capacity && !hasUnreachablePair(under.distances);
  const [before, after] = [from, to].map((set) => {
    const assignment = assignmentFor(stated, set);
    return assignment && tripsOf(assignment, isAllServed);
  });
  return { added: onlyIn(to, from), dropped: onlyIn(from, to), moves: before && after && movesBetween(before, after) };
}
