import type { Lazy } from '../../base/lazy';
import { count, plural, quoted } from '../../base/wording';
import { type Call, reject } from '../call';
import type { DeclaredParameter } from '../define';
import type { WarningText } from '../environment';
import { numbersWithGaps } from '../matrices/gaps';
import type {
  ColumnValue,
  MatrixData,
  MatrixValue,
  NumberColumn,
  Service,
  Spanned,
  TableValue,
  ValueOfType,
} from '../values';
import { numbersOf, vectorsOf } from '../vectors';
import { idFix } from '../warnings/row-numbers';

export const TARGET_WEIGHT = {
  name: 'weight',
  type: 'numbers',
  named: true,
  optional: true,
  doc: "A column ≥ 0 of the targets' table; 1 by default.",
} as const satisfies DeclaredParameter;

/** The row of each header, where the rows' names are just the headers in some order. */
function rowsByName(headers: string[], rowCount: number, nameOf: (row: number) => string): number[] | undefined {
  if (rowCount !== headers.length) return undefined;
  const rowOf = new Map(headers.map((_, row) => [nameOf(row), row]));
  const rows = headers.map((header) => rowOf.get(header) ?? -1);
  return rows.includes(-1) || new Set(rows).size < rowCount ? undefined : rows;
}

function rowsById({ headers }: MatrixData, { items, numbered }: TableValue): number[] | undefined {
  return headers && !numbered ? rowsByName(headers, items.ids().count, items.ids().at) : undefined;
}

/** A name without what programs change: case, punctuation, R's X before a digit, and a number's padding zeros. */
const loosely = (name: string): string =>
  name
    .toLowerCase()
    .replace(/^x(?=\d)|(?<=\d)\.0+$/g, '')
    .replace(/(?<!\d)0+(?=\d)/g, '')
    .replace(/[\s._-]/g, '');

/** Signs that weights which go by position were meant to go by name. */
function positionalWeightsWarning(data: MatrixData, table: TableValue): WarningText | undefined {
  const [{ headers, isPositional }, ids] = [data, table.items.ids()];
  if (!headers || !isPositional || ids.count !== headers.length || rowsById(data, table)) return undefined;
  const byPosition = "The weights go to the matrix's columns by position";
  if (table.numbered) {
    const isReordered = (rows?: number[]): boolean => rows?.some((row, at) => row !== at) === true;
    const naming = table.columns().find(({ text }) => isReordered(rowsByName(headers, ids.count, text)));
    return (
      naming && {
        message: `${byPosition}, though the column ${quoted(naming.name)} lists them in another order.`,
        hint: `To match them by name, write id: ${quoted(naming.name)} in load.`,
        suggestion: naming.name,
      }
    );
  }
  const unmatched = headers.filter((header) => ids.indexOf(header) < 0);
  const looseRows = new Map(headers.map((_, row) => [loosely(ids.at(row)), row]));
  const isMisplaced = headers.some((header, at) => (looseRows.get(loosely(header)) ?? at) !== at);
  if (unmatched.length === headers.length && !isMisplaced) return undefined;
  const why =
    unmatched.length > 0
      ? `their ids match only ${count(headers.length - unmatched.length)} of its ${plural(headers.length, 'header')}: none is ${quoted(unmatched[0])}`
      : 'a header is repeated';
  return {
    message: `${byPosition}, since ${why}.`,
    hint: 'To match them by name, make the ids and the headers the same.',
  };
}

/** Puts a column's numbers in the order of the targets. */
export function byTarget(
  column: Spanned<ColumnValue>,
  data: MatrixData,
  noun: string,
  read: () => Float64Array,
): Float64Array {
  const { matrix, targets, isPositional } = data;
  const { table } = column.value;
  const rows = rowsById(data, table);
  if (!rows && (isPositional ? table.items.ids().count !== matrix.columns : table.items.key !== targets)) {
    const hint =
      targets === undefined && !isPositional
        ? `The targets here are labels: give them a table with of: …, and take the ${noun} from it.`
        : undefined;
    reject(
      column,
      'wrong-table',
      `The ${noun} must be a column of the targets' table, with a row for each of the ${count(matrix.columns)} targets.`,
      hint,
    );
  }
  const numbers = read();
  return rows ? Float64Array.from(rows, (row) => numbers[row]) : numbers;
}

/** A limit for each target of the matrix. `none` stands where there is no limit, or a cell is missing. */
export function targetLimits(
  data: MatrixData,
  limit: Spanned<ValueOfType['limit']> | undefined,
  none: number,
): Float64Array {
  const { value, span } = limit ?? {};
  if (value?.type !== 'column' || !span)
    return new Float64Array(data.matrix.columns).fill(value?.type === 'number' ? value.value : none);
  const limits = byTarget({ value, span }, data, 'limits', () => numbersWithGaps(vectorsOf(value), span));
  return limits.map((one) => (Number.isNaN(one) ? none : one));
}

/** A number ≥ 0 for each target, from one number or a column with no cell missing. `nouns` are what they are. */
export function targetAmounts(
  data: MatrixData,
  { value, span }: Spanned<ValueOfType['limit']>,
  nouns: string,
): Float64Array {
  if (value.type === 'number') return new Float64Array(data.matrix.columns).fill(value.value);
  return byTarget({ value, span }, data, nouns, () => numbersOf(vectorsOf(value), span, `${nouns} must be ≥ 0`));
}

/** How a matrix serves its targets, each with its weight. Call it outside `defer`, and its `weights` inside. */
export function serviceBy(
  call: Call,
  matrix: MatrixValue,
  weight?: Spanned<NumberColumn>,
  isDistance = false,
): Service {
  const { data, geometry } = matrix;
  return {
    data,
    isDistance,
    geometry,
    weights: targetWeights(call, matrix, weight),
    weightName: weight?.value.name,
    weightRows: weight?.value.table.items.key,
  };
}

function targetWeights(
  call: Call,
  { data }: MatrixValue,
  weight: Spanned<NumberColumn> | undefined,
): Lazy<Float64Array> {
  call.warn({
    code: 'no-targets',
    span: call.origin.span,
    find: () =>
      data().matrix.columns > 0
        ? undefined
        : {
            message: `${call.name} has no targets, so every set is worth the same.`,
            hint: 'Look for a filter that keeps no row.',
          },
  });
  if (!weight) return () => new Float64Array(data().matrix.columns).fill(1);
  const { table } = weight.value;
  call.warn({
    code: 'weights-by-position',
    span: weight.span,
    find: () => positionalWeightsWarning(data(), table),
    fixes: (column) => (column === undefined ? [] : idFix(table, column)),
  });
  return () => byTarget(weight, data(), 'weights', () => weight.value.numbers('weights must be ≥ 0'));
}
