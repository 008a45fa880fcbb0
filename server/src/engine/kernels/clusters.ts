import { countWork } from '../../base/work';
import type { Space } from '../matrices/points/space';
import { MOST_BLOCK_ITEMS } from './assembly/job';
import { countUp } from './packed';

const SAMPLES = 48;

/** The direction between two far-apart items of a group, and the position along it of the widest central gap. */
function findCut(space: Space, group: Int32Array): { along: (item: number) => number; cut: number } {
  const { items, dimensions } = space;
  const sample = Array.from({ length: SAMPLES }, (_, at) => group[Math.floor((at * group.length) / SAMPLES)]);
  const farthestFrom = (from: number): number => {
    const keys = sample.map((item) => space.keyBetween(items, from, items, item));
    return sample[keys.indexOf(Math.max(...keys))];
  };
  const one = farthestFrom(group[0]);
  const other = farthestFrom(one);
  const direction = new Float64Array(dimensions).map((_, axis) => items.at(other, axis) - items.at(one, axis));
  const origin = new Float64Array(dimensions);
  const along = (item: number): number => items.along(item, origin, direction);
  const positions = sample.map(along).sort((a, b) => a - b);
  const gapBefore = (at: number): number => (positions[at] - positions[at - 1]) * Math.min(at, SAMPLES - at);
  let widest = SAMPLES / 2;
  for (let at = SAMPLES / 8; at <= SAMPLES - SAMPLES / 8; at++) if (gapBefore(at) > gapBefore(widest)) widest = at;
  return { along, cut: (positions[widest] + positions[widest - 1]) / 2 };
}

/** Parts the items into compact groups, so that a whole group can be out of a target's reach. */
export function compactGroups(space: Space): Int32Array[] {
  const groups: Int32Array[] = [];
  const waiting = [countUp(space.rows)];
  for (let group = waiting.pop(); group; group = waiting.pop()) {
    if (group.length <= MOST_BLOCK_ITEMS) {
      groups.push(group);
      continue;
    }
    const { along, cut } = findCut(space, group);
    let below = 0;
    for (let at = 0; at < group.length; at++) {
      const item = group[at];
      if (along(item) >= cut) continue;
      group[at] = group[below];
      group[below++] = item;
    }
    // Equal items cannot be cut apart, and a sliver would make the splitting quadratic.
    if (Math.min(below, group.length - below) < group.length / 32) below = group.length >> 1;
    waiting.push(group.subarray(below), group.subarray(0, below));
    countWork(group.length * space.dimensions);
  }
  return groups;
}
