import { spend } from '../../base/work';
import { ComputedMatrix } from '../matrices/computed';
import { dot } from '../matrices/matrix';
import { NO_ITEM, type Oracle, ROUNDING, runningValues, type SetFunction } from '../set-function';
import { PartialCholesky } from './cholesky';

/** A column with less than this share of its variance left depends on the picked ones. */
const DEPENDENT = 1e-11;

/** The correlations of standardised columns. A constant column is all 0. */
export class Correlations extends ComputedMatrix {
  constructor(readonly standardized: Float64Array[]) {
    super(standardized.length, standardized.length, { symmetric: true });
  }

  entry(one: number, other: number): number {
    return this.keptEntry(one, other) ?? this.with(one, this.standardized[other]);
  }

  with(column: number, values: Float64Array): number {
    spend(values.length);
    return dot(this.standardized[column], values) / values.length;
  }

  protected fillRow(column: number, values: Float64Array): void {
    for (let other = 0; other < values.length; other++) values[other] = this.with(column, this.standardized[other]);
  }

  protected fillColumn(column: number, values: Float64Array): void {
    this.fillRow(column, values);
  }
}

/** bᵀ (C + ridge · I)⁻¹ b on S, for a standardised target */
export function rSquared(correlations: Correlations, target: Float64Array, ridge: number): SetFunction {
  const diagonal = new Float64Array(correlations.rows).map((_, column) => correlations.entry(column, column) + ridge);
  const withTarget = diagonal.map((_, column) => correlations.with(column, target));
  return {
    oracle: () => new RegressionOracle(diagonal, withTarget, (column) => correlations.row(column).values),
    prefixValues(order) {
      const onOrder = (values: (column: number) => number): Float64Array => Float64Array.from(order, values);
      const fit = new RegressionOracle(
        onOrder((column) => diagonal[column]),
        onOrder((column) => withTarget[column]),
        (step) => onOrder((column) => correlations.entry(order[step], column)),
      );
      return runningValues(order, (_, step) => {
        const gain = fit.gains[step];
        fit.add(step);
        return gain;
      });
    },
    ceiling: () => 1,
  };
}

/** The target is the factor's last column, so the factor tells how much of it the picks explain. */
class RegressionOracle implements Oracle {
  value = 0;
  readonly error = 0;
  readonly gains: Float64Array;
  private readonly factor: PartialCholesky;
  /** Each column's covariance with the part of the target that is still unexplained. */
  private readonly unexplained: Float64Array;
  /** Picked, but not in the factor: they add nothing until another pick leaves. */
  private dependent: number[] = [];

  constructor(
    private readonly diagonal: Float64Array,
    private readonly withTarget: Float64Array,
    private readonly rowOf: (column: number) => Float64Array,
  ) {
    const extended = new Float64Array(diagonal.length + 1);
    extended.set(diagonal);
    this.factor = new PartialCholesky(extended);
    this.unexplained = withTarget.slice();
    this.gains = new Float64Array(diagonal.length);
    this.account(new Float64Array(extended.length), 1);
  }

  add(column: number): void {
    if (this.isDependent(column)) {
      this.dependent.push(column);
      return;
    }
    const values = new Float64Array(this.diagonal.length + 1).fill(this.withTarget[column]);
    values.set(this.rowOf(column));
    this.account(this.factor.add(column, { values, indices: undefined }), 1);
  }

  remove(column: number): void {
    const waiting = this.dependent.filter((other) => other !== column);
    if (waiting.length === this.dependent.length) this.account(this.factor.remove(column), -1);
    this.dependent = [];
    for (const other of waiting) this.add(other);
  }

  loss(column: number): number {
    if (this.dependent.length > 0) {
      const before = this.value;
      this.remove(column);
      const loss = before - this.value;
      this.add(column);
      return loss;
    }
    const inverse = this.factor.inverseRow(column);
    const coefficient = this.factor.rows.reduce((sum, row, at) => sum + inverse[at] * row[row.length - 1], 0);
    return (coefficient * coefficient) / dot(inverse, inverse);
  }

  tolerance(column: number): number {
    const isShaky = column !== NO_ITEM && this.gains[column] > 0;
    return ROUNDING / 100 + (isShaky ? (64 * Number.EPSILON * this.gains[column]) / this.factor.residuals[column] : 0);
  }

  private isDependent(column: number): boolean {
    return this.factor.residuals[column] <= DEPENDENT * this.diagonal[column];
  }

  private account(row: Float64Array, sign: number): void {
    const { unexplained, gains, factor } = this;
    const explained = row[row.length - 1];
    this.value += sign * explained * explained;
    for (let column = 0; column < gains.length; column++) {
      unexplained[column] -= sign * row[column] * explained;
      gains[column] = this.isDependent(column) ? 0 : unexplained[column] ** 2 / factor.residuals[column];
    }
  }
}
