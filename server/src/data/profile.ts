import { unlessFault } from '../base/diagnostic';
import { unpackLists } from './list-columns';
import { type Column, isIndexName, isMissing, pickRows, type Sheet } from './table';
import { isYesOrNo } from './units';

export interface ColumnProfile {
  name: string;
  position: number;
  /** Set for a column of numbers, perhaps with some missing. */
  range?: { low: number; high: number };
  hasYesOrNo?: boolean;
  hasMissing: boolean;
  isUnique: boolean;
  /** Distinct cells, counted up to a limit. */
  kinds: number;
  isList: boolean;
  /** Set for a column of vectors: their length. */
  width?: number;
}

/** What a data file's columns look like, for drafting a problem on it. */
export interface Profile {
  rowCount: number;
  columns: ColumnProfile[];
}

const MOST_KINDS = 1000;
/** Telling whether a column is unique takes memory, and ids come early. */
const MOST_ID_COLUMNS = 10;
const LISTS_TO_SAMPLE = 200;

/** Lists of one length are vectors, unless they hold whole numbers above 1, which are more likely labels. */
function profileVectors(column: Column, position: number, rowCount: number): ColumnProfile | undefined {
  const isFilled = (row: number): boolean => !isMissing(column.list?.(row) ?? column.text(row));
  const rows: number[] = [];
  for (let row = 0; row < rowCount && rows.length < LISTS_TO_SAMPLE; row++) if (isFilled(row)) rows.push(row);
  const entries = unlessFault(() => unpackLists(pickRows(column, rows), rows.length));
  if (!entries?.[0].isEntry) return undefined;
  const values = Array.from(entries[0].numbers().values);
  if (values.every(Number.isInteger) && values.some((value) => value > 1)) return undefined;
  let hasMissing = false;
  for (let row = 0; row < rowCount && !hasMissing; row++) hasMissing = !isFilled(row);
  return { name: column.name, position, hasMissing, isUnique: false, kinds: 0, isList: false, width: entries.length };
}

function profileColumn(column: Column, position: number, rowCount: number): ColumnProfile {
  const numbers = unlessFault(column.numbers);
  const seen = new Set<string>();
  let hasYesOrNo = false;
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
    hasYesOrNo ||= isNumber && isYesOrNo(cell);
    if (cell.includes(';')) lists++;
    isUnique &&= cell !== '' && !seen.has(cell);
    if (isUnique || seen.size <= MOST_KINDS) seen.add(cell);
  }
  const isNumeric = words === 0 && missing <= rowCount / 4;
  return {
    name: column.name,
    position,
    range: isNumeric ? { low, high } : undefined,
    hasYesOrNo,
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
      isUsable(column) ? [profileVectors(column, position, rowCount) ?? profileColumn(column, position, rowCount)] : [],
    ),
  };
}
