import { countWork, currentSettings, inStage, uncounted } from '../../../base/work';
import { BestOf } from '../../heap';
import { prefilteringFinder } from '../../kernels/prefilter';
import { MOST_NARROW_DIMENSIONS, MOST_PLAIN_DIMENSIONS, Screen } from '../../kernels/screen';
import type { Space } from '../points/space';
import { type Finding, KdTree } from './kd-tree';
import { Shortlists } from './shortlists';

export const KEY_ROUNDING = 1e-9;

export interface Finder {
  search(item: number, limit: number, found: Finding): void;
  /** The items, in the order that is quickest to ask about them. */
  order?: Int32Array;
}

/**
 * Chooses how neighbours are found. A screen compares all pairs at once, in 16 bits, and is for many points of more than
 * `mostNarrow` dimensions. A finder searches one item at a time: by the kernels if the points are wide, else in a tree.
 */
export function neighbourSearchIn(space: Space, mostNarrow = MOST_NARROW_DIMENSIONS): Screen | Finder {
  const screen = Screen.create(space, mostNarrow);
  if (screen) return screen;
  const isWide =
    space.dimensions > MOST_NARROW_DIMENSIONS && space.rows * space.columns >= currentSettings().kernelPairs;
  const prefilter = isWide ? prefilteringFinder(space) : undefined;
  if (prefilter) return { search: prefilter };
  const tree = new KdTree(space);
  return {
    search: (item, limit, found) => tree.search(item, limit, found),
    order: space.isSymmetric ? tree.order : undefined,
  };
}

export interface Neighbour {
  target: number;
  key: number;
  score: number;
}

/** What decides among keys that are equal but for rounding. It must fall as the key rises. */
export type Scoring = (item: number, target: number, key: number) => number;

/** The best first, and ties to the earlier target. */
function bestOf(found: Neighbour[], most: number): Neighbour[] {
  countWork(50 * found.length);
  found.sort((a, b) => a.key - b.key);
  const limit = (found[most - 1]?.key ?? Number.POSITIVE_INFINITY) * (1 + KEY_ROUNDING);
  return found
    .filter(({ key }) => key <= limit)
    .sort((a, b) => b.score - a.score || a.target - b.target)
    .slice(0, most);
}

function screenedNearest(screen: Screen, most: number, scoreOf: Scoring): (item: number) => Neighbour[] {
  const { space } = screen;
  const keys = new Float64Array(2 * most + 10);
  const settle = (item: number, targets: Int32Array): Neighbour[] => {
    space.fillKeys(item, targets.length, keys, targets);
    countWork(targets.length * space.dimensions);
    const found: Neighbour[] = [];
    for (const [at, target] of targets.entries())
      found.push({ target, key: keys[at], score: scoreOf(item, target, keys[at]) });
    return bestOf(found, most);
  };
  const narrow = (item: number, targets: Int32Array): boolean => {
    const best = settle(item, targets);
    targets.set(best.map(({ target }) => target));
    return best.every(({ key }) => key === 0);
  };
  const shortlists = inStage('Comparing every pair', () => new Shortlists(screen, most, narrow));
  return (item) => {
    // The length of a shortlist depends on the threads.
    countWork(most * (space.dimensions + 50));
    return uncounted(() => settle(item, shortlists.of(item)));
  };
}

function searchedNearest({ search }: Finder, most: number, scoreOf: Scoring): (item: number) => Neighbour[] {
  const nearest = new BestOf(most);
  const limit = (): number => -nearest.bar * (1 + KEY_ROUNDING);
  return (item) => {
    const found: [number, number][] = [];
    nearest.clear();
    search(item, Number.POSITIVE_INFINITY, (target, key) => {
      if (-key > nearest.bar) nearest.offer(-key, target);
      found.push([target, key]);
      return limit();
    });
    const near = found.filter(([, key]) => key <= limit());
    return bestOf(
      near.map(([target, key]) => ({ target, key, score: scoreOf(item, target, key) })),
      most,
    );
  };
}

/** Gives each item's `most` nearest targets. */
export function nearestIn(space: Space, most: number, scoreOf: Scoring): (item: number) => Neighbour[] {
  const way = neighbourSearchIn(space);
  return way instanceof Screen ? screenedNearest(way, most, scoreOf) : searchedNearest(way, most, scoreOf);
}

/** Gives an item's nearest target, and its key. Ties go to the earlier target. */
export function nearestOf(space: Space): (item: number) => { target: number; key: number } {
  // A tree rules out little unless its targets are many times 2^dimensions, and picks are few.
  const mostNarrow = Math.min(MOST_NARROW_DIMENSIONS, Math.max(MOST_PLAIN_DIMENSIONS, Math.log2(space.columns) - 5));
  const way = neighbourSearchIn(space, mostNarrow);
  if (way instanceof Screen) {
    const nearestTo = screenedNearest(way, 1, (_item, _target, key) => -key);
    return (item) => nearestTo(item)[0];
  }
  const nearest = { target: 0, key: 0 };
  const found = (target: number, key: number): number => {
    if (key < nearest.key || (key === nearest.key && target < nearest.target)) {
      nearest.target = target;
      nearest.key = key;
    }
    return nearest.key;
  };
  return (item) => {
    nearest.target = 0;
    nearest.key = Number.POSITIVE_INFINITY;
    way.search(item, nearest.key, found);
    return nearest;
  };
}
