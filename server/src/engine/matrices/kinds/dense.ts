import { lazy } from '../../../base/lazy';
import { type Line, Matrix, type Traits } from '../matrix';

/** Entries stored row after row. */
export class DenseMatrix extends Matrix {
  constructor(
    rows: number,
    columns: number,
    private readonly values: Float64Array,
    traits: Traits = {},
  ) {
    super(rows, columns, traits);
  }

  private readonly transposed = lazy(() => {
    const { rows, columns, values } = this;
    const flipped = new Float64Array(values.length);
    for (let item = 0; item < rows; item++) {
      for (let target = 0; target < columns; target++) flipped[target * rows + item] = values[item * columns + target];
    }
    return flipped;
  });

  entry(item: number, target: number): number {
    return this.values[item * this.columns + target];
  }

  row(item: number): Line {
    return { values: this.values.subarray(item * this.columns, (item + 1) * this.columns), indices: undefined };
  }

  column(target: number): Line {
    return { values: this.transposed().subarray(target * this.rows, (target + 1) * this.rows), indices: undefined };
  }
}
