import { lazy } from '../../base/lazy';
import { dot, type Matrix } from '../matrices/matrix';
import { BLOCKED, NO_ITEM, type Oracle, ROUNDING, runningValues, type SetFunction } from '../set-function';
import { PartialCholesky } from './cholesky';

/** A residual this small, as a share of the diagonal entry, is what rounding leaves of 0. */
const SINGULAR = 1e-11;

const logOf = (residual: number, diagonal: number): number =>
  residual > SINGULAR * Math.abs(diagonal) ? Math.log(residual) : BLOCKED;

/** ln det(s_SS + ridge · I) */
export function logDet(matrix: Matrix, ridge: number): SetFunction {
  const diagonal = lazy(() => new Float64Array(matrix.rows).map((_, item) => matrix.entry(item, item) + ridge));
  return {
    oracle: () => new LogDetOracle(matrix, diagonal()),
    prefixValues(order) {
      const own = Float64Array.from(order, (item) => diagonal()[item]);
      const factor = new PartialCholesky(own);
      let isSingular = false;
      return runningValues(order, (item, step) => {
        const gain = isSingular ? BLOCKED : logOf(factor.residuals[step], own[step]);
        isSingular = gain === BLOCKED;
        if (!isSingular) factor.add(step, { values: Float64Array.from(order, (other) => matrix.entry(item, other)) });
        return gain;
      });
    },
  };
}

class LogDetOracle implements Oracle {
  value = 0;
  readonly error = 0;
  readonly gains: Float64Array;
  private readonly factor: PartialCholesky;

  constructor(
    private readonly matrix: Matrix,
    private readonly diagonal: Float64Array,
  ) {
    this.factor = new PartialCholesky(diagonal);
    this.gains = new Float64Array(diagonal.length);
    this.settle();
  }

  add(item: number): void {
    this.factor.add(item, this.matrix.row(item));
    this.settle();
  }

  remove(item: number): void {
    this.factor.remove(item);
    this.settle();
  }

  loss(item: number): number {
    const inverse = this.factor.inverseRow(item);
    return -Math.log(dot(inverse, inverse));
  }

  /** A small residual is the difference of large numbers, and its logarithm is that much less sure. */
  tolerance(item: number): number {
    const isOpen = item !== NO_ITEM && this.gains[item] !== BLOCKED;
    return ROUNDING + (isOpen ? (16 * Number.EPSILON * this.diagonal[item]) / this.factor.residuals[item] : 0);
  }

  private settle(): void {
    const { picked, rows, residuals } = this.factor;
    this.value = picked.reduce((sum, item, at) => sum + 2 * Math.log(rows[at][item]), 0);
    for (let item = 0; item < residuals.length; item++) this.gains[item] = logOf(residuals[item], this.diagonal[item]);
  }
}
