import { lazy } from '../../base/lazy';
import { countWork } from '../../base/work';
import { ComputedMatrix } from './kinds/computed';
import { gatherLines, SparseMatrix } from './kinds/sparse';
import type { Line, Matrix } from './matrix';
import { type Curve, curveAt, curveTraits } from './points/curves';

function fillWith({ values, indices }: Line, distances: Float64Array): void {
  distances.fill(Number.POSITIVE_INFINITY);
  for (let at = 0; at < values.length; at++) distances[indices ? indices[at] : at] = values[at];
  countWork(distances.length);
}

/** A list of pairs read as distances. What it does not list is infinite, but an item is at 0 from itself. */
export class ListedDistances extends ComputedMatrix {
  constructor(
    readonly listed: Matrix,
    private readonly isBetweenItems: boolean,
  ) {
    super(listed.rows, listed.columns, { symmetric: listed.traits.symmetric, low: listed.traits.low });
  }

  /** The pairs at a finite distance, those at 0 among them. Its lines are sparse, where this matrix's own are dense. */
  readonly reachable = lazy(() => {
    const { listed, isBetweenItems, rows, columns } = this;
    const lines = gatherLines(rows, true, (visit) => {
      const hasSelf = new Uint8Array(rows);
      listed.someEntry((distance, item, target) => {
        if (item === target) hasSelf[item] = 1;
        if (Number.isFinite(distance)) visit(item, target, distance);
        return false;
      });
      for (let item = 0; isBetweenItems && item < rows; item++) if (!hasSelf[item]) visit(item, item, 0);
    });
    return new SparseMatrix(columns, lines, this.traits);
  });

  entry(item: number, target: number): number {
    const { values, indices } = this.reachable().row(item);
    countWork(values.length);
    return values[(indices as Int32Array).indexOf(target)] ?? Number.POSITIVE_INFINITY;
  }

  /** Every curve is 0 at infinity, so the similarity is as sparse as the list. */
  curved(curve: Curve): SparseMatrix {
    const lines = gatherLines(this.rows, curve.kind !== 'within', (visit) =>
      this.reachable().someEntry((distance, item, target) => {
        const similarity = curveAt(curve, distance);
        if (similarity !== 0) visit(item, target, similarity);
        return false;
      }),
    );
    return new SparseMatrix(this.columns, lines, curveTraits(curve, this.traits));
  }

  protected fillRow(item: number, values: Float64Array): void {
    fillWith(this.reachable().row(item), values);
  }

  protected fillColumn(target: number, values: Float64Array): void {
    fillWith(this.reachable().column(target), values);
  }
}

/** The largest distance between a pair that is in reach, and at least 0. */
export function largestFinite(distances: Matrix): number {
  if (distances instanceof ListedDistances) return distances.reachable().largest();
  if (Number.isFinite(distances.largest())) return distances.largest();
  let largest = 0;
  distances.someEntry((distance) => {
    if (distance > largest && Number.isFinite(distance)) largest = distance;
    return false;
  });
  return largest;
}

/** What the distances were read from, which is the same however often they are read. */
export const sourceOfPairs = (distances: Matrix): Matrix =>
  distances instanceof ListedDistances ? distances.listed : distances;

/** A matrix that stores the pairs in reach, and perhaps the others. */
export const storedPairs = (distances: Matrix): Matrix =>
  distances instanceof ListedDistances ? distances.reachable() : distances;

export function hasUnreachablePair(distances: Matrix): boolean {
  const { finite, high, sigma } = distances.traits;
  if (finite || sigma || high !== undefined) return false;
  if (!(distances instanceof ListedDistances)) return !Number.isFinite(distances.largest());
  for (let item = 0; item < distances.rows; item++)
    if (distances.reachable().row(item).values.length < distances.columns) return true;
  return false;
}

/** No finite distance is above this. It takes no scan of points. */
export const finiteCeiling = (distances: Matrix): number =>
  hasUnreachablePair(distances) ? largestFinite(distances) : distances.ceiling();

/** Whether every finite distance is provably a whole number. */
export const isWholeWhereFinite = (distances: Matrix): boolean =>
  hasUnreachablePair(distances)
    ? !storedPairs(distances).someEntry((distance) => Number.isFinite(distance) && !Number.isSafeInteger(distance))
    : distances.isWhole();
