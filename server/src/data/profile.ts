import { unlessFault } from '../base/diagnostic';
import { unpackLists } from './cells/list-columns';
import { type Column, isIndexName, isMissing, pickRows, type Sheet } from './table';

export interface ColumnProfile {
  name: string;
  position: number;
  /** Set for a column of numbers, perhaps with some missing. */
  range?: { low: number; high: number; isWhole: boolean };
  /** Of its numbers. */
  sum?: number;
  /** Where they might be ids or names: its different cells in order. They are all there if it is unique, and else the first. */
  values?: string[];
  /** Its numbers, or a code for each text, in evenly spaced rows, which are the same for every column. */
  sample?: Float64Array;
  /** Some number is written as 007. */
  isPadded?: boolean;
  /** 1 for each row whose cell is missing, if any is. */
  gaps?: Uint8Array;
  /** Its first filled cell that is no number, and where that is. */
  firstWord?: { cell: string; place: string };
  /** Its first filled cell. */
  example: string;
  isUnique: boolean;
  /** Distinct filled cells, counted up to `MOST_KINDS`. */
  kinds: number;
  /** Text whose values mostly repeat. */
  isCategory?: boolean;
  /** Set for lists of labels: what stands between them. */
  separator?: string;
  isBits?: boolean;
  /** Set for a column of vectors: their length. */
  width?: number;
}

/** What a data file's columns look like, for drafting a problem on it. */
export interface Profile {
  rowCount: number;
  columns: ColumnProfile[];
  /** For a table of three columns: the graph whose edges are the first two. */
  network?: { nodeCount: number; isConnected: boolean };
}

export const MOST_KINDS = 1000;
/** Telling whether a column is unique takes memory, and ids come early. */
const MOST_ID_COLUMNS = 10;
const MOST_VALUED_COLUMNS = 40;
const MOST_VALUES = 200_000;
const FEW_KINDS = 5;
const LISTS_TO_SAMPLE = 200;
const ROWS_TO_SAMPLE = 400;
const LEAST_BITS = 8;

function gapsOf(rowCount: number, isGap: (row: number) => boolean): Uint8Array | undefined {
  const gaps = new Uint8Array(rowCount).map((_, row) => Number(isGap(row)));
  return gaps.includes(1) ? gaps : undefined;
}

/** Lists of one length are vectors, unless they hold whole numbers above 1, which are more likely labels. */
function profileVectors(column: Column, position: number, rowCount: number): ColumnProfile | undefined {
  const isFilled = (row: number): boolean => !isMissing(column.list?.(row) ?? column.text(row));
  const rows: number[] = [];
  for (let row = 0; row < rowCount && rows.length < LISTS_TO_SAMPLE; row++) if (isFilled(row)) rows.push(row);
  const entries = unlessFault(() => unpackLists(pickRows(column, rows), rows.length));
  if (!entries?.[0].isEntry) return undefined;
  const values = Array.from(entries[0].numbers().values);
  if (values.every(Number.isInteger) && values.some((value) => value > 1)) return undefined;
  const [gaps, example] = [gapsOf(rowCount, (row) => !isFilled(row)), `${entries.length} numbers`];
  return { name: column.name, position, gaps, example, isUnique: false, kinds: 0, width: entries.length };
}

function separatorOf(cells: string[]): string | undefined {
  if (cells.every((cell) => /^\[(\s*['"].*['"]\s*)?\]$/.test(cell))) return ';';
  // Commas are no sign of a list: names and addresses have them too.
  return [';', '|'].find((mark) => cells.filter((cell) => cell.includes(mark)).length >= cells.length / 5);
}

function profileColumn(column: Column, position: number, rowCount: number): ColumnProfile {
  const numbers = unlessFault(column.numbers);
  const numberAt = (row: number): number => numbers?.values[numbers.offset + row * numbers.stride] ?? Number.NaN;
  const seen = new Map<string, number>();
  const range = { low: Number.POSITIVE_INFINITY, high: Number.NEGATIVE_INFINITY, isWhole: true };
  let [missing, words, sum, isUnique] = [0, 0, 0, position < MOST_ID_COLUMNS];
  let firstWord: ColumnProfile['firstWord'];
  const gaps = gapsOf(rowCount, (row) => {
    const value = numberAt(row);
    const isNumber = Number.isFinite(value);
    if (isNumber) {
      range.low = Math.min(range.low, value);
      range.high = Math.max(range.high, value);
      range.isWhole &&= Number.isInteger(value);
      sum += value;
      if (!isUnique && seen.size >= MOST_KINDS) return false;
    }
    const cell = column.text(row);
    const isGap = !isNumber && isMissing(cell);
    if (isGap) missing++;
    else if (!isNumber && words++ === 0) firstWord = { cell, place: column.place(row).words };
    isUnique &&= !isGap && !seen.has(cell);
    if (!isGap && (isUnique || seen.size < MOST_KINDS)) seen.set(cell, (seen.get(cell) ?? 0) + 1);
    return isGap;
  });
  const cells = [...seen.keys()].slice(0, MOST_KINDS);
  const [example = ''] = cells;
  const hasValues = position < MOST_VALUED_COLUMNS && seen.size <= MOST_VALUES;
  const values = hasValues ? (isUnique ? [...seen.keys()] : cells) : undefined;
  const common = { name: column.name, position, gaps, example, isUnique, kinds: cells.length, values };
  const length = Math.min(rowCount, ROWS_TO_SAMPLE);
  const sampled = (valueAt: (row: number) => number): Float64Array =>
    Float64Array.from({ length }, (_, at) => valueAt(Math.floor((at * rowCount) / length)));
  const codes = (): Float64Array => sampled((row) => cells.indexOf(column.text(row)));
  if (example.length >= LEAST_BITS && cells.every((cell) => cell.length === example.length && /^[01]+$/.test(cell)))
    return { ...common, isUnique: false, isBits: true, sample: codes() };
  if (words === 0) {
    if (missing > rowCount / 2) return common;
    return { ...common, range, sum, sample: sampled(numberAt), isPadded: cells.some((cell) => /^0\d/.test(cell)) };
  }
  const singles = cells.filter((cell) => seen.get(cell) === 1).length;
  const isText = 2 * words > rowCount - missing;
  const isCategory = isText && cells.length > 1 && cells.length < MOST_KINDS && 2 * singles <= cells.length;
  return {
    ...common,
    firstWord,
    isCategory,
    sample: isCategory || cells.length <= FEW_KINDS ? codes() : undefined,
    separator: separatorOf(cells),
  };
}

function networkOf([from, to]: Column[], rowCount: number): Profile['network'] {
  const neighbours = new Map<string, string[]>();
  const link = (node: string, other: string): unknown =>
    neighbours.get(node)?.push(other) ?? neighbours.set(node, [other]);
  for (let row = 0; row < rowCount; row++) {
    link(from.text(row), to.text(row));
    link(to.text(row), from.text(row));
  }
  const reached = new Set([from.text(0)]);
  for (const node of reached) for (const other of neighbours.get(node) ?? []) reached.add(other);
  return { nodeCount: neighbours.size, isConnected: reached.size === neighbours.size };
}

export function profileSheet({ columns, rowCount }: Sheet): Profile {
  const uses = new Map<string, number>();
  for (const { name } of columns) uses.set(name, (uses.get(name) ?? 0) + 1);
  const isUsable = ({ name }: Column): boolean => !isIndexName(name) && uses.get(name) === 1 && !/[\r\n]/.test(name);
  const profiles = columns.flatMap((column, position) =>
    isUsable(column) ? [profileVectors(column, position, rowCount) ?? profileColumn(column, position, rowCount)] : [],
  );
  const mayBeEdges =
    columns.length === 3 &&
    profiles[2]?.range &&
    profiles.slice(0, 2).every(({ range, isPadded }) => !range || range.isWhole || isPadded);
  return { rowCount, columns: profiles, network: mayBeEdges ? networkOf(columns, rowCount) : undefined };
}
