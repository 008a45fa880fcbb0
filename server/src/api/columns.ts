import { types } from 'node:util';
import { limitColumns, reserve } from '../base/limits';
import { JOINT } from '../data/cells/cells';
import { type Block, CELL_KINDS, type PackedColumn } from '../data/given';
import { cleanCell } from '../data/table';
import { isList, isRecord } from './options';
import type { Pausable } from './turns';

/** Copies the caller's cells to shared memory, so that handing them to a thread copies nothing more. */

export const NUMBERS_PER_STEP = 1 << 16;

export type CellAt = (row: number) => unknown;

/** Sharing has a cost for each buffer, and a wide table has many small ones. */
const bufferFor = (bytes: number): ArrayBufferLike =>
  bytes > 2048 ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);

export function newBlock(rowCount: number, width: number, isSingle: boolean, table: string): Block {
  limitColumns(width, table);
  const bytes = rowCount * width * (isSingle ? 4 : 8);
  reserve(bytes, `The numbers of ${table}`, 'Use fewer columns or rows.');
  const buffer = bufferFor(bytes);
  return { values: isSingle ? new Float32Array(buffer) : new Float64Array(buffer), width };
}

const isNumber = (value: unknown): value is number => typeof value === 'number';

const isNumberList = (cell: unknown): cell is ArrayLike<number> =>
  Array.isArray(cell) ? cell.findIndex((entry) => !isNumber(entry)) < 0 : isList(cell) && isNumber(cell[0]);

/** Undefined unless every cell is a number, or every cell a list of equally many. */
function* blockOf(cellAt: CellAt, rowCount: number, table: string): Pausable<Block | undefined> {
  const first = cellAt(0);
  const width = isList(first) ? first.length : 1;
  const step = Math.ceil(NUMBERS_PER_STEP / (width + 16));
  let isSingle = true;
  for (let row = 0; row < rowCount; row++) {
    const cell = cellAt(row);
    if (!(width > 1 ? isNumberList(cell) && cell.length === width : isNumber(cell))) return undefined;
    isSingle &&= types.isFloat32Array(cell);
    if (row % step === 0) yield;
  }
  const block = newBlock(rowCount, width, isSingle, table);
  for (let row = 0; row < rowCount; row++) {
    if (width > 1) block.values.set(cellAt(row) as ArrayLike<number>, row * width);
    else block.values[row] = cellAt(row) as number;
    if (row % step === 0) yield;
  }
  return block;
}

/** A date, a database's id or its record stands for what it would be saved as. */
export const asSaved = (value: unknown): unknown =>
  isRecord(value) && typeof value.toJSON === 'function' ? value.toJSON() : value;

function jsonOf(value: unknown): string {
  try {
    return JSON.stringify(value) ?? '';
  } catch {
    // Such as a link back to the record. The cell is then empty, which matters only if it is used.
    return '';
  }
}

const isPlain = (value: unknown): boolean => value === null || !['object', 'function', 'symbol'].includes(typeof value);

/** A cell as the reader of JSON files keeps it. */
function textOf(cell: unknown): [text: string, kind: number] {
  if (typeof cell === 'string') return [cell, CELL_KINDS.text];
  if (isPlain(cell)) return [String(cell ?? ''), CELL_KINDS.other];
  const entries = isList(cell) || types.isSet(cell) ? Array.from(cell, (entry) => asSaved(entry) ?? null) : undefined;
  if (!entries?.every(isPlain)) return [jsonOf(cell), CELL_KINDS.other];
  const isNumeric = entries.length > 1 && entries.every((entry) => !['string', 'boolean'].includes(typeof entry));
  const texts = entries.map(String);
  return isNumeric ? [`[${texts.join(', ')}]`, CELL_KINDS.numberList] : [texts.join('; '), CELL_KINDS.other];
}

function shared(text: string): Uint8Array {
  const bytes = Buffer.from(bufferFor(2 * text.length));
  bytes.write(text, 'utf16le');
  return bytes;
}

export function* packColumn(header: string, cellAt: CellAt, rowCount: number, table: string): Pausable<PackedColumn> {
  const name = cleanCell(header);
  const block = yield* blockOf(cellAt, rowCount, table);
  if (block) return { name, block };
  const [chunks, kinds]: [Uint8Array[], Uint8Array] = [[], new Uint8Array(rowCount)];
  let [texts, length]: [string[], number] = [[], 0];
  for (let row = 0; row < rowCount; row++) {
    const [text, kind] = textOf(asSaved(cellAt(row)));
    kinds[row] = kind;
    texts.push(text.replaceAll(JOINT, '\ufffd'));
    length += text.length + 16;
    if (length < NUMBERS_PER_STEP && row < rowCount - 1) continue;
    chunks.push(shared(texts.join(JOINT)));
    [texts, length] = [[], 0];
    yield;
  }
  return { name, chunks, kinds };
}
