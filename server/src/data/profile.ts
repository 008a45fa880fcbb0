import { unlessFault } from '../base/diagnostic';
import { type Column, isIndexName, isMissing, type Sheet } from './table';

export interface ColumnProfile {
  name: string;
  position: number;
  /** Set for a column of numbers, perhaps with some missing. */
  range?: { low: number; high: number };
  hasMissing: boolean;
  isUnique: boolean;
  /** Distinct cells, counted up to a limit. */
  kinds: number;
  isList: boolean;
}

/** What a data file's columns look like, for drafting a problem on it. */
export interface Profile {
  rowCount: number;
  columns: ColumnProfile[];
}

const MOST_KINDS = 1000;
/** Telling whether a column is unique takes memory, and ids come early. */
const MOST_ID_COLUMNS = 10;

function profileColumn(column: Column, position: number, rowCount: number): ColumnProfile {
  const numbers = unlessFault(column.numbers);
  const seen = new Set<string>();
  let [low, high, missing, words, lists, isUnique] = [
    Number.POSITIVE_INFINITY,
    Number.NEGATIVE_INFINITY,
    0,
    0,
    0,
    position < MOST_ID_COLUMNS,
  ];
  for (let row = 0; row < rowCount; row++) {
    const value = numbers?.values[numbers.offset + row * numbers.stride] ?? Number.NaN;
    const isNumber = Number.isFinite(value);
    if (isNumber) [low, high] = [Math.min(low, value), Math.max(high, value)];
    if (isNumber && !isUnique && seen.size > MOST_KINDS) continue;
    const cell = column.text(row);
    if (!isNumber && isMissing(cell)) missing++;
    else if (!isNumber) words++;
    if (cell.includes(';')) lists++;
    isUnique &&= cell !== '' && !seen.has(cell);
    if (isUnique || seen.size <= MOST_KINDS) seen.add(cell);
  }
  const isNumeric = words === 0 && missing <= rowCount / 4;
  return {
    name: column.name,
    position,
    range: isNumeric ? { low, high } : undefined,
    hasMissing: missing > 0,
    isUnique,
    kinds: seen.size,
    isList: lists >= rowCount / 5,
  };
}

export function profileSheet({ columns, rowCount }: Sheet): Profile {
  const uses = new Map<string, number>();
  for (const { name } of columns) uses.set(name, (uses.get(name) ?? 0) + 1);
  const isUsable = ({ name }: Column): boolean => !isIndexName(name) && uses.get(name) === 1 && !/[\r\n]/.test(name);
  return {
    rowCount,
    columns: columns.flatMap((column, position) =>
      isUsable(column) ? [profileColumn(column, position, rowCount)] : [],
    ),
  };
}
