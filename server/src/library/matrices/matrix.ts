import { wordsOf } from '../../base/wording';
import { DAYS } from '../../data/table';
import { DenseMatrix } from '../../engine/matrices/kinds/dense';
import { defineBuiltin } from '../define';
import type { MatrixData, Spanned, TableValue, Vectors } from '../values';
import { explicitMatrix } from './explicit';
import { closeGaps, mirrorTriangle, numbersWithGaps } from './gaps';

/** A square with other headers than its ids is between its items if its diagonal is 0 or blank, and no name objects. */
function isBareSquare({ items, numbered }: TableValue, headers: string[], values: Float64Array): boolean {
  const [n, ids] = [headers.length, items.ids()];
  if (n !== ids.count || n < 2 || headers.some((_, at) => values[at * (n + 1)])) return false;
  // R writes New.York for New York.
  const bare = (name: string): string => wordsOf(name).join('');
  const isCounted = (first: number): boolean =>
    headers.every((header, at) => header.replace(/^[cVX]|^.*\[(\d+)\]$/, '$1') === `${first + at}`);
  return (
    numbered !== undefined ||
    isCounted(0) ||
    isCounted(1) ||
    headers.every((header, at) => bare(header) === bare(ids.at(at)))
  );
}

function fromColumns({ value: vectors, span }: Spanned<Vectors>): MatrixData {
  const { items } = vectors.table;
  const [ids, inFileOrder] = [items.ids(), vectors.columns()];
  const n = inFileOrder.length;
  const positions = inFileOrder.map(({ name }) => ids.indexOf(name));
  const areIds = n === ids.count && !positions.includes(-1) && new Set(positions).size === n;
  const asRows = inFileOrder.map((_, at) => at);
  const asHeaders = areIds ? [...asRows].sort((a, b) => positions[a] - positions[b]) : asRows;
  const columns = asHeaders.map((at) => inFileOrder[at]);
  const headers = columns.map(({ name }) => name);
  const values = numbersWithGaps({ ...vectors, columns: () => columns }, span);
  const isBetweenItems = areIds || isBareSquare(vectors.table, headers, values);
  const gaps = closeGaps(
    values,
    (at) => ({ column: columns[at % n], row: Math.floor(at / n) }),
    (at) => isBetweenItems && at % (n + 1) === 0,
    isBetweenItems ? mirrorTriangle(values, n, [asRows, asHeaders]) : undefined,
  );
  return {
    matrix: new DenseMatrix(ids.count, n, values),
    targets: areIds ? items.key : undefined,
    isPositional: !areIds,
    isBetweenItems,
    headers,
    gaps,
    unit: columns.some(({ unit }) => unit?.() === DAYS) ? DAYS : undefined,
    targetName: (target) => headers[target],
  };
}

export const matrix = defineBuiltin({
  name: 'matrix',
  returns: 'matrix',
  summary:
    'The columns as they stand. Where the headers are the ids, they are matched by name. As a distance, a cell that says Inf or is missing is unreachable.',
  parameters: [{ name: 'X', type: 'vectors', doc: 'A column for each target.' }],
  make: ({ X }, call) => explicitMatrix(call, X.value.table.items, X, () => fromColumns(X)),
});
