import { countWork } from '../../base/work';
import { ComputedMatrix } from '../matrices/computed';
import { dot } from '../matrices/matrix';
import { isSignificant, LAST_DIGITS, ROUNDING } from '../rounding';
import { type Oracle, type Prefixes, type SetFunction, sumsOfGains } from '../set-function';
import { PartialCholesky, reserveFactor } from './cholesky';
import { Fit, roundingOver, type Variable } from './least-squares';
import { RunningValue } from './running-value';

/** The correlations tell a residual from 0 only where it is this many times their rounding. */
const CLEAR_MARGIN = 100;

/** The correlations of standardised columns. A constant column is all 0. */
export class Correlations extends ComputedMatrix {
  constructor(readonly variables: Variable[]) {
    super(variables.length, variables.length, { symmetric: true });
  }

  entry(one: number, other: number): number {
    return this.keptEntry(one, other) ?? this.with(one, this.variables[other]);
  }

  with(column: number, { values }: Variable): number {
    countWork(values.length);
    return dot(this.variables[column].values, values) / values.length;
  }

  protected fillRow(column: number, values: Float64Array): void {
    for (let other = 0; other < values.length; other++) values[other] = this.with(column, this.variables[other]);
  }

  protected fillColumn(column: number, values: Float64Array): void {
    this.fillRow(column, values);
  }
}

/** bᵀ (C + ridge · I)⁻¹ b on S */
export function rSquared(correlations: Correlations, target: Variable, ridge: number): SetFunction {
  const { variables } = correlations;
  const empty = Fit.of(target, ridge);
  const prefixes = (order: readonly number[]): Prefixes => {
    let fit = empty;
    const { values, magnitudes } = sumsOfGains(order, (column) => {
      const next = fit.with(variables[column]);
      fit = next.fit;
      return { gain: next.gain, magnitude: next.gain + next.error / ROUNDING };
    });
    return { values: values.map((value) => Math.min(1, value)), magnitudes };
  };
  // The target is the factor's last column.
  const all = [...variables, target];
  const diagonal = Float64Array.from(all, ({ values }) => dot(values, values) / values.length);
  const rounding = roundingOver(target.values.length);
  const magnitudes = diagonal.map((own, at) => own * (rounding / roundingOver(0) + rounding * all[at].magnitude ** 2));
  const withTarget = Float64Array.from(variables, (_, column) => correlations.with(column, target));
  return {
    oracle: () =>
      new RegressionOracle(
        correlations,
        withTarget,
        new PartialCholesky(diagonal, ridge, magnitudes),
        empty,
        new RunningValue(prefixes),
      ),
    prefixes,
    ceiling: () => 1,
    requireRoomFor: (size) => reserveFactor(ridge > 0 ? size : Math.min(size, target.values.length), all.length),
  };
}

/** Estimates the gains from the correlations, which is quick, and settles them by a fit. */
class RegressionOracle implements Oracle {
  readonly gains: Float64Array;
  private readonly errors: Float64Array;
  /** Picked, but too near the other picks to be in the factor. Unless they add nothing, no estimate holds. */
  private unclear: { column: number; addsNothing: boolean }[] = [];
  /** The fits on the first picks, as far as they have been needed. */
  private readonly fits: Fit[];

  constructor(
    private readonly correlations: Correlations,
    private readonly withTarget: Float64Array,
    private readonly factor: PartialCholesky,
    empty: Fit,
    private readonly running: RunningValue,
  ) {
    this.gains = new Float64Array(withTarget.length);
    this.errors = new Float64Array(withTarget.length);
    this.fits = [empty];
    this.estimate();
  }

  get value(): number {
    return this.running.value;
  }

  get valueError(): number {
    return this.running.error;
  }

  get largestError(): number {
    return this.errors.reduce((most, error) => Math.max(most, error), 0);
  }

  add(column: number): void {
    const { gains, errors } = this;
    if (isSignificant(10 * errors[column], this.value + gains[column])) this.settle(column);
    this.running.add(column, gains[column], errors[column]);
    this.factorIn(column, errors[column] === 0);
    this.estimate();
  }

  remove(column: number): void {
    const { factor, fits, running } = this;
    const position = running.picked.indexOf(column);
    const later = running.picked.slice(position + 1);
    const waiting = this.unclear.filter((other) => other.column !== column);
    if (waiting.length === this.unclear.length) factor.remove(column);
    this.unclear = [];
    for (const other of waiting) this.factorIn(other.column, other.addsNothing && !later.includes(other.column));
    fits.length = Math.min(fits.length, position + 1);
    this.estimate();
    running.remove(column, this.gains[column], this.errors[column]);
  }

  loss(column: number): number {
    const { factor } = this;
    if (!factor.picked.includes(column)) return 0;
    const inverse = factor.inverseRow(column);
    const coefficient = factor.rows.reduce((sum, row, at) => sum + inverse[at] * row[row.length - 1], 0);
    const loss = (coefficient * coefficient) / dot(inverse, inverse);
    // A column that waits outside the factor takes this one's place, if it draws on it.
    const replaces = ({ column: other }: { column: number }): boolean =>
      factor.rows.reduce((sum, row, at) => sum + inverse[at] * row[other], 0) ** 2 / dot(inverse, inverse) >
      this.unclearBelow(other);
    return this.unclear.some(replaces) ? 0 : loss;
  }

  error(column: number): number {
    return this.errors[column];
  }

  settle(column: number): void {
    const { fits } = this;
    const { picked } = this.running;
    const { variables } = this.correlations;
    for (let at = fits.length - 1; at < picked.length; at++) fits.push(fits[at].with(variables[picked[at]]).fit);
    ({ gain: this.gains[column], error: this.errors[column] } = fits[picked.length].with(variables[column]));
  }

  private unclearBelow(column: number): number {
    return CLEAR_MARGIN * this.factor.rounding * this.factor.magnitudes[column];
  }

  private factorIn(column: number, addsNothing: boolean): void {
    if (this.factor.residual(column) <= this.unclearBelow(column)) {
      this.unclear.push({ column, addsNothing });
      return;
    }
    const values = new Float64Array(this.gains.length + 1).fill(this.withTarget[column]);
    values.set(this.correlations.row(column).values);
    this.factor.add(column, { values, indices: undefined });
  }

  private estimate(): void {
    const { gains, errors, factor } = this;
    const { magnitudes, rounding, rows } = factor;
    const target = gains.length;
    const isSound = this.unclear.every(({ addsNothing }) => addsNothing);
    // For now, each column's covariance with the part of the target that is still unexplained.
    gains.set(this.withTarget);
    for (const row of rows) for (let column = 0; column < target; column++) gains[column] -= row[column] * row[target];
    for (let column = 0; column < target; column++) {
      const [covariance, residual] = [Math.abs(gains[column]), factor.residual(column)];
      const isClear = residual > this.unclearBelow(column);
      const doubt = rounding * Math.sqrt(magnitudes[column] * magnitudes[target]);
      gains[column] = isClear ? covariance ** 2 / residual : 0;
      const error = (doubt * (2 * covariance + doubt) + gains[column] * rounding * magnitudes[column]) / residual;
      errors[column] = magnitudes[column] === 0 ? 0 : isClear && isSound ? 2 * error + LAST_DIGITS * gains[column] : 1;
    }
    countWork((rows.length + 10) * target);
  }
}
