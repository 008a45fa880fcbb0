import { blame, Fault, type Fix, type Span, wrapWith } from '../base/diagnostic';
import type { Column } from '../data/table';
import { numbersTogether, readNonNegative, readVectors } from '../data/vectors';
import type { ColumnValue, TableValue, Vectors } from './values';

export const dropMissingFix = ({ origin }: TableValue): Fix =>
  wrapWith('Leave out the rows with a missing cell', origin, 'drop_missing(', ')');

export function vectorsOf(value: TableValue | ColumnValue): Vectors {
  const { key } = value;
  if (value.type === 'column')
    return { key, table: value.table, names: [value.name], width: 1, columns: () => [value.column()] };
  const isKept = (_: unknown, position: number): boolean => !value.omitted.includes(position);
  const names = value.names?.filter(isKept);
  return { key, table: value, names, width: names?.length, columns: () => value.columns().filter(isKept) };
}

/** The vectors' numbers, row after row. With `need`, none may be negative. */
export function numbersOf({ table, columns }: Vectors, span: Span, need?: string): Float64Array {
  const [chosen, rowCount] = [columns(), table.items.ids().count];
  try {
    return blame(span, () => (need ? readNonNegative(chosen, rowCount, need) : readVectors(chosen, rowCount)));
  } catch (error) {
    if (error instanceof Fault && error.code === 'missing-cell') {
      error.details.fixes = [dropMissingFix(table)];
    }
    throw error;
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
