import { countWork } from '../../../base/work';
import type { Matrix } from '../matrix';
import { ListedDistances } from '../reach';
import { ComputedMatrix } from './computed';
import { gatherLines, SparseMatrix } from './sparse';

class DenseColumns extends ComputedMatrix {
  constructor(
    private readonly whole: Matrix,
    private readonly targets: Int32Array,
  ) {
    const { low, high, finite, binary } = whole.traits;
    super(whole.rows, targets.length, { low, high, finite, binary });
  }

  entry(item: number, target: number): number {
    return this.whole.entry(item, this.targets[target]);
  }

  protected fillRow(item: number, values: Float64Array): void {
    for (let target = 0; target < values.length; target++) values[target] = this.entry(item, target);
    countWork(4 * values.length);
  }

  protected fillColumn(target: number, values: Float64Array): void {
    values.set(this.whole.column(this.targets[target]).values);
  }
}

/** The matrix with these targets alone. */
export function someColumns(matrix: Matrix, targets: Int32Array): Matrix {
  if (matrix instanceof ListedDistances) return new ListedDistances(someColumns(matrix.reachable(), targets), false);
  if (!matrix.isSparse) return new DenseColumns(matrix, targets);
  const { low, high, binary } = matrix.traits;
  const lines = gatherLines(matrix.rows, !binary, (visit) => {
    for (const [column, target] of targets.entries()) {
      const { values, indices = [] } = matrix.column(target);
      for (let at = 0; at < values.length; at++)
        if (!binary || values[at] !== 0) visit(indices[at], column, values[at]);
      countWork(4 * values.length);
    }
  });
  return new SparseMatrix(targets.length, lines, { low, high });
}
