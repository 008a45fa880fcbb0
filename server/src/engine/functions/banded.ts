import { type Lazy, lazy } from '../../base/lazy';
import { inStage } from '../../base/work';
import { Bands, largestMagnitude, type Matrix, sumOf } from '../matrices/matrix';
import { type Oracle, ROUNDING } from '../set-function';

/** What every oracle of one function starts from, so that trials share it. */
export interface FirstGains {
  matrix: Matrix;
  gains: Float64Array;
  drift: number;
  tolerance: number;
  totalWeight: number;
}

export function firstGains(matrix: Matrix, weights: Float64Array, caps?: Lazy<Float64Array>): Lazy<FirstGains> {
  return lazy(() =>
    inStage('First gains', () => {
      const bands = new Bands(matrix.columns);
      const highs = caps?.();
      for (let target = 0; target < matrix.columns; target++) bands.push(target, weights[target], 0, highs?.[target]);
      const gains = new Float64Array(matrix.rows);
      const drift = bands.flush(matrix, gains);
      return { matrix, gains, drift, tolerance: ROUNDING * largestMagnitude(gains), totalWeight: sumOf(weights) };
    }),
  );
}

/** The part that oracles over targets share: a change of set is noted as bands, which then update the gains. */
export abstract class BandedOracle implements Oracle {
  value = 0;
  readonly gains: Float64Array;
  protected readonly matrix: Matrix;
  protected readonly changes: Bands;
  private drift: number;

  constructor(private readonly first: FirstGains) {
    this.matrix = first.matrix;
    this.gains = first.gains.slice();
    this.drift = first.drift;
    this.changes = new Bands(first.matrix.columns);
  }

  abstract add(item: number): void;

  abstract remove(item: number): void;

  abstract loss(item: number): number;

  get error(): number {
    return this.drift + this.first.totalWeight * this.matrix.entryError;
  }

  tolerance(): number {
    return this.first.tolerance;
  }

  protected applyChanges(): void {
    this.drift += this.changes.flush(this.matrix, this.gains);
    // No true gain is negative, but single precision could make one seem so, and a dummy would be drawn for it.
    if (this.drift > 0)
      for (let item = 0; item < this.gains.length; item++) if (this.gains[item] < 0) this.gains[item] = 0;
  }
}
