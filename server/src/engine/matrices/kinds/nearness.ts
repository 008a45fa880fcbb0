import { type Lazy, lazy } from '../../../base/lazy';
import { countWork } from '../../../base/work';
import { LAST_DIGITS } from '../../rounding';
import { Bands, type Line, type Matrix } from '../matrix';
import { PointMatrix } from '../points/points';
import { ListedDistances } from '../reach';
import { ComputedMatrix } from './computed';
import { gatherLines, SparseMatrix } from './sparse';

function fillNegated({ values }: Line, negated: Float64Array): void {
  for (let at = 0; at < negated.length; at++) negated[at] = -values[at];
  countWork(negated.length);
}

class NegatedMatrix extends ComputedMatrix {
  constructor(protected readonly distances: Matrix) {
    super(distances.rows, distances.columns, { symmetric: distances.traits.symmetric });
  }

  entry(item: number, target: number): number {
    return -this.distances.entry(item, target);
  }

  protected fillRow(item: number, values: Float64Array): void {
    fillNegated(this.distances.row(item), values);
  }

  protected fillColumn(target: number, values: Float64Array): void {
    fillNegated(this.distances.column(target), values);
  }
}

/** Entries are exact. Only the sums go through `closeness`, which is the same matrix shifted, and has the kernels. */
class NegatedPoints extends NegatedMatrix {
  private readonly closeness: PointMatrix;
  private readonly shifted: Lazy<Bands> = lazy(() => new Bands(this.columns));

  constructor(
    distances: PointMatrix,
    private readonly shift: number,
    isLargest: boolean,
  ) {
    super(distances);
    this.closeness = new PointMatrix(distances.space, { kind: 'closeness', limit: () => shift, isLargest });
  }

  override get entryError(): number {
    return this.closeness.entryError + LAST_DIGITS * this.shift;
  }

  override rowAbove(item: number, floors: Float64Array): Line {
    return this.closeness.rowAbove(item, floors, this, this.shift);
  }

  override excessAtMost(item: number, floors: Float64Array, weights: Float64Array): number {
    return this.closeness.excessAtMost(item, floors, weights, this.shift);
  }

  override addBands({ count, targets, weights, lows, highs }: Bands, sums: Float64Array): number {
    const [shifted, { shift }] = [this.shifted(), this];
    for (let band = 0; band < count; band++)
      shifted.push(targets[band], weights[band], lows[band] + shift, highs[band] + shift);
    // Above 0, so that the shift's rounding is counted even where the kernels lose nothing.
    return shifted.flush(this.closeness, sums) + Number.MIN_VALUE;
  }
}

/**
 * The negative of a distance, so that more is better and no digit is lost to a shift. A sparse one leaves out the pairs
 * that are unreachable. No band may start below −`farthest`; `isLargest` says that no distance is beyond that.
 */
export function nearnessOf(distances: Matrix, farthest: number, isLargest: boolean): Matrix {
  if (distances instanceof PointMatrix && distances.isLarge) return new NegatedPoints(distances, farthest, isLargest);
  if (!(distances instanceof ListedDistances)) return new NegatedMatrix(distances);
  const lines = gatherLines(distances.rows, true, (visit) =>
    distances.reachable().someEntry((distance, item, target) => {
      visit(item, target, -distance);
      return false;
    }),
  );
  return new SparseMatrix(distances.columns, lines, { symmetric: distances.traits.symmetric });
}
