import { blame, Fault, type Fix, type Span, withFurtherHint, wrapWith } from '../base/diagnostic';
import { lazy } from '../base/lazy';
import { unpackLists } from '../data/list-columns';
import type { Column } from '../data/table';
import { numbersTogether, readAmounts, readNonNegative, readVectors, storedBlock } from '../data/vectors';
import type { ColumnValue, TableValue, Vectors } from './values';

export function dropMissingFix({ origin, isInline }: TableValue): Fix {
  const [before, after] = isInline ? ['drop_missing(\n  ', '\n)'] : ['drop_missing(', ')'];
  return wrapWith('Leave out the rows with a missing cell', origin, before, after);
}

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
    return reading(vectors.table, span, () =>
      columns.map((column) => ({ column, entries: unpackLists(column, rowCount) })),
    );
  });
  return { ...vectors, parts, columns: lazy(() => parts().flatMap(({ entries }) => entries)) };
}

/** The vectors' numbers, row after row. With `need`, none may be negative. */
export function numbersOf({ table, columns }: Vectors, span: Span, need?: string): Float64Array {
  const [chosen, rowCount] = [columns(), table.items.ids().count];
  return reading(table, span, () => (need ? readNonNegative(chosen, rowCount, need) : readAmounts(chosen, rowCount)));
}

/** As `numbersOf`, but they may be the table's own, in single precision, and must not be changed. */
export function coordinatesOf({ table, columns }: Vectors, span: Span): Float32Array | Float64Array {
  const [chosen, rowCount] = [columns(), table.items.ids().count];
  return reading(table, span, () => storedBlock(chosen, rowCount) ?? readVectors(chosen, rowCount));
}

/** Places a cell's fault at `span`, with a fix if the cell is missing. */
function reading<T>(table: TableValue, span: Span, read: () => T): T {
  try {
    return blame(span, read);
  } catch (error) {
    if (error instanceof Fault && error.code === 'missing-cell') {
      error.details.fixes = [dropMissingFix(table)];
    }
    throw error instanceof Fault && error.code === 'not-a-number' ? withFurtherHint(error, table.sheetHint) : error;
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
