import { Fault } from '../base/diagnostic';
import { bufferOf } from './bytes';
import { JOINT } from './cells/cells';
import { packLists } from './cells/list-columns';
import { JsonCells, jsonColumns } from './json/json';
import { type Column, positionalName, type Sheet } from './table';

/** A table that the calling program gives, packed so that it crosses to a thread at little cost. */
export type PackedTable = { id?: string } & (
  | { rowCount: number; columns: PackedColumn[] }
  | { rowCount: number; block: Block }
  | { fault: { code: string; message: string; hint?: string } }
);

/** Rows of numbers, one after another. */
export interface Block {
  values: Float32Array | Float64Array;
  width: number;
}

export const CELL_KINDS = { other: 0, text: 1, numberList: 2 } as const;

/** In a block wider than 1, each cell is a list. Other cells are joined in chunks of UTF-16, and read as those of JSON are. */
export type PackedColumn = { name: string } & ({ block: Block } | { chunks: Uint8Array[]; kinds: Uint8Array });

function columnsOf({ values, width }: Block, nameOf: (position: number) => string, place: Column['place']): Column[] {
  return Array.from({ length: width }, (_, offset) => ({
    name: nameOf(offset),
    isBinary: true,
    text: (row) => String(values[offset + row * width]),
    numbers: () => ({ values, offset, stride: width, isSingle: values instanceof Float32Array }),
    shownMark: () => '.',
    place,
  }));
}

function cellsOf({ chunks, kinds }: Extract<PackedColumn, { chunks: unknown }>): JsonCells {
  const cells = new JsonCells();
  for (const chunk of chunks) for (const cell of bufferOf(chunk).toString('utf16le').split(JOINT)) cells.push(cell);
  kinds.forEach((kind, row) => {
    if (kind === CELL_KINDS.text) cells.isText[row] = true;
    if (kind === CELL_KINDS.numberList) cells.listRows.add(row);
  });
  return cells;
}

function unpacked(packed: PackedColumn[], rowCount: number, place: Column['place']): Column[] {
  const texts = packed.flatMap((one): [string, JsonCells][] => ('chunks' in one ? [[one.name, cellsOf(one)]] : []));
  const read = jsonColumns(texts, place).values();
  return packed.map((one) => ('block' in one ? blockColumn(one, rowCount, place) : (read.next().value as Column)));
}

function blockColumn(packed: PackedColumn & { block: Block }, rowCount: number, place: Column['place']): Column {
  const { name } = packed;
  if (packed.block.width === 1) return columnsOf(packed.block, () => name, place)[0];
  const entries = columnsOf(packed.block, (position) => `${name}[${position + 1}]`, place);
  for (const entry of entries) entry.isEntry = true;
  const lists = packLists({ name, place }, entries, rowCount);
  const list = lists.text;
  return Object.assign(lists, { list, text: (row: number) => entries.map(({ text }) => text(row)).join('; ') });
}

export function sheetOf(table: PackedTable, name: string): Sheet {
  if ('fault' in table) throw new Fault(table.fault.code, table.fault.message, { hint: table.fault.hint });
  const { rowCount } = table;
  const place: Column['place'] = (row) => ({ words: `${name} row ${row + 1}` });
  const columns =
    'block' in table ? columnsOf(table.block, positionalName, place) : unpacked(table.columns, rowCount, place);
  if (rowCount === 0 || columns.length === 0) throw new Fault('empty-table', `${name} has no rows of data.`);
  return { rowCount, columns, reading: [] };
}
