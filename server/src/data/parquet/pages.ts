import type { ColumnMetaData, SchemaTree } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { decompressPage, readDataPage } from 'hyparquet/src/datapage.js';
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from 'hyparquet/src/schema.js';
import { readVarInt } from 'hyparquet/src/thrift.js';
import type { ColumnDecoder, DataReader, Encoding, PageHeader } from 'hyparquet/src/types.js';
import { Fault } from '../../base/diagnostic';
import { countWork } from '../../base/work';
import { compressors } from './codecs';
import { type Stored, type ValueType, valueType } from './types';

/** A field that holds values: a plain column, or the innermost part of a list or record. */
export interface Leaf {
  /** From the schema's root. */
  path: SchemaTree[];
  type: ValueType;
  /** The definition level of a value that is there. */
  fullLevel: number;
  /** How many lists it is inside. */
  depth: number;
}

export const leafAt = (path: SchemaTree[]): Leaf => ({
  path,
  type: valueType(path[path.length - 1].element),
  fullLevel: getMaxDefinitionLevel(path),
  depth: getMaxRepetitionLevel(path.slice(1)),
});

/** A run of entries: values, nulls and empty lists. */
export interface Page {
  length: number;
  values: ArrayLike<Stored>;
  /** Each entry's position in `values`, or −1. Absent if that is its own position. */
  slots?: Int32Array;
  definitions: Uint8Array;
  repetitions: Uint8Array;
}

export const valueAt = ({ values, slots }: Page, entry: number): Stored | undefined =>
  slots ? (slots[entry] < 0 ? undefined : values[slots[entry]]) : values[entry];

export class Damage extends Error {}

export function requireSound(condition: unknown): asserts condition {
  if (!condition) throw new Damage();
}

/** The library meets damage with errors of any kind. `decode` must count no work, which may be interrupted. */
function decoding<T>(decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    throw error instanceof Fault ? error : new Damage();
  }
}

const isCount = (value: unknown): value is number => Number.isInteger(value) && (value as number) >= 0;

const readerOf = (bytes: Uint8Array): DataReader => ({
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  offset: 0,
});

/** The library would follow a damaged run for billions of steps, so the runs are measured first. */
function readRuns(reader: DataReader, width: number, output: Uint8Array | Int32Array, size?: number): void {
  const ahead = { ...reader, offset: reader.offset + (size === undefined ? 4 : 0) };
  for (let seen = 0; seen < output.length; ) {
    const header = readVarInt(ahead);
    const [isPacked, count] = [header & 1, header >>> 1];
    seen += isPacked ? 8 * count : count;
    ahead.offset += isPacked ? width * count : Math.ceil(width / 8);
    requireSound(isPacked || seen <= output.length);
  }
  readRleBitPackedHybrid(reader, width, output, size);
}

/** With no `size`, the data starts with it. */
function readLevels(reader: DataReader, most: number, length: number, size?: number): Uint8Array {
  const levels = new Uint8Array(most ? length : 0);
  if (most) readRuns(reader, 32 - Math.clz32(most), levels, size);
  else reader.offset += size ?? 0;
  return levels;
}

/** Decodes one leaf of one row group, a page at a time. */
export class PageReader {
  private dictionary: ArrayLike<Stored> = [];
  private entriesLeft: number;
  private offset: number;

  /** `claim` is told of the bytes that are about to be unpacked. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly chunk: ColumnMetaData,
    private readonly leaf: Leaf,
    private readonly claim: (bytes: number) => void,
  ) {
    this.entriesLeft = Number(chunk.num_values);
    this.offset = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  }

  get isDone(): boolean {
    return this.entriesLeft === 0;
  }

  /** An interruption leaves the reader where it was. */
  next(): Page {
    for (;;) {
      const reader = { ...readerOf(this.bytes), offset: this.offset };
      const header = decoding(() => parquetHeader(reader));
      requireSound([header.compressed_page_size, header.uncompressed_page_size].every(isCount));
      const body = this.bytes.subarray(reader.offset, reader.offset + header.compressed_page_size);
      requireSound(body.length === header.compressed_page_size);
      countWork(header.uncompressed_page_size);
      this.claim(header.uncompressed_page_size);
      // Node has it from 20.15.
      const { crc32 } = require('node:zlib') as Partial<typeof import('node:zlib')>;
      if (header.crc !== undefined && crc32) requireSound(crc32(body) === header.crc >>> 0);
      this.offset = reader.offset + body.length;
      if (header.type === 'INDEX_PAGE') continue;
      if (!header.dictionary_page_header) return decoding(() => this.dataPage(header, body));
      const [size, length] = [header.uncompressed_page_size, header.dictionary_page_header.num_values];
      requireSound(isCount(length) && length <= 8 * size);
      this.dictionary = decoding(() => this.values(this.unpack(body, size), length, 'PLAIN'));
    }
  }

  private unpack(packed: Uint8Array, size: number): Uint8Array {
    return size === 0 ? new Uint8Array() : decompressPage(packed, size, this.chunk.codec, compressors);
  }

  private dataPage(header: PageHeader, body: Uint8Array): Page {
    const { data_page_header: first, data_page_header_v2: second, uncompressed_page_size: size } = header;
    const { num_values: length, encoding } = second ?? first ?? {};
    requireSound(encoding && isCount(length) && length <= this.entriesLeft);
    // The second version of the format leaves the levels unpacked.
    const start = second ? body : this.unpack(body, size);
    const reader = readerOf(start);
    const { depth, fullLevel } = this.leaf;
    const repetitions = readLevels(reader, depth, length, second?.repetition_levels_byte_length);
    const definitions = readLevels(reader, fullLevel, length, second?.definition_levels_byte_length);
    const rest = start.subarray(reader.offset);
    const data = second && second.is_compressed !== false ? this.unpack(rest, size - reader.offset) : rest;
    let present = length;
    for (let entry = 0; entry < definitions.length; entry++) {
      requireSound(definitions[entry] <= fullLevel);
      if (definitions[entry] < fullLevel) present--;
    }
    const keys = encoding.endsWith('_DICTIONARY') ? this.keys(data, present) : undefined;
    const values = keys ? this.dictionary : this.values(data, present, encoding);
    let slots = keys;
    if (present < length) {
      slots = new Int32Array(length).fill(-1);
      for (let entry = 0, at = 0; entry < length; entry++)
        if (definitions[entry] === fullLevel) slots[entry] = keys ? keys[at++] : at++;
    }
    this.entriesLeft -= length;
    return { length, values, slots, definitions, repetitions };
  }

  private keys(data: Uint8Array, length: number): Int32Array {
    const keys = new Int32Array(length);
    if (length > 0 && data[0] !== 0) readRuns(readerOf(data.subarray(1)), data[0], keys, data.length - 1);
    let characters = 0;
    for (let at = 0; at < length; at++) {
      const value = this.dictionary[keys[at]];
      requireSound(value !== undefined);
      if (typeof value === 'string') characters += value.length;
    }
    this.claim(characters);
    return keys;
  }

  private values(data: Uint8Array, length: number, encoding: Encoding): ArrayLike<Stored> {
    if (length === 0) return [];
    if (encoding === 'RLE') return readLevels(readerOf(data), 1, length);
    const { path, type } = this.leaf;
    const { element } = path[path.length - 1];
    // With the root alone as its path, it looks for no levels.
    const decoder = { type: element.type, element, schemaPath: path.slice(0, 1) } as ColumnDecoder;
    const header = { num_values: length, encoding } as NonNullable<PageHeader['data_page_header']>;
    const values = readDataPage(data, header, decoder).dataPage as ArrayLike<Stored>;
    requireSound(values.length === length);
    return type.decode ? (values as Uint8Array[]).map(type.decode) : values;
  }
}
