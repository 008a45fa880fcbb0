import { countWork } from '../../base/work';
import { ComputedMatrix } from '../matrices/kinds/computed';
import { addLine, dot } from '../matrices/matrix';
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
export function rSquared(
  correlations: Correlations,
  target: Variable,
  ridge: number,
): Omit<SetFunction, 'oracle'> & { oracle(): RegressionOracle } {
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
    structure: { kind: 'regression', correlations, withTarget, ridge, rounding },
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

interface Gain {
  gain: number;
  error: number;
}

/** The target is the factor's last column. The error holds only where the column is clear of the picks. */
function estimatedGain(
  factor: PartialCholesky,
  column: number,
  covariance: number,
  rounding: number,
): Gain & { isClear: boolean } {
  const { magnitudes } = factor;
  const residual = factor.residual(column);
  const isClear = residual > CLEAR_MARGIN * rounding * magnitudes[column];
  const doubt = rounding * Math.sqrt(magnitudes[column] * magnitudes[magnitudes.length - 1]);
  const gain = isClear ? covariance ** 2 / residual : 0;
  const error = (doubt * (2 * Math.abs(covariance) + doubt) + gain * rounding * magnitudes[column]) / residual;
  return { gain, error: 2 * error + LAST_DIGITS * gain, isClear };
}

/** What is left of a vector beside some axes of length 1. It overwrites the vector. */
function beside(vector: Float64Array, axes: readonly Float64Array[]): Float64Array {
  for (const values of axes) addLine(vector, { values }, -dot(values, vector));
  return vector;
}

/** Axes of length 1 for what each vector adds to the earlier ones, where its square is above that vector's floor. */
function axesOf(vectors: Float64Array[], floorOf: (at: number) => number): Float64Array[] {
  const axes: Float64Array[] = [];
  vectors.forEach((vector, at) => {
    const square = dot(beside(vector, axes), vector);
    if (square > floorOf(at)) axes.push(vector.map((value) => value / Math.sqrt(square)));
  });
  return axes;
}

/** Estimates the gains from the correlations, which is quick, and settles them by a fit. */
export class RegressionOracle implements Oracle {
  readonly gains: Float64Array;
  private readonly errors: Float64Array;
  /** Picked, but too near the other picks to be in the factor. Unless they add nothing, no estimate holds. */
  private unclear: { column: number; addsNothing: boolean }[] = [];
  /** Each column's covariance with the part of the target that is still unexplained. */
  private readonly covariances: Float64Array;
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
    this.covariances = new Float64Array(withTarget.length);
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

  /** As `loss`, of several picks that leave together. */
  jointLoss(columns: readonly number[]): number {
    const { factor } = this;
    const inverses = columns
      .filter((column) => factor.picked.includes(column))
      .map((column) => factor.inverseRow(column));
    // The directions of the fit that only these columns give.
    const lost = axesOf(inverses, () => 0);
    const lostPart = (column: number): Float64Array => {
      const coordinates = Float64Array.from(factor.rows, (row) => row[column]);
      return Float64Array.from(lost, (axis) => dot(axis, coordinates));
    };
    const waiting = this.unclear.map(({ column }) => column).filter((column) => !columns.includes(column));
    const regained = axesOf(waiting.map(lostPart), (at) => this.unclearBelow(waiting[at]));
    const rest = beside(lostPart(this.gains.length), regained);
    return dot(rest, rest);
  }

  /** Estimates the gain of columns that are uncorrelated with each other, by carrying on the factor among them alone. */
  jointGain(columns: readonly number[]): Gain {
    if (columns.length === 1) return { gain: this.gains[columns[0]], error: this.errors[columns[0]] };
    const { factor } = this;
    const [members, target] = [[...columns, this.gains.length], columns.length];
    const ofMembers = (values: Float64Array): Float64Array<ArrayBuffer> =>
      Float64Array.from(members, (member) => values[member]);
    const rows = factor.rows.map(ofMembers);
    const further = new PartialCholesky(ofMembers(factor.excesses), factor.ridge, ofMembers(factor.magnitudes));
    const rounding = factor.rounding + columns.length * Number.EPSILON;
    const isSound = this.isSound();
    const sum = { gain: 0, error: 0 };
    for (const [at, column] of columns.entries()) {
      const values = new Float64Array(members.length).fill(this.withTarget[column], target);
      for (const row of rows) addLine(values, { values: row }, -row[at]);
      const covariance = further.rows.reduce((rest, row) => rest - row[at] * row[target], values[target]);
      const { gain, error, isClear } = estimatedGain(further, at, covariance, rounding);
      sum.gain += gain;
      sum.error += isClear && isSound ? error : 1;
      if (isClear) further.add(at, { values });
    }
    return { gain: Math.min(1, sum.gain), error: Math.min(1, sum.error) };
  }

  error(column: number): number {
    return this.errors[column];
  }

  settle(column: number): void {
    ({ gain: this.gains[column], error: this.errors[column] } = this.settledGain([column]));
  }

  settledGain(columns: readonly number[]): Gain {
    const { fits } = this;
    const { picked } = this.running;
    const { variables } = this.correlations;
    for (let at = fits.length - 1; at < picked.length; at++) fits.push(fits[at].with(variables[picked[at]]).fit);
    let fit = fits[picked.length];
    const sum = { gain: 0, error: 0 };
    for (const column of columns) {
      const next = fit.with(variables[column]);
      fit = next.fit;
      sum.gain += next.gain;
      sum.error += next.error;
    }
    return sum;
  }

  private isSound(): boolean {
    return this.unclear.every(({ addsNothing }) => addsNothing);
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
    const { gains, errors, covariances, factor } = this;
    const { magnitudes, rounding, rows } = factor;
    const target = gains.length;
    const isSound = this.isSound();
    covariances.set(this.withTarget);
    for (const row of rows)
      for (let column = 0; column < target; column++) covariances[column] -= row[column] * row[target];
    for (let column = 0; column < target; column++) {
      const { gain, error, isClear } = estimatedGain(factor, column, covariances[column], rounding);
      gains[column] = gain;
      errors[column] = magnitudes[column] === 0 ? 0 : isClear && isSound ? error : 1;
    }
    countWork((rows.length + 10) * target);
  }
}
