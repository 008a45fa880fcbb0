import { addLine, type Matrix, type Traits } from '../matrix';
import { ComputedMatrix } from './computed';
import { gatherLines, SparseMatrix } from './sparse';

/** A matrix times a factor above 0. */
export interface Term {
  factor: number;
  matrix: Matrix;
}

function traitsOf(terms: Term[]): Traits {
  const all = terms.map(({ matrix }) => matrix.traits);
  const summed = (end: 'low' | 'high'): number | undefined =>
    all.every((traits) => traits[end] !== undefined)
      ? terms.reduce((sum, { factor, matrix }) => sum + factor * (matrix.traits[end] as number), 0)
      : undefined;
  return {
    symmetric: all.every((traits) => traits.symmetric),
    semidefinite: all.every((traits) => traits.semidefinite),
    negativeType: all.every((traits) => traits.negativeType),
    finite: all.every((traits) => traits.finite),
    inMetricSpace: all.every((traits) => traits.inMetricSpace),
    sigma: all.every(({ sigma }) => sigma) ? Math.max(...all.map(({ sigma }) => sigma as number)) : undefined,
    low: summed('low'),
    high: summed('high'),
  };
}

class SummedMatrix extends ComputedMatrix {
  constructor(private readonly terms: Term[]) {
    super(terms[0].matrix.rows, terms[0].matrix.columns, traitsOf(terms));
  }

  entry(item: number, target: number): number {
    let sum = 0;
    for (const { factor, matrix } of this.terms) sum += factor * matrix.entry(item, target);
    return sum;
  }

  override ceiling(): number {
    return this.terms.reduce((sum, { factor, matrix }) => sum + factor * matrix.ceiling(), 0);
  }

  protected fillRow(item: number, values: Float64Array): void {
    values.fill(0);
    for (const { factor, matrix } of this.terms) addLine(values, matrix.row(item), factor);
  }

  protected fillColumn(target: number, values: Float64Array): void {
    values.fill(0);
    for (const { factor, matrix } of this.terms) addLine(values, matrix.column(target), factor);
  }
}

/** The sum of matrices of one shape. A multiple of a sparse matrix stays sparse. */
export function sumOfTerms(terms: Term[]): Matrix {
  const [{ factor, matrix }] = terms;
  if (terms.length > 1 || !matrix.isSparse) return new SummedMatrix(terms);
  const lines = gatherLines(matrix.rows, true, (visit) =>
    matrix.someEntry((value, item, target) => {
      visit(item, target, factor * value);
      return false;
    }),
  );
  return new SparseMatrix(matrix.columns, lines, traitsOf(terms));
}
