/** The coefficients of the fit whose share `r_squared` gives, in the units of the data. */

import type { Span } from '../../base/diagnostic';
import { readLevels } from '../../data/cells/levels';
import { numbersTogether } from '../../data/cells/vectors';
import { quantityName } from '../../data/table';
import { addLine, dot, sumOf } from '../../engine/matrices/matrix';
import type { NumberColumn, Vectors } from '../values';
import { quantityOf } from '../vectors';
import { predictorsOf, variableOf } from './predictors';

const MOST_VARIABLES = 300;
/** A variable with less than this share of its variance left, beside those before it, adds nothing of its own. */
const LEAST_PIVOT = 1e-10;

export interface LinearFit {
  target: string;
  ridge: number;
  intercept: number;
  /** A column of text has one for each of its levels, against the first. */
  terms: { name: string; level?: string; coefficient: number }[];
}

/** By Gauss and Jordan, on a positive semidefinite system whose last column is its right side. */
function solved(rows: number[][]): number[] {
  const isFree = rows.map(() => false);
  for (const [at, row] of rows.entries()) {
    const pivot = row[at];
    isFree[at] = pivot < LEAST_PIVOT;
    if (isFree[at]) continue;
    for (const column of row.keys()) row[column] /= pivot;
    for (const other of rows) {
      const factor = other === row ? 0 : other[at];
      for (const column of row.keys()) other[column] -= factor * row[column];
    }
  }
  return rows.map((row, at) => (isFree[at] ? 0 : row[rows.length]));
}

/** How much `of` rises for each unit of `by`, where the two are in line. */
function slope(of: Float64Array, by: Float64Array): number {
  let [low, high] = [0, 0];
  for (let row = 0; row < by.length; row++)
    [low, high] = [by[row] < by[low] ? row : low, by[row] > by[high] ? row : high];
  return low === high ? 0 : (of[high] - of[low]) / (by[high] - by[low]);
}

export function linearFit(features: Vectors, span: Span, target: NumberColumn, ridge: number): LinearFit | undefined {
  const [groups, columns, y] = [predictorsOf(features, span), features.columns(), target.numbers()];
  const variables = groups.flat().map(({ values }) => values);
  if (variables.length > MOST_VARIABLES) return undefined;
  const response = variableOf(y).values;
  const correlation = (one: Float64Array, other: Float64Array): number => dot(one, other) / dot(response, response);
  const weights = solved(
    variables.map((one, row) => [
      ...variables.map((other, column) => correlation(one, other) + (row === column ? ridge : 0)),
      correlation(one, response),
    ]),
  );
  const [scale, sources] = [slope(y, response), numbersTogether(columns)];
  let intercept = sumOf(y) / y.length;
  const terms = groups.flatMap((group, at): LinearFit['terms'] => {
    const { name, text } = columns[at];
    const part = new Float64Array(y.length);
    for (const { values } of group) addLine(part, { values }, scale * (weights.shift() as number));
    intercept += part[0];
    const levels = readLevels(columns[at], sources[at], y.length);
    if (levels)
      return levels.counts.map((_, level) => {
        const row = levels.codes.indexOf(level);
        return { name, level: text(row), coefficient: part[row] - part[0] };
      });
    const { values, offset, stride } = sources[at];
    const x = y.map((_, row) => values[offset + row * stride]);
    const coefficient = slope(part, x);
    intercept -= coefficient * x[0];
    return [{ name: quantityName({ ...columns[at], name }), coefficient }];
  });
  return { target: quantityOf(target), ridge, intercept, terms };
}
