import { Fault, type Span } from '../base/diagnostic';
import { quoted } from '../base/wording';
import type { DecimalMark } from './cells/numbers';

/** Row r's number is `values[offset + r * stride]`: NaN where the cell is missing or not a number. */
export interface Numbers {
  values: ArrayLike<number>;
  offset: number;
  stride: number;
  /** 1 for each row whose cell has more digits than a double keeps, if any has. */
  rounded?: Uint8Array;
  /** They were stored in single precision. */
  isSingle?: boolean;
  /** Set where the decimal mark is a guess. */
  doubt?: Fault;
}

/** Where a row came from: in words, and in the `.wsm` text if it is written there. */
export interface Place {
  words: string;
  span?: Span;
  /** The column there, where a derived table calls it something else. */
  column?: string;
}

export interface Column {
  name: string;
  /** Each cell's text is made from its number, so equal small numbers mean equal texts. */
  isBinary?: boolean;
  /** Its numbers are standard deviations from its mean, though it keeps its name. */
  isStandardized?: boolean;
  /** It is one position in a column of lists. */
  isEntry?: boolean;
  text(row: number): string;
  /** The cell in its brackets, where it is a JSON list of numbers, whose text is "1; 2". */
  list?(row: number): string | undefined;
  /** A column for each position in its lists, where it knows them without reading its text. */
  entries?(): Column[] | undefined;
  /** For the longitudes of a GeoJSON table: the row's geometry, as it is written. */
  shape?(row: number): string;
  /** The sign that its numbers are written with, such as $ or %, or `DAYS`. */
  unit?(): string | undefined;
  /** The decimal mark that its own cells show. */
  shownMark?(): DecimalMark | undefined;
  /** Where its cells read both ways, as `1,234` does, the columns that it is used together with are asked first. */
  numbers(markOfCompanions?: () => DecimalMark | undefined): Numbers;
  place(row: number): Place;
}

/** Where a file could be read in another way. */
export interface Doubts {
  /** How many of a sheet's rows a filter or the user hid. */
  hiddenRows?: number;
  /** The name of a workbook's table whose totals are among the rows. */
  totalledTable?: string;
  /** The cells of a table that has notes or other tables around it, as in B4:F60. */
  mainTable?: string;
  /** The first lines that a quoted cell joins, though they look like rows. */
  joinedLines?: string;
  /** The first cells are taken for R's row names, and are not its quoted row numbers. */
  hasGuessedRowNames?: boolean;
}

/** Rows as a reader found them, before ids are chosen. */
export interface Sheet {
  rowCount: number;
  columns: Column[];
  /** How the file was read, a phrase each: "CSV", "separated by semicolons". */
  reading: string[];
  /** Where a row is that looks like a spreadsheet's totals, or is declared to be. */
  totalsRow?: string;
  doubts?: Doubts;
  /** All the sheets of its workbook. */
  sheetNames?: string[];
  /** For an error, where the sheet was chosen by default among several, and so may be a cover. */
  sheetHint?: string;
  /** The positions of the columns that the file marks as a row index, whatever their names. */
  index?: number[];
}

export interface ReadOptions {
  separator?: string;
  decimal?: '.' | ',';
  encoding?: string;
  header?: 'first' | 'none' | 'skip';
  sheet?: string;
  range?: string;
}

/** The unit of a workbook's durations, whatever their format shows. */
export const DAYS = 'days';

const MISSING = new Set(['', 'na', 'n/a', 'nan', 'null', '#n/a']);

export const isMissing = (cell: string): boolean => cell.length <= 4 && MISSING.has(cell.toLowerCase());

export const isInfinite = (cell: string): boolean => /^\+?(?:inf|infinity|∞)$/i.test(cell);

/** Cells are compared without their padding, and with accents composed. */
export function cleanCell(cell: string): string {
  const trimmed = cell.trim();
  return /[\u0300-\uffff]/.test(trimmed) ? trimmed.normalize() : trimmed;
}

/** A row index that some program wrote: it has no name, or one that pandas made up on reading or merging it. */
export const isIndexName = (name: string): boolean => /^(Unnamed: 0(\.\d+|_[xy])*)?$/.test(name);

export const positionalName = (position: number): string => `c${position + 1}`;

/** What its numbers are called in an answer. */
export const quantityName = ({ name, isStandardized }: Pick<Column, 'name' | 'isStandardized'>): string =>
  isStandardized ? `standardised ${name}` : name;

export const plainNumbers = (values: ArrayLike<number>): Numbers => ({ values, offset: 0, stride: 1 });

export function cellFault(code: string, column: Column, row: number, what: string, hint?: string): Fault {
  const { words, span, column: name = column.name } = column.place(row);
  const inColumn = name ? `, column ${quoted(name)}` : '';
  return new Fault(code, `${words}${inColumn}: ${what}`, { span, hint, column: name });
}

/** The column on some of its rows. */
export function pickRows(column: Column, rows: ArrayLike<number>): Column {
  return {
    name: column.name,
    text: (row) => column.text(rows[row]),
    list: column.list && ((row) => column.list?.(rows[row])),
    shape: column.shape && ((row) => column.shape?.(rows[row]) as string),
    isEntry: column.isEntry,
    isStandardized: column.isStandardized,
    unit: column.unit,
    place: (row) => column.place(rows[row]),
    shownMark: column.shownMark,
    numbers(markOfCompanions) {
      const { values, offset, stride, rounded, doubt, isSingle } = column.numbers(markOfCompanions);
      const picked = plainNumbers(Float64Array.from(rows, (row) => values[offset + row * stride]));
      return { ...picked, doubt, isSingle, rounded: rounded && Uint8Array.from(rows, (row) => rounded[row]) };
    },
  };
}
