import { reserve } from '../../base/limits';
import { advance, countWork, currentSettings, inStage } from '../../base/work';
import { BestOf } from '../heap';
import { prefilteringFinder } from '../kernels/prefilter';
import { CurvedMatrix, DeferredMatrix } from './computed';
import type { Curve } from './curves';
import { type Finding, KdTree } from './kd-tree';
import type { Matrix } from './matrix';
import { PointMatrix } from './points';
import { ListedDistances } from './reach';
import type { Space } from './space';
import { gatherLines, SparseMatrix, transposeLines } from './sparse';

/** Above this, a tree prunes too little to pay. */
const MOST_TREE_DIMENSIONS = 10;
const MOST_STORED_PAIRS = 150_000_000;
const KEY_ROUNDING = 1e-9;

interface Finder {
  search(item: number, limit: number, found: Finding): void;
  /** The items, in the order that is quickest to ask about them. */
  order?: Int32Array;
}

export function finderFor(space: Space): Finder {
  const isWide = space.dimensions > MOST_TREE_DIMENSIONS && space.rows * space.columns >= currentSettings().kernelPairs;
  const prefilter = isWide ? prefilteringFinder(space) : undefined;
  if (prefilter) return { search: prefilter };
  const tree = new KdTree(space);
  return {
    search: (item, limit, found) => tree.search(item, limit, found),
    order: space.isSymmetric ? tree.order : undefined,
  };
}

/** The pairs within the radius, or undefined if there are too many to store. */
function pairsWithin(space: Space, radius: number): Matrix | undefined {
  const { search, order } = finderFor(space);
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
  return new SparseMatrix(space.columns, { starts, ends, indices }, { symmetric: space.isSymmetric });
}

/** A matrix of 0s and 1s, with only the 1s stored. */
function sparseCopy(matrix: Matrix): Matrix {
  const lines = gatherLines(matrix.rows, false, (visit) =>
    matrix.someEntry((value, item, target) => {
      if (value !== 0) visit(item, target, 1);
      return false;
    }),
  );
  return new SparseMatrix(matrix.columns, lines, matrix.traits);
}

export function withCurve(distances: Matrix, curve: Curve): Matrix {
  if (distances instanceof ListedDistances) return distances.curved(curve);
  if (!(distances instanceof PointMatrix)) {
    const curved = new CurvedMatrix(distances, curve);
    const isStored = curve.kind === 'within' && curved.rows * curved.columns <= MOST_STORED_PAIRS;
    return isStored ? new DeferredMatrix(curved, curved.traits, () => sparseCopy(curved)) : curved;
  }
  const computed = new PointMatrix(distances.space, curve);
  if (curve.kind !== 'within') return computed;
  const build = (): Matrix =>
    inStage('Finding neighbours', () => pairsWithin(distances.space, curve.radius)) ?? computed;
  return new DeferredMatrix(computed, computed.traits, build);
}

/** Gives, for a target, some items that include its `most` most similar ones, each with its similarity. */
type Shortlist = (target: number) => [item: number, similarity: number][];

function shortlistOfPoints(similarities: PointMatrix, most: number): Shortlist {
  const { search } = finderFor(similarities.space.transposed());
  const nearest = new BestOf(most);
  const limit = (): number => -nearest.bar * (1 + KEY_ROUNDING);
  return (target) => {
    const found: [number, number][] = [];
    nearest.clear();
    search(target, Number.POSITIVE_INFINITY, (item, key) => {
      if (-key > nearest.bar) nearest.offer(-key, item);
      found.push([item, key]);
      return limit();
    });
    return found
      .filter(([, key]) => key <= limit())
      .map(([item, key]) => [item, similarities.entryOfKey(item, target, key)]);
  };
}

function shortlistOfEntries(similarities: Matrix, most: number): Shortlist {
  const best = new BestOf(most);
  return (target) => {
    const { values, indices } = similarities.column(target);
    const found: [number, number][] = [];
    best.clear();
    best.scan(values, () => true);
    // Unlisted entries are 0, and rank above the negative ones.
    const unlisted = similarities.rows - values.length;
    for (let at = 0; at < values.length; at++)
      if (values[at] >= best.bar) found.push([indices ? indices[at] : at, values[at]]);
    for (let zero = 0; zero < Math.min(unlisted, most); zero++) found.push([-1, 0]);
    countWork(2 * values.length);
    return found;
  };
}

function keepNearest(similarities: Matrix, most: number): Matrix {
  const { rows, columns } = similarities;
  const shortlist =
    similarities instanceof PointMatrix
      ? shortlistOfPoints(similarities, most)
      : shortlistOfEntries(similarities, most);
  const [starts, ends] = [new Int32Array(columns), new Int32Array(columns)];
  const [indices, values] = [new Int32Array(most * columns), new Float64Array(most * columns)];
  let count = 0;
  for (let target = 0; target < columns; target++) {
    starts[target] = count;
    const ranked = shortlist(target).sort((a, b) => b[1] - a[1] || a[0] - b[0]);
    for (const [item, similarity] of ranked.slice(0, most)) {
      if (similarity === 0) continue;
      indices[count] = item;
      values[count++] = similarity;
    }
    ends[target] = count;
    countWork(50 * ranked.length);
    if ((target & 255) === 0) advance(target / columns);
  }
  return new SparseMatrix(columns, transposeLines({ starts, ends, indices, values }, rows));
}

/** Each target's `most` most similar items keep their entries; the rest become 0. */
export function nearestOnly(similarities: Matrix, most: number): Matrix {
  if (most >= similarities.rows) return similarities;
  reserve(36 * most * similarities.columns, 'These neighbours', 'Keep fewer for each target.');
  const { low, high, binary } = similarities.traits;
  return new DeferredMatrix(similarities, { low, high, binary }, () =>
    inStage('Finding neighbours', () => keepNearest(similarities, most)),
  );
}
