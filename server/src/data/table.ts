import { Fault, type Span } from '../base/diagnostic';
import { quoted } from '../base/wording';

/** Row r's number is `values[offset + r * stride]`: NaN where the cell is missing or not a number. */
export interface Numbers {
  values: ArrayLike<number>;
  offset: number;
  stride: number;
}

/** Where a row came from: in words, and in the `.wsm` text if it is written there. */
export interface Place {
  words: string;
  span?: Span;
}

export interface Column {
  name: string;
  /** Each cell's text is made from its number, so equal small numbers mean equal texts. */
  isBinary?: boolean;
  text(row: number): string;
  numbers(): Numbers;
  place(row: number): Place;
}

/** Rows as a reader found them, before ids are chosen. */
export interface Sheet {
  rowCount: number;
  columns: Column[];
  /** How the file was read, a phrase each: "CSV", "separated by semicolons". */
  reading: string[];
  /** Where the last row is, if it looks like a spreadsheet's totals. */
  totalsRow?: string;
}

export interface ReadOptions {
  separator?: string;
  decimal?: '.' | ',';
  encoding?: string;
  header?: 'first' | 'none' | 'skip';
}

const MISSING = new Set(['', 'na', 'n/a', 'nan', 'null', '#n/a']);

export const isMissing = (cell: string): boolean => cell.length <= 4 && MISSING.has(cell.toLowerCase());

/** Cells are compared without their padding, and with accents composed. */
export function cleanCell(cell: string): string {
  const trimmed = cell.trim();
  return /[\u0300-\uffff]/.test(trimmed) ? trimmed.normalize() : trimmed;
}

/** A column with no name is a row index that some program wrote. */
export const isIndexName = (name: string): boolean => name === '' || name === 'Unnamed: 0';

export const positionalName = (position: number): string => `c${position + 1}`;

export const plainNumbers = (values: ArrayLike<number>): Numbers => ({ values, offset: 0, stride: 1 });

export function cellFault(code: string, column: Column, row: number, what: string, hint?: string): Fault {
  const { words, span } = column.place(row);
  const inColumn = column.name ? `, column ${quoted(column.name)}` : '';
  return new Fault(code, `${words}${inColumn}: ${what}`, { span, hint });
}

/** The column on some of its rows. */
export function pickRows(column: Column, rows: ArrayLike<number>): Column {
  return {
    name: column.name,
    text: (row) => column.text(rows[row]),
    place: (row) => column.place(rows[row]),
    numbers() {
      const { values, offset, stride } = column.numbers();
      return plainNumbers(Float64Array.from(rows, (row) => values[offset + row * stride]));
    },
  };
}
