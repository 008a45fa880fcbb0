import { types } from 'node:util';
import { Fault } from '../base/diagnostic';
import { limitColumns, limitItems } from '../base/limits';
import { count, plural, quoted } from '../base/wording';
import type { PackedColumn, PackedTable } from '../data/given';
import { requireAlike } from '../data/json/json';
import { asSaved, type CellAt, NUMBERS_PER_STEP, newBlock, packColumn } from './columns';
import type { Table } from './declarations';
import { isRecord } from './options';
import type { Pausable } from './turns';

const RECORDS_PER_STEP = 64;

function* packCells(cells: [string, CellAt][], rowCount: number, name: string): Pausable<PackedTable> {
  limitColumns(cells.length, name);
  const columns: PackedColumn[] = [];
  for (const [header, cellAt] of cells) columns.push(yield* packColumn(header, cellAt, rowCount, name));
  return { rowCount, columns };
}

function* packRecords(given: readonly unknown[], name: string): Pausable<PackedTable> {
  limitItems(given.length, name);
  const records: Record<string, unknown>[] = [];
  const headers = new Set<string>();
  let filledCells = 0;
  for (let row = 0; row < given.length; row++) {
    const record = asSaved(given[row]);
    if (!isRecord(record))
      throw new Fault('bad-data', `${name} row ${row + 1} is not a record.`, {
        hint: 'Write it as in { id: "a", x: 1 }.',
      });
    records.push(record);
    const names = Object.keys(record);
    for (const header of names) headers.add(header);
    filledCells += names.length;
    limitColumns(headers.size, name);
    requireAlike((row + 1) * headers.size, filledCells, name);
    if (row % RECORDS_PER_STEP === 0 || names.length > RECORDS_PER_STEP) yield;
  }
  const fieldOf =
    (header: string): CellAt =>
    (row) =>
      Object.hasOwn(records[row], header) ? records[row][header] : undefined;
  return yield* packCells(
    [...headers].map((header) => [header, fieldOf(header)]),
    records.length,
    name,
  );
}

function* packColumns(columns: [string, ArrayLike<unknown>][], name: string): Pausable<PackedTable> {
  const rowCount = columns[0]?.[1].length ?? 0;
  limitItems(rowCount, name);
  const odd = columns.find(([, cells]) => cells.length !== rowCount);
  if (odd) {
    const message = `In ${name}, column ${quoted(odd[0])} has ${plural(odd[1].length, 'row')}, but ${quoted(columns[0][0])} has ${count(rowCount)}.`;
    throw new Fault('bad-data', message, { hint: 'Give each column a cell for every row.' });
  }
  return yield* packCells(
    columns.map(([header, cells]) => [header, (row) => cells[row]]),
    rowCount,
    name,
  );
}

const asNumber = (value: unknown): number =>
  typeof value === 'number' || typeof value === 'bigint' ? Number(value) : Number.NaN;

function* packVectors(vectors: ArrayLike<unknown>, width: number, name: string): Pausable<PackedTable> {
  const rowCount = vectors.length / width;
  if (!Number.isInteger(rowCount)) {
    const message = `${name} has ${plural(vectors.length, 'number')}, which is not a whole number of rows of ${count(width)}.`;
    throw new Fault('bad-data', message, { hint: 'Check its width.' });
  }
  limitItems(rowCount, name);
  const block = newBlock(rowCount, width, types.isFloat32Array(vectors), name);
  for (let from = 0; from < vectors.length; from += NUMBERS_PER_STEP) {
    const to = Math.min(vectors.length, from + NUMBERS_PER_STEP);
    if (types.isFloat32Array(vectors) || types.isFloat64Array(vectors))
      block.values.set(vectors.subarray(from, to), from);
    else for (let at = from; at < to; at++) block.values[at] = asNumber(vectors[at]);
    yield;
  }
  return { rowCount, block };
}

/** A fault in the data is kept, to be shown where the text names the table. */
export function* packTable(table: Table, name: string): Pausable<PackedTable> {
  try {
    const packing =
      'records' in table
        ? packRecords(table.records, name)
        : 'columns' in table
          ? packColumns(Object.entries(table.columns), name)
          : packVectors(table.vectors, table.width, name);
    return { ...(yield* packing), id: table.id };
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { fault: { code: error.code, message: error.message, hint: error.details.hint } };
  }
}
