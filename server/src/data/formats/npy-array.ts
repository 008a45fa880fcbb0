import { endianness } from 'node:os';
import { Fault } from '../../base/diagnostic';
import { lazy } from '../../base/lazy';
import { limitColumns, limitItems, reserve } from '../../base/limits';
import { quoted } from '../../base/wording';
import { bufferOf } from '../bytes';
import { type Column, positionalName, type Sheet } from '../table';

type TypedArrayOf = new (buffer: ArrayBufferLike, offset: number, length: number) => ArrayLike<number | bigint>;

const ARRAY_TYPES: Record<string, TypedArrayOf> = {
  f2: Uint16Array,
  f4: Float32Array,
  f8: Float64Array,
  b1: Uint8Array,
  i1: Int8Array,
  i2: Int16Array,
  i4: Int32Array,
  i8: BigInt64Array,
  u1: Uint8Array,
  u2: Uint16Array,
  u4: Uint32Array,
  u8: BigUint64Array,
};

function halfToNumber(bits: number): number {
  const [sign, exponent, fraction] = [bits & 0x8000 ? -1 : 1, (bits >> 10) & 31, (bits & 1023) / 1024];
  if (exponent === 31) return fraction ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  return sign * (exponent ? 2 ** (exponent - 15) * (1 + fraction) : 2 ** -14 * fraction);
}

interface Header {
  type: string;
  isBigEndian: boolean;
  isFortran: boolean;
  shape: number[];
  dataStart: number;
}

const damaged = (file: string, how: string): Fault =>
  new Fault('bad-data', `${file} is not a whole .npy file: ${how}.`, { hint: 'Save it again with numpy.save.' });

function readHeader(bytes: Buffer, file: string): Header {
  const version = bytes[6];
  if (bytes.length < 12 || version < 1 || version > 3) throw damaged(file, 'its version is not 1, 2 or 3');
  const start = version === 1 ? 10 : 12;
  const dataStart = start + (version === 1 ? bytes.readUInt16LE(8) : bytes.readUInt32LE(8));
  const text = bytes.toString('latin1', start, Math.min(dataStart, 65_536));
  const field = (name: string, pattern: string): string => {
    const value = new RegExp(`['"]${name}['"]\\s*:\\s*${pattern}`).exec(text)?.[1];
    if (value === undefined) throw damaged(file, `its header has no ${name}`);
    return value;
  };
  const descriptor = field('descr', `['"]?([^'"]*)`);
  const type = descriptor.replace(/^[<>|=]/, '');
  if (!Object.hasOwn(ARRAY_TYPES, type)) {
    const holds = type.startsWith('O')
      ? 'pickled Python objects'
      : type.startsWith('[')
        ? 'named fields'
        : `values of type ${quoted(descriptor)}`;
    throw new Fault('unknown-format', `${file} holds ${holds}, and only floats, integers and booleans can be read.`, {
      hint: 'Convert it with numpy.save(name, array.astype(float)), or save it as CSV.',
    });
  }
  const shape = (field('shape', '\\(([\\d\\s,L]*)\\)').match(/\d+/g) ?? []).map(Number);
  if (shape.length < 1 || shape.length > 2) {
    throw new Fault('unknown-format', `${file} has ${shape.length} dimensions, and a table has one or two.`, {
      hint: 'Give each item one row: array.reshape(len(array), -1).',
    });
  }
  const isFortran = field('fortran_order', '(True|False)') === 'True';
  return { type, isBigEndian: descriptor.startsWith('>'), isFortran, shape, dataStart };
}

/** Reads NumPy's format. It keeps `bytes` as its storage, and may reorder them. */
export function readNpy(bytes: Uint8Array, file: string): Sheet {
  const buffer = bufferOf(bytes);
  const { type, isBigEndian, isFortran, shape, dataStart } = readHeader(buffer, file);
  const [rowCount, width = 1] = shape;
  limitItems(rowCount, file);
  limitColumns(width, file);
  const [length, size] = [rowCount * width, Number(type[1])];
  if (dataStart + length * size > buffer.length) throw damaged(file, 'it ends before its last number');
  const needsConverting = type === 'f2' || type === 'i8' || type === 'u8';
  const Converted = type === 'f2' ? Float32Array : Float64Array;
  if (needsConverting)
    reserve(Converted.BYTES_PER_ELEMENT * length, `The numbers of ${file}`, 'Use fewer columns or rows.');

  let data = buffer.subarray(dataStart, dataStart + length * size);
  if (data.byteOffset % size !== 0) data = Buffer.from(new Uint8Array(data).buffer);
  if (size > 1 && isBigEndian !== (endianness() === 'BE'))
    data[size === 2 ? 'swap16' : size === 4 ? 'swap32' : 'swap64']();
  const stored = new ARRAY_TYPES[type](data.buffer, data.byteOffset, length);
  const values = needsConverting ? new Converted(length) : (stored as ArrayLike<number>);
  if (needsConverting) {
    const halves = type === 'f2' && length > 2 ** 16 && new Float32Array(2 ** 16).map((_, bits) => halfToNumber(bits));
    const convert = halves ? (bits: number): number => halves[bits] : type === 'f2' ? halfToNumber : Number;
    for (let at = 0; at < length; at++) (values as Float64Array)[at] = convert(stored[at] as number);
  }

  const exact = type === 'f2' ? values : stored;
  const roundedRows = (offset: number, stride: number): Uint8Array | undefined => {
    if (type !== 'i8' && type !== 'u8') return undefined;
    let rounded: Uint8Array | undefined;
    for (let row = 0, at = offset; row < rowCount; row++, at += stride) {
      if (Number.isSafeInteger(values[at]) || BigInt(values[at]) === stored[at]) continue;
      rounded ??= new Uint8Array(rowCount);
      rounded[row] = 1;
    }
    return rounded;
  };
  const columns = Array.from({ length: width }, (_, position): Column => {
    const [offset, stride] = isFortran ? [position * rowCount, 1] : [position, width];
    return {
      name: positionalName(position),
      isBinary: true,
      text: (row) => String(exact[offset + row * stride]),
      numbers: lazy(() => ({ values, offset, stride, rounded: roundedRows(offset, stride), isSingle: type === 'f4' })),
      place: (row) => ({ words: `${file} row ${row + 1}` }),
    };
  });
  const kind = { f: 'floats', b: 'booleans' }[type[0]] ?? 'integers';
  return { rowCount, columns, reading: [`NumPy array of ${type[0] === 'b' ? '' : `${8 * size}-bit `}${kind}`] };
}
