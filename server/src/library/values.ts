import { contentKey } from '../base/cache';
import type { Span } from '../base/diagnostic';
import type { Lazy } from '../base/lazy';
import type { Ids } from '../data/ids';
import type { Column } from '../data/table';
import type { Matrix } from '../engine/matrices/matrix';
import type { Formula } from '../theory/facts';

/**
 * What an expression stands for. Everything that needs the data is lazy, so names and types can be checked without it.
 * A `key` names a value by its content, and is equal in two versions of a text only if the value is.
 */

/** The rows of a table. Two functions can be combined only if they have the very same `Items`. */
export interface Items {
  /** Equal for tables that have the same rows in the same order. */
  key: string;
  ids: Lazy<Ids>;
  count?: number;
  name?: string;
  /** The `let` that named them, which could become a `ground`. */
  letKeyword?: Span;
  /** The rows that these were kept from. */
  keptFrom?: Items;
  /** Set where they are a ground set. */
  ground?: TableValue;
}

export interface TableValue {
  type: 'table';
  key: string;
  items: Items;
  /** Undefined while its file is still being read. */
  names: string[] | undefined;
  columns: Lazy<Column[]>;
  /** The columns before any were cut away or standardised, for a report. */
  original: Lazy<Column[]>;
  idPosition?: number;
  /** Columns that are not part of the table's vectors: its ids, and a row index. */
  omitted: number[];
  /** Where its rows are first written or loaded. */
  origin: Span;
  /** It is written in rows, so whatever follows it needs a new line. */
  isInline?: boolean;
  /** The headers that both sides of a join have. */
  clashing?: string[];
  reading?: string[];
  /** For an error, where it is a workbook's default sheet among several. */
  sheetHint?: string;
  /** Where its ids are a file's row numbers: the key of that file's rows, and where `load` could be given an `id`. */
  numbered?: { rows: string; argumentsEnd: number };
  /** For `t[…]`: where each of its selectors is written. */
  selectors?: Span[];
  /** An inline table whose first column is numbers, and so perhaps not meant as ids. */
  hasNumericIds?: boolean;
  /** Its headers are another table's ids, so `names` is undefined wherever only outlines are known. */
  isTransposed?: boolean;
  /** Where it is written as `3..12`. */
  range?: { first: number; last: number };
  /** For `columns(…)`: the table whose columns these items are. */
  features?: Vectors;
}

export interface ColumnValue {
  type: 'column';
  key: string;
  table: TableValue;
  /** Its header, or the expression that computes it. */
  name: string;
  isDerived?: boolean;
  column: Lazy<Column>;
}

/** A column that is wanted as numbers. */
export interface NumberColumn extends ColumnValue {
  /** Reads the data. With `need`, none may be negative. */
  numbers(need?: string): Float64Array;
}

/** Some columns of a table, wanted as numbers. */
export interface Vectors {
  key: string;
  table: TableValue;
  /** Undefined, like `width`, while its file is still being read. */
  names: string[] | undefined;
  width: number | undefined;
  columns: Lazy<Column[]>;
}

/** What a chart of the picks can be drawn from. */
export interface Geometry {
  points?: Vectors;
  /** The targets' own points, which are the same vectors where the targets are the items. */
  targets?: Vectors;
  isGlobe?: boolean;
  matrix?: Lazy<Matrix>;
}

export interface Cell {
  column: Column;
  row: number;
}

/** The first cell of each kind that holds no finite number. */
export interface Gaps {
  /** It says Inf, or it is missing. Its entry is infinite. */
  unreachable?: Cell;
  missing?: Cell;
  missingCount: number;
  /** It is missing, and between an item and itself. Its entry is 0. */
  blankSelf?: Cell;
}

export interface MatrixData {
  matrix: Matrix;
  /** The key of the rows that the targets are. Undefined for labels; for bare columns, any rows of that number do. */
  targets: string | undefined;
  isPositional?: boolean;
  /** Whether each target is the item at its position. Set only for an explicit matrix. */
  isBetweenItems?: boolean;
  /** It is from a list of edges. */
  isGraph?: boolean;
  /** For `matrix(X)`: each target's header. */
  headers?: string[];
  gaps?: Gaps;
  /** The distances that a similarity was made from, with the radius of `within` or the limit of `closeness`. */
  under?: { distances: Matrix; radius?: number; shift?: Lazy<number>; isCapped?: boolean };
  /** Of its distances, where that is known. */
  unit?: string;
  targetName(target: number): string;
}

export interface MatrixValue {
  /** Of approximate neighbours: the share of the true ones that were found. */
  recall?(): number;
  type: 'matrix';
  key: string;
  kind: 'distance' | 'similarity' | 'either';
  items: Items;
  data: Lazy<MatrixData>;
  /** Its entries are 0 and 1, whatever the data. */
  isBinary?: boolean;
  /** The cells of an explicit matrix, whose data means nothing until it is read as matrices/readings.ts does. */
  cells?: Spanned<Vectors>;
  geometry: Geometry;
}

export interface FunctionValue {
  type: 'function';
  key: string;
  formula: Formula;
  /** Undefined for `size` and `picked` alone, which take the items of whatever they are combined with. */
  items: Items | undefined;
  /** The ground set that a `picked` is of, if nothing else names one. */
  likelyItems?: Items;
  /** Its size when every name in it is written out. */
  parts: number;
  geometry: Geometry;
}

/** How a function's picks serve its targets. */
export interface Service {
  data: Lazy<MatrixData>;
  isDistance: boolean;
  geometry: Geometry;
  weights: Lazy<Float64Array>;
  weightName?: string;
  /** The key of the rows that the weights are from. */
  weightRows?: string;
  /** Beyond its limit, a target is not served. */
  limits?: Lazy<Float64Array>;
  /** Where picks fill up, so that a target need not go to its best. */
  capacity?: { isWhole: boolean; demandName?: string };
}

export interface AmountsData extends MatrixData {
  /** Where the targets are the groups of a column: each item's. */
  groups?: Int32Array;
}

/** How the values of groups are best read. */
export interface GroupScale {
  isShare?: boolean;
  isDistance?: boolean;
  /** It counts no distance beyond a limit. */
  isCapped?: boolean;
  unit?: string;
}

/** A set function for each group of its targets. Each is ± `factor` times its atom, and a cost is the negative. */
export interface GroupFunctions {
  isCost: boolean;
  scale(): GroupScale;
  /** Undefined for a group that a mean leaves out. */
  all: Lazy<({ formula: Formula; atom: Formula & { kind: 'atom' }; factor: number } | undefined)[]>;
}

/** What `each` gives: a value for every group or target. Only a constraint, `min` and `max` can use it. */
export interface AmountsValue {
  type: 'amounts';
  key: string;
  items: Items;
  data: Lazy<AmountsData>;
  /** Each sum counts picks, whatever the data. */
  isCount?: boolean;
  service?: Service;
  /** Set where the values are not the sums of `data`'s matrix. */
  functions?: GroupFunctions;
  /** What one of its groups is called. */
  noun: string;
  geometry: Geometry;
}

export interface NumberValue {
  type: 'number';
  key: string;
  value: number;
}

export interface TextValue {
  type: 'text';
  key: string;
  value: string;
}

export type Value = NumberValue | TextValue | TableValue | ColumnValue | MatrixValue | FunctionValue | AmountsValue;

/** A value, and where it is written. */
export interface Spanned<T = Value> {
  value: T;
  span: Span;
}

export const numberValue = (value: number): NumberValue => ({ type: 'number', key: String(value), value });

export const textValue = (value: string): TextValue => ({ type: 'text', key: contentKey(value), value });

export function tableOfIds(key: string, origin: Span, ids: Lazy<Ids>, count?: number): TableValue {
  return {
    type: 'table',
    key,
    items: { key, ids, count },
    names: [],
    columns: () => [],
    original: () => [],
    omitted: [],
    origin,
  };
}

/** The types that users see, and the values that serve as each. */
export interface ValueOfType {
  number: NumberValue;
  text: TextValue;
  table: TableValue;
  column: ColumnValue;
  vectors: TableValue | ColumnValue;
  distance: MatrixValue;
  similarity: MatrixValue;
  matrix: MatrixValue;
  function: FunctionValue;
  operand: FunctionValue | NumberValue | ColumnValue;
  amounts: AmountsValue;
  compared: FunctionValue | NumberValue | ColumnValue | AmountsValue;
  averaged: FunctionValue | ColumnValue;
  grouping: ColumnValue | MatrixValue | FunctionValue;
  limit: NumberValue | ColumnValue;
  cell: NumberValue | TextValue | ColumnValue;
}

export type TypeName = keyof ValueOfType;

export const TYPE_WORDS: Record<TypeName, string> = {
  number: 'a number',
  text: 'text',
  table: 'a table',
  column: 'a column',
  vectors: 'a table or column of numbers',
  distance: 'a distance matrix',
  similarity: 'a similarity matrix',
  matrix: 'a matrix',
  function: 'a set function',
  operand: 'a set function, a column or a number',
  amounts: 'a value for each group',
  compared: 'a set function, a column, a number or each(…)',
  averaged: 'a column or a set function',
  grouping: 'a column, a similarity matrix or a set function',
  limit: 'a number or a column',
  cell: 'a number, a text or a column',
};

export function typeOf(value: Value): TypeName {
  return value.type === 'matrix' && value.kind !== 'either' ? value.kind : value.type;
}

const ALSO_SERVES: Partial<Record<TypeName, TypeName[]>> = {
  vectors: ['table', 'column'],
  distance: ['matrix'],
  similarity: ['matrix'],
  matrix: ['distance', 'similarity'],
  operand: ['function', 'number', 'column'],
  compared: ['function', 'number', 'column', 'operand', 'limit', 'amounts'],
  averaged: ['function', 'column', 'operand'],
  grouping: ['column', 'similarity', 'matrix', 'function'],
  limit: ['number', 'column'],
  cell: ['number', 'text', 'column'],
  column: ['operand', 'limit'],
  function: ['operand'],
  number: ['operand', 'limit'],
};

export const serves = (given: TypeName, wanted: TypeName): boolean =>
  given === wanted || ALSO_SERVES[wanted]?.includes(given) === true;
