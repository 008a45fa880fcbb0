import { lazy } from '../../base/lazy';
import { dot, type Matrix } from '../matrices/matrix';
import { LAST_DIGITS, ROUNDING } from '../rounding';
import { BLOCKED, type Oracle, type SetFunction, sumsOfGains } from '../set-function';
import { PartialCholesky, reserveFactor } from './cholesky';

/** The logarithm of the item's residual, unless that is within rounding of 0 or below it. */
function gainOf(factor: PartialCholesky, item: number): number {
  if (!(factor.residual(item) > factor.rounding * factor.magnitudes[item])) return BLOCKED;
  return factor.ridge === 1 ? Math.log1p(factor.excesses[item]) : Math.log(factor.residual(item));
}

/** A small residual is the difference of large numbers, and its logarithm is that much less sure. */
function errorOf(factor: PartialCholesky, item: number, gain: number): number {
  if (gain === BLOCKED) return 0;
  const magnitude = factor.magnitudes[item] + (factor.ridge === 1 ? 0 : factor.ridge);
  return (2 * factor.rounding * magnitude) / factor.residual(item) + LAST_DIGITS * Math.abs(gain);
}

/** ln det(s_SS + ridge · I) */
export function logDet(matrix: Matrix, ridge: number): SetFunction {
  const diagonal = lazy(() => new Float64Array(matrix.rows).map((_, item) => matrix.entry(item, item)));
  return {
    oracle: () => new LogDetOracle(matrix, new PartialCholesky(diagonal(), ridge)),
    prefixes(order) {
      const factor = new PartialCholesky(
        Float64Array.from(order, (item) => diagonal()[item]),
        ridge,
      );
      let isSingular = false;
      return sumsOfGains(order, (item, step) => {
        const gain = isSingular ? BLOCKED : gainOf(factor, step);
        const magnitude = Math.abs(gain) + errorOf(factor, step, gain) / ROUNDING;
        isSingular = gain === BLOCKED;
        if (!isSingular) factor.add(step, { values: Float64Array.from(order, (other) => matrix.entry(item, other)) });
        return { gain, magnitude };
      });
    },
    requireRoomFor: (size) => reserveFactor(size, matrix.rows),
  };
}

class LogDetOracle implements Oracle {
  value = 0;
  valueError = 0;
  largestError = 0;
  readonly gains: Float64Array;

  constructor(
    private readonly matrix: Matrix,
    private readonly factor: PartialCholesky,
  ) {
    this.gains = new Float64Array(matrix.rows);
    this.update();
  }

  add(item: number): void {
    this.factor.add(item, this.matrix.row(item));
    this.update();
  }

  remove(item: number): void {
    this.factor.remove(item);
    this.update();
  }

  loss(item: number): number {
    const inverse = this.factor.inverseRow(item);
    return -Math.log(dot(inverse, inverse));
  }

  error(item: number): number {
    return errorOf(this.factor, item, this.gains[item]);
  }

  /** Every gain is already as the plain formula would give it. */
  settle(): void {}

  private update(): void {
    const { factor, gains } = this;
    let largestError = 0;
    for (let item = 0; item < gains.length; item++) {
      gains[item] = gainOf(factor, item);
      largestError = Math.max(largestError, this.error(item));
    }
    this.largestError = largestError;
    this.value = factor.picked.reduce((sum, item) => sum + gains[item], 0);
    this.valueError = factor.picked.reduce((sum, item) => sum + this.error(item), 0);
  }
}
