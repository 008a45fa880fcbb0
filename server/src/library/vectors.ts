import { blame, Fault, type Span, withFurtherHint, wrapWith } from '../base/diagnostic';
import { lazy } from '../base/lazy';
import { listed, quoted } from '../base/wording';
import { unpackLists } from '../data/cells/list-columns';
import { numbersTogether, readAmounts, readNonNegative, readVectors, storedBlock } from '../data/cells/vectors';
import { type Column, quantityName } from '../data/table';
import { asString } from '../syntax/words';
import type { ColumnValue, TableValue, Vectors } from './values';

/** More columns than this make too long a call, so then only the one at fault is named. */
const MOST_COLUMNS_TO_NAME = 8;

/** Gives the fault of a missing cell a fix, which drops no row for a column that is not in use. */
export function offerDropMissing(error: unknown, { table, names: used = [] }: Vectors): void {
  if (!(error instanceof Fault) || error.code !== 'missing-cell') return;
  const { origin, isInline, names = [], selectors, omitted, items } = table;
  // Fewer rows of a table that was made from the ground set are no longer its items.
  if (items.ground && items.ground.origin.start !== origin.start) return;
  const isWhole = !selectors && used.length > 1 && used.length === names.length - omitted.length;
  const { column = '' } = error.details;
  const chosen = used.includes(column) && used.length <= MOST_COLUMNS_TO_NAME ? used : [column];
  if (!isWhole && !names.includes(column)) return;
  const headers = isWhole ? '' : chosen.map((name) => `, ${asString(name)}`).join('');
  const [before, after] = isInline ? ['drop_missing(\n  ', `\n${headers})`] : ['drop_missing(', `${headers})`];
  const where = isWhole ? '' : ` in ${listed(chosen.map(quoted), 'or')}`;
  error.details.fixes = [wrapWith(`Leave out the rows with a missing cell${where}`, origin, before, after)];
}

export const quantityOf = ({ name, column }: ColumnValue): string => quantityName({ ...column(), name });

export function vectorsOf(value: TableValue | ColumnValue): Vectors {
  const { key } = value;
  if (value.type === 'column')
    return { key, table: value.table, names: [value.name], width: 1, columns: () => [value.column()] };
  const isKept = (_: unknown, position: number): boolean => !value.omitted.includes(position);
  const names = value.names?.filter(isKept);
  return { key, table: value, names, width: names?.length, columns: () => value.columns().filter(isKept) };
}

/** Vectors whose `columns` have every list of numbers spread out. Their `names` and `width` still count a list as one. */
export interface UnpackedVectors extends Vectors {
  /** Each column as it is named, and what it unpacks to. */
  parts(): { column: Column; entries: Column[] }[];
}

export function withListsUnpacked(vectors: Vectors, span: Span): UnpackedVectors {
  const parts = lazy(() => {
    const [columns, rowCount] = [vectors.columns(), vectors.table.items.ids().count];
    return reading(vectors, span, () => columns.map((column) => ({ column, entries: unpackLists(column, rowCount) })));
  });
  return { ...vectors, parts, columns: lazy(() => parts().flatMap(({ entries }) => entries)) };
}

/** The vectors' numbers, row after row. With `need`, none may be negative. */
export function numbersOf(vectors: Vectors, span: Span, need?: string): Float64Array {
  const [chosen, rowCount] = [vectors.columns(), vectors.table.items.ids().count];
  return reading(vectors, span, () => (need ? readNonNegative(chosen, rowCount, need) : readAmounts(chosen, rowCount)));
}

/** As `numbersOf`, but they may be the table's own, in single precision, and must not be changed. */
export function coordinatesOf(vectors: Vectors, span: Span): Float32Array | Float64Array {
  const [chosen, rowCount] = [vectors.columns(), vectors.table.items.ids().count];
  return reading(vectors, span, () => storedBlock(chosen, rowCount) ?? readVectors(chosen, rowCount));
}

/** Places a cell's fault at `span`, with a fix if the cell is missing. */
function reading<T>(vectors: Vectors, span: Span, read: () => T): T {
  try {
    return blame(span, read);
  } catch (error) {
    offerDropMissing(error, vectors);
    const isText = error instanceof Fault && error.code === 'not-a-number';
    throw isText ? withFurtherHint(error, vectors.table.sheetHint) : error;
  }
}

/** As `numbersOf`, a column at a time. */
export function mapColumns<T>(vectors: Vectors, span: Span, use: (numbers: Float64Array, column: Column) => T): T[] {
  const columns = vectors.columns();
  const sources = blame(span, () => numbersTogether(columns));
  return columns.map((column, at) =>
    use(numbersOf({ ...vectors, columns: () => [{ ...column, numbers: () => sources[at] }] }, span), column),
  );
}
