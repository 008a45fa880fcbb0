import { countWork } from '../../../base/work';
import { gatherLines, SparseMatrix } from './sparse';

export interface Pairs {
  first: ArrayLike<number>;
  second: ArrayLike<number>;
  weights?: Float64Array;
}

/** A pair that is listed twice counts once. If its weights differ, `onConflict` is told both places in the list. */
export function matrixOfPairs(
  { first, second, weights }: Pairs,
  rows: number,
  columns: number,
  isSymmetric = false,
  onConflict?: (earlier: number, later: number) => void,
): SparseMatrix {
  const { starts, ends, indices } = gatherLines(rows, false, (visit) => {
    for (let pair = 0; pair < first.length; pair++) {
      visit(first[pair], pair, 1);
      if (isSymmetric) visit(second[pair], pair, 1);
    }
  });
  // So far `indices` holds places in the list. Each is replaced by its target, as the repeats are squeezed out.
  const values = weights && new Float64Array(indices.length);
  const lastRow = new Int32Array(columns).fill(-1);
  const lastPair = new Int32Array(columns);
  for (let row = 0; row < rows; row++) {
    let kept = starts[row];
    for (let at = starts[row]; at < ends[row]; at++) {
      const pair = indices[at];
      const target = first[pair] === row ? second[pair] : first[pair];
      if (lastRow[target] === row) {
        if (weights && weights[pair] !== weights[lastPair[target]]) onConflict?.(lastPair[target], pair);
        continue;
      }
      lastRow[target] = row;
      lastPair[target] = pair;
      if (values) values[kept] = weights[pair];
      indices[kept++] = target;
    }
    countWork(4 * (ends[row] - starts[row]));
    ends[row] = kept;
  }
  return new SparseMatrix(columns, { starts, ends, indices, values }, { symmetric: isSymmetric });
}
