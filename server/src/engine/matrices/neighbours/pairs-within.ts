import { advance, countWork, until } from '../../../base/work';
import { Screen, sampledPair } from '../../kernels/screen';
import { sweep } from '../../kernels/sweep';
import { gatherLines, type SparseLines } from '../kinds/sparse';
import type { Space } from '../points/space';
import type { Finding } from './kd-tree';
import { type Finder, KEY_ROUNDING, neighbourSearchIn } from './neighbours';

export const MOST_STORED_PAIRS = 150_000_000;

const CHUNK_LENGTH = 2 ** 18;
const SAMPLED_PAIRS = 8192;
/** Fewer of the sampled pairs than this say little of how many there are. */
const TELLING_HITS = 16;

function searchedPairs(space: Space, { search, order }: Finder, radius: number): SparseLines | undefined {
  const limit = space.keyOf(radius) * (1 + KEY_ROUNDING);
  const sure = space.keyOf(radius) * (1 - KEY_ROUNDING);
  const samples = Math.min(space.rows, 300);
  let sampled = 0;
  for (let sample = 0; sample < samples; sample++) {
    search(Math.floor((sample * space.rows) / samples), limit, () => {
      sampled++;
      return limit;
    });
  }
  const expected = (sampled / samples) * space.rows;
  if (expected > MOST_STORED_PAIRS) return undefined;

  let indices = new Int32Array(Math.ceil(1.2 * expected) + space.columns);
  let count = 0;
  const [starts, ends] = [new Int32Array(space.rows), new Int32Array(space.rows)];
  const found: Finding = (target, key) => {
    if (key < sure || space.distanceOf(key) <= radius) indices[count++] = target;
    return limit;
  };
  for (let at = 0; at < space.rows; at++) {
    if (count > 2 * MOST_STORED_PAIRS) return undefined;
    if (count + space.columns > indices.length) {
      const larger = new Int32Array(Math.ceil(1.5 * indices.length) + space.columns);
      larger.set(indices);
      indices = larger;
    }
    const item = order ? order[at] : at;
    starts[item] = count;
    search(item, limit, found);
    ends[item] = count;
    if ((at & 255) === 0) advance(at / space.rows);
  }
  return { starts, ends, indices };
}

function screenedPairs(screen: Screen, radius: number): SparseLines | undefined {
  const { space } = screen;
  const isWithin = (item: number, target: number): boolean => space.distanceOf(space.key(item, target)) <= radius;
  let hits = 0;
  for (let sample = 0; sample < SAMPLED_PAIRS; sample++) if (isWithin(...sampledPair(space, sample))) hits++;
  if (hits >= TELLING_HITS && (hits / SAMPLED_PAIRS) * space.rows * space.columns > MOST_STORED_PAIRS) return undefined;

  const [sure, bar] = [
    space.keyOf(radius) * (1 - KEY_ROUNDING),
    screen.barForKey(space.keyOf(radius) * (1 + KEY_ROUNDING)),
  ];
  const chunks: Int32Array[] = [];
  let length = 0;
  const take = (item: number, target: number, estimate: number): number => {
    if (screen.keyAtMost(estimate) >= sure && !isWithin(item, target)) return bar;
    const at = length % CHUNK_LENGTH;
    if (at === 0) chunks.push(new Int32Array(CHUNK_LENGTH));
    chunks[chunks.length - 1][at] = item;
    chunks[chunks.length - 1][at + 1] = target;
    length += 2;
    return bar;
  };
  const areTooMany = (): boolean => length > 2 * MOST_STORED_PAIRS;
  until(areTooMany, () => sweep(screen, bar, take));
  if (areTooMany()) return undefined;
  const lines = gatherLines(space.rows, false, (visit) => {
    for (const [place, chunk] of chunks.entries()) {
      const end = Math.min(CHUNK_LENGTH, length - place * CHUNK_LENGTH);
      for (let at = 0; at < end; at += 2) visit(chunk[at], chunk[at + 1], 1);
      countWork(4 * end);
    }
  });
  // Sums over a row must not depend on the order in which the threads found its pairs.
  for (let item = 0; item < space.rows; item++) {
    lines.indices.subarray(lines.starts[item], lines.ends[item]).sort();
    countWork(20 * (lines.ends[item] - lines.starts[item]));
  }
  return lines;
}

/** Each item's targets within the radius, or undefined if there are too many to store. */
export function pairsWithin(space: Space, radius: number): SparseLines | undefined {
  const way = neighbourSearchIn(space);
  return way instanceof Screen ? screenedPairs(way, radius) : searchedPairs(space, way, radius);
}
