import { lazy } from '../../../base/lazy';
import { reserve } from '../../../base/limits';
import { advance, countWork, inStage } from '../../../base/work';
import { BestOf } from '../../heap';
import { largestMagnitude, type Matrix } from '../matrix';
import { approximateNearest } from '../neighbours/approximate';
import { nearestIn } from '../neighbours/neighbours';
import { MOST_STORED_PAIRS, pairsWithin } from '../neighbours/pairs-within';
import type { Curve } from '../points/curves';
import { PointMatrix } from '../points/points';
import { ListedDistances, storedPairs } from '../reach';
import { CurvedMatrix, DeferredMatrix } from './computed';
import { gatherLines, SparseMatrix, transposeLines } from './sparse';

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
  const build = (): Matrix => {
    const { space } = distances;
    const lines = inStage('Finding neighbours', () => pairsWithin(space, curve.radius));
    return lines ? new SparseMatrix(space.columns, lines, { symmetric: space.isSymmetric }) : computed;
  };
  return new DeferredMatrix(computed, computed.traits, build);
}

/** 1 where the distance is within the radius of its item or, unless they are `ofItems`, of its target. */
export function withinOwnRadius(distances: Matrix, radii: Float64Array, ofItems: boolean): Matrix {
  return new DeferredMatrix(distances, { binary: true, low: 0, high: 1 }, () =>
    pairsUpTo(distances, largestMagnitude(radii), false, (item, target) => radii[ofItems ? item : target]),
  );
}

/** The distances, with every pair beyond the radius unreachable. */
export function cutOff(distances: Matrix, radius: number): Matrix {
  const listed = new DeferredMatrix(distances, { low: 0 }, () => pairsUpTo(distances, radius, true, () => radius));
  return new ListedDistances(listed, false);
}

/** The pairs that are within their own radius, which is at most `largest`. */
function pairsUpTo(
  distances: Matrix,
  largest: number,
  keepsDistances: boolean,
  radiusOf: (item: number, target: number) => number,
): Matrix {
  const isPoints = distances instanceof PointMatrix;
  const pairs = isPoints ? withCurve(distances, { kind: 'within', radius: largest }) : storedPairs(distances);
  const lines = gatherLines(distances.rows, keepsDistances, (visit) =>
    pairs.someEntry((value, item, target) => {
      const distance = !isPoints ? value : value === 0 ? Infinity : distances.entry(item, target);
      if (distance <= radiusOf(item, target)) visit(item, target, distance);
      return false;
    }),
  );
  return new SparseMatrix(distances.columns, lines);
}

/** Gives, for a target, some items that include its `most` most similar ones, each with its similarity. */
type Shortlist = (target: number) => [item: number, similarity: number][];

function shortlistOfPoints(similarities: PointMatrix, most: number): Shortlist {
  const nearestTo = nearestIn(similarities.space.transposed(), most, (target, item, key) =>
    similarities.entryOfKey(item, target, key),
  );
  return (target) => nearestTo(target).map(({ target: item, score }) => [item, score]);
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

function approximateShortlist(
  similarities: PointMatrix,
  most: number,
): { shortlist: Shortlist; recall: number; order?: Int32Array } | undefined {
  const found = approximateNearest(similarities.space.transposed(), most);
  return (
    found && {
      recall: found.recall,
      order: found.order,
      shortlist(target) {
        const { targets: items, keys } = found.nearestTo(target);
        return Array.from(items, (item, at) => [item, similarities.entryOfKey(item, target, keys[at])]);
      },
    }
  );
}

function keepNearest({ rows, columns }: Matrix, most: number, shortlist: Shortlist, order?: Int32Array): Matrix {
  const [starts, ends] = [new Int32Array(columns), new Int32Array(columns)];
  const [indices, values] = [new Int32Array(most * columns), new Float64Array(most * columns)];
  let count = 0;
  for (let at = 0; at < columns; at++) {
    const target = order ? order[at] : at;
    starts[target] = count;
    const ranked = shortlist(target).sort((a, b) => b[1] - a[1] || a[0] - b[0]);
    for (const [item, similarity] of ranked.slice(0, most)) {
      if (similarity === 0) continue;
      indices[count] = item;
      values[count++] = similarity;
    }
    ends[target] = count;
    countWork(50 * ranked.length);
    if ((at & 255) === 0) advance(at / columns);
  }
  return new SparseMatrix(columns, transposeLines({ starts, ends, indices, values }, rows));
}

/** Each target's `most` most similar items keep their entries; the rest become 0. `recall` is the share that was found. */
export function nearestOnly(
  similarities: Matrix,
  most: number,
  isApproximate = false,
): { matrix: Matrix; recall(): number } {
  if (most >= similarities.rows) return { matrix: similarities, recall: () => 1 };
  reserve(36 * most * similarities.columns, 'These neighbours', 'Keep fewer for each target.');
  const built = lazy(() =>
    inStage('Finding neighbours', () => {
      const isPoints = similarities instanceof PointMatrix;
      const { shortlist, recall, order } = (isPoints && isApproximate && approximateShortlist(similarities, most)) || {
        shortlist: isPoints ? shortlistOfPoints(similarities, most) : shortlistOfEntries(similarities, most),
        recall: 1,
      };
      return { matrix: keepNearest(similarities, most, shortlist, order), recall };
    }),
  );
  const { low, high, binary } = similarities.traits;
  return {
    matrix: new DeferredMatrix(similarities, { low, high, binary }, () => built().matrix),
    recall: () => built().recall,
  };
}
