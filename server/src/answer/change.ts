import type { AssignedSet } from '../engine/transport/allocation';
import type { ProblemStatement } from '../model/problem';
import type { Assignment } from './assignment';
import { assignmentFor } from './evaluate';

/** What the answer does to another set. */
export interface Change {
  /** Ids, in the ground set's order. */
  added: string[];
  dropped: string[];
  /** The targets' weight that then travels farther, travels less far, is no longer served, and is newly served. */
  moves?: { farther: number; nearer: number; lost: number; gained: number };
}

/** For each target: its weight, the weight that is served, and how far that goes on average. */
function byTarget({ targets, places, entries, weights, measure }: Assignment): { served: number; way: number }[] {
  const sums: { served: number; travel: number }[] = [];
  for (const [row, target] of targets.entries()) {
    sums[target] ??= { served: 0, travel: 0 };
    if (places[row] < 0) continue;
    sums[target].served += weights[row];
    sums[target].travel += weights[row] * entries[row];
  }
  return sums.map(({ served, travel }) => ({ served, way: measure === 'distance' ? travel / served : Number.NaN }));
}

function movesBetween(before: Assignment, after: Assignment): Change['moves'] {
  const moves = { farther: 0, nearer: 0, lost: 0, gained: 0 };
  const then = byTarget(after);
  for (const [target, { served, way }] of byTarget(before).entries()) {
    const both = Math.min(served, then[target].served);
    if (then[target].way > way * (1 + 1e-9)) moves.farther += both;
    if (then[target].way < way * (1 - 1e-9)) moves.nearer += both;
    if (both < served * (1 - 1e-9)) moves.lost += served - both;
    if (both < then[target].served * (1 - 1e-9)) moves.gained += then[target].served - both;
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
  const [before, after] = [from, to].map((set) => assignmentFor(stated, set));
  return { added: onlyIn(to, from), dropped: onlyIn(from, to), moves: before && after && movesBetween(before, after) };
}
