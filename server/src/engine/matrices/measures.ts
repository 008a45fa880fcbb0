import { countWork } from '../../base/work';
import { addLine, type Matrix } from './matrix';

export interface Entry {
  item: number;
  target: number;
  value: number;
}

export function findEntry(
  matrix: Matrix,
  test: (value: number, item: number, target: number) => boolean,
): Entry | undefined {
  let found: Entry | undefined;
  matrix.someEntry((value, item, target) => {
    if (test(value, item, target)) found = { item, target, value };
    return found !== undefined;
  });
  return found;
}

export function negativeEntry(matrix: Matrix, diagonal: 'counts' | 'ignored' = 'counts'): Entry | undefined {
  if (matrix.isSurelyNonNegative()) return undefined;
  return findEntry(matrix, (value, item, target) => value < 0 && (diagonal === 'counts' || item !== target));
}

/** An entry of a square matrix that differs from its mirror image by more than rounding. */
export function asymmetricEntry(matrix: Matrix): Entry | undefined {
  if (matrix.traits.symmetric) return undefined;
  return findEntry(
    matrix,
    (value, item, target) => Math.abs(value - matrix.entry(target, item)) > 1e-12 * Math.abs(value),
  );
}

/** Whether the distances are square and symmetric, with 0 on the diagonal: the targets are then as good as the items. */
export function isBetweenItems(distances: Matrix): boolean {
  if (distances.rows !== distances.columns || asymmetricEntry(distances)) return false;
  for (let item = 0; item < distances.rows; item++) if (distances.entry(item, item) !== 0) return false;
  return true;
}

export function toDense(matrix: Matrix): Float64Array {
  const { rows, columns } = matrix;
  const values = new Float64Array(rows * columns);
  for (let item = 0; item < rows; item++)
    addLine(values.subarray(item * columns, (item + 1) * columns), matrix.row(item), 1);
  return values;
}

/** Measuring σ takes n³ steps. */
export const MOST_ITEMS_FOR_SIGMA = 1000;

/** The least σ ≥ 1 with d(u,v) ≤ σ (d(u,w) + d(w,v)) for all distinct u, v, w, and a triple that needs it. */
export function leastSigma(distances: Matrix): { sigma: number; triple: number[] } {
  const n = distances.rows;
  const d = toDense(distances);
  // An infinite diagonal rules out w = u and w = v.
  for (let u = 0; u < n; u++) d[u * n + u] = Number.POSITIVE_INFINITY;
  let worst = { sigma: 1, triple: [] as number[] };
  for (let u = 0; u < n; u++) {
    for (let v = 0; v < u; v++) {
      let shortest = d[u * n + v] / (worst.sigma * (1 + 1e-13));
      let via = -1;
      for (let w = 0; w < n; w++) {
        const detour = d[u * n + w] + d[v * n + w];
        if (detour < shortest) {
          shortest = detour;
          via = w;
        }
      }
      if (via >= 0) worst = { sigma: d[u * n + v] / shortest, triple: [v, u, via] };
    }
    countWork(u * n);
  }
  return worst;
}
