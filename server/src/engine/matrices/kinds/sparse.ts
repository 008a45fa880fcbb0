import { lazy } from '../../../base/lazy';
import { advance, countWork } from '../../../base/work';
import { type Bands, type Line, Matrix, type Traits } from '../matrix';

/** Line i is `indices` and `values` from `starts[i]` up to `ends[i]`, in any order. Without `values`, all are 1. */
export interface SparseLines {
  starts: Int32Array;
  ends: Int32Array;
  indices: Int32Array;
  values?: Float64Array;
}

type PairVisitor = (line: number, index: number, value: number) => void;

/** Sorts pairs into lines. `eachPair` is run twice: to count, then to fill. */
export function gatherLines(count: number, hasValues: boolean, eachPair: (visit: PairVisitor) => void): SparseLines {
  const starts = new Int32Array(count + 1);
  eachPair((line) => starts[line + 1]++);
  for (let line = 0; line < count; line++) starts[line + 1] += starts[line];
  const ends = starts.slice(0, count);
  const indices = new Int32Array(starts[count]);
  const values = hasValues ? new Float64Array(indices.length) : undefined;
  eachPair((line, index, value) => {
    if (values) values[ends[line]] = value;
    indices[ends[line]++] = index;
  });
  return { starts, ends, indices, values };
}

export function transposeLines({ starts, ends, indices, values }: SparseLines, count: number): SparseLines {
  return gatherLines(count, values !== undefined, (visit) => {
    for (let line = 0; line < ends.length; line++) {
      for (let at = starts[line]; at < ends[line]; at++) visit(indices[at], line, values ? values[at] : 1);
      countWork(4 * (ends[line] - starts[line]));
    }
  });
}

export class SparseMatrix extends Matrix {
  private ones = new Float64Array(0);

  constructor(
    columns: number,
    private readonly byRow: SparseLines,
    traits: Traits = {},
  ) {
    const known: Traits = byRow.values ? {} : { binary: true, low: 0, high: 1 };
    super(byRow.ends.length, columns, { ...traits, ...known });
  }

  private readonly byColumn = lazy(() =>
    this.traits.symmetric ? this.byRow : transposeLines(this.byRow, this.columns),
  );

  override get isSparse(): boolean {
    return true;
  }

  entry(item: number, target: number): number {
    const { starts, ends, indices, values } = this.byRow;
    countWork(ends[item] - starts[item]);
    for (let at = starts[item]; at < ends[item]; at++) if (indices[at] === target) return values ? values[at] : 1;
    return 0;
  }

  row(item: number): Line {
    return this.line(this.byRow, item);
  }

  column(target: number): Line {
    return this.line(this.byColumn(), target);
  }

  /** As in the base class, but with no view made for each short column. */
  override addBands({ count, targets, weights, lows, highs }: Bands, sums: Float64Array): number {
    const { starts, ends, indices, values } = this.byColumn();
    for (let band = 0; band < count; band++) {
      const weight = weights[band];
      const low = lows[band];
      const high = highs[band];
      const start = starts[targets[band]];
      const end = ends[targets[band]];
      const ofOne = weight * Math.max(0, Math.min(1, high) - low);
      if (!values) for (let at = start; at < end; at++) sums[indices[at]] += ofOne;
      else
        for (let at = start; at < end; at++)
          if (values[at] > low) sums[indices[at]] += weight * (Math.min(values[at], high) - low);
      countWork(end - start + 5);
      if ((band & 1023) === 1023) advance(band / count);
    }
    return 0;
  }

  private line({ starts, ends, indices, values }: SparseLines, line: number): Line {
    const start = starts[line];
    const end = ends[line];
    if (!values && this.ones.length < end - start) this.ones = new Float64Array(2 * (end - start)).fill(1);
    return {
      values: values ? values.subarray(start, end) : this.ones.subarray(0, end - start),
      indices: indices.subarray(start, end),
    };
  }
}
