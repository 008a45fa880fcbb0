import { countWork } from '../../base/work';
import { addLine, dot } from '../matrices/matrix';

/** A column at mean 0 and variance 1. `magnitude` is the size, on that scale, of the numbers that it was made from. */
export interface Variable {
  values: Float64Array;
  magnitude: number;
}

/** What is left of a variable beside the columns of a fit, on a scale where the whole of it has length 1. */
interface Residual {
  vector: Float64Array;
  length: number;
  /** How much of each column it was made from, times that column's magnitude. */
  sources: Float64Array;
}

/**
 * A least-squares fit on some columns, by a QR factorisation (Gram–Schmidt, twice over). Unlike the correlations, that
 * does not square the condition number. A ridge is a further row for each column, which holds √ridge there.
 */
export class Fit {
  private constructor(
    private readonly rows: number,
    private readonly ridge: number,
    private readonly basis: readonly Residual[],
    private readonly unexplained: Residual,
  ) {}

  static of({ values }: Variable, ridge: number): Fit {
    const vector = values.map((value) => value / Math.sqrt(values.length));
    return new Fit(values.length, ridge, [], { vector, length: 1, sources: new Float64Array(0) });
  }

  /** The share of the target's variance that the column would add, and the fit with it. A dependent one adds 0. */
  with(column: Variable): { gain: number; error: number; fit: Fit } {
    const { rows, ridge, basis, unexplained } = this;
    const rounding = roundingOver(rows, basis.length);
    const vector = new Float64Array(ridge > 0 ? rows + basis.length + 1 : rows);
    addLine(vector, column, 1 / Math.sqrt(rows));
    if (ridge > 0) vector[vector.length - 1] = Math.sqrt(ridge);
    const sources = new Float64Array(basis.length + 1).fill(column.magnitude, -1);
    const axis = without(without({ vector, length: 1, sources }, basis), basis);
    if (axis.length <= rounding * lengthOf(sources)) return { gain: 0, error: 0, fit: this };

    const along = Math.abs(dot(unexplained.vector, axis.vector)) / axis.length;
    const doubt =
      rounding * (1 + lengthOf(unexplained.sources) + (unexplained.length * lengthOf(sources)) / axis.length);
    const rest = {
      ...axis,
      vector: widened(unexplained.vector, vector),
      sources: widened(unexplained.sources, sources),
    };
    const fit = new Fit(rows, ridge, [...basis, axis], without(rest, [axis]));
    return { gain: along ** 2, error: doubt * (2 * along + doubt), fit };
  }
}

/** What a fit on so many rows and columns may lose, as a share of a magnitude. */
export const roundingOver = (rows: number, columns = 0): number => (32 + Math.sqrt(rows) + columns) * Number.EPSILON;

const lengthOf = (vector: Float64Array): number => Math.sqrt(dot(vector, vector));

function widened(vector: Float64Array, { length }: Float64Array): Float64Array {
  const wider = new Float64Array(length);
  wider.set(vector);
  return wider;
}

/** Takes the axes' directions out of a residual, which it overwrites. */
function without({ vector, sources }: Residual, axes: readonly Residual[]): Residual {
  for (const axis of axes) {
    const coefficient = dot(axis.vector, vector) / axis.length ** 2;
    addLine(vector, { values: axis.vector }, -coefficient);
    addLine(sources, { values: axis.sources }, -coefficient);
  }
  countWork((axes.length + 2) * vector.length);
  return { vector, length: lengthOf(vector), sources };
}
