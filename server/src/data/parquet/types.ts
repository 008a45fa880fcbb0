import type { SchemaElement } from 'hyparquet';
import { parseFloat16 } from 'hyparquet/src/convert.js';
import { bufferOf } from '../bytes';
import { cleanCell } from '../table';

/** A value as it is stored, whatever it stands for. */
export type Stored = number | bigint | boolean | string | Uint8Array;

/** What the stored values of a field mean. */
export interface ValueType {
  /** Set where the bytes are decoded to strings at once, with their page. */
  decode?(bytes: Uint8Array): string;
  text(value: Stored): string;
  /** Absent for text and times. */
  number?(value: Stored): number;
  /** Whether equal numbers have equal texts, which are those numbers as JavaScript writes them. */
  isBinary?: boolean;
  isSingle?: boolean;
}

const SECONDS_A_DAY = 86_400;
const DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 };
/** The Julian day of 1970-01-01. */
const EPOCH_DAY = 2_440_588n;

const utf8 = (bytes: Uint8Array): string => bufferOf(bytes).toString();
const hex = (bytes: Uint8Array): string => bufferOf(bytes).toString('hex');

/** Older writers store text as plain bytes. */
function textOrHex(bytes: Uint8Array): string {
  const text = utf8(bytes);
  return text.includes('\ufffd') || text.includes('\0') ? `0x${hex(bytes)}` : text;
}

const strings = (decode: ValueType['decode']): ValueType => ({ decode, text: (value) => cleanCell(value as string) });

function floats(number: (value: Stored) => number): ValueType {
  return { number, isBinary: true, text: (value) => (Number.isNaN(number(value)) ? '' : String(number(value))) };
}

function unsigned(bits: number): ValueType {
  const exact = (value: Stored): bigint => BigInt.asUintN(bits, BigInt(value as number));
  return { text: (value) => String(exact(value)), number: (value) => Number(exact(value)), isBinary: true };
}

function decimals(scale: number): ValueType {
  if (!(Number.isInteger(scale) && scale >= 0 && scale <= 1000)) throw new RangeError('No decimal has this scale.');
  const text = (value: Stored): string => {
    const units = value instanceof Uint8Array ? BigInt.asIntN(8 * value.length, BigInt(`0x0${hex(value)}`)) : value;
    if (scale === 0) return String(units);
    const digits = String(units).replace(/\d+/, (whole) => whole.padStart(scale + 1, '0'));
    return `${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  };
  return { text, number: (value) => Number(text(value)) };
}

/** From a count of 10^-digits seconds since 1970. */
function isoTime(ticks: bigint, digits: number): string {
  const unit = 10n ** BigInt(digits);
  const rest = ((ticks % unit) + unit) % unit;
  const date = new Date(1000 * Number((ticks - rest) / unit));
  // Databases store their endless dates as the extremes of the type.
  if (Number.isNaN(date.getTime())) return ticks < 0 ? '-infinity' : 'infinity';
  const fraction = rest ? `.${String(rest).padStart(digits, '0').replace(/0+$/, '')}` : '';
  return date.toISOString().replace('.000Z', fraction);
}

/** pandas stores a day as its midnight. */
const localTime = (ticks: bigint, digits: number): string => isoTime(ticks, digits).replace(/T00:00:00$/, '');

function timeType({ type, converted_type: legacy, logical_type: logical }: SchemaElement): ValueType | undefined {
  const from = (text: (ticks: bigint) => string): ValueType => ({ text: (value) => text(BigInt(value as number)) });
  const [legacyKind, legacyUnit] = legacy?.split('_') ?? [];
  const kind = logical?.type ?? legacyKind;
  const digits = DIGITS[logical && 'unit' in logical ? logical.unit : (legacyUnit as keyof typeof DIGITS)];
  if ((kind === 'DATE' || kind?.startsWith('TIME')) && !(type?.startsWith('INT') && (digits || kind === 'DATE')))
    throw new RangeError('A time is a whole number of some unit.');
  if (kind === 'DATE') return from((days) => localTime(days * BigInt(SECONDS_A_DAY), 0));
  if (kind === 'TIME') return from((ticks) => isoTime(ticks, digits).slice('1970-01-01T'.length));
  if (logical?.type === 'TIMESTAMP' && logical.isAdjustedToUTC)
    return from((ticks) => isoTime(ticks, digits).replace(/\d$/, '$&Z'));
  if (kind === 'TIMESTAMP') return from((ticks) => localTime(ticks, digits));
  if (type !== 'INT96') return undefined;
  return from((both) =>
    localTime(((both >> 64n) - EPOCH_DAY) * BigInt(SECONDS_A_DAY * 1e9) + BigInt.asUintN(64, both), 9),
  );
}

export function valueType(element: SchemaElement): ValueType {
  const { type, converted_type: legacy, logical_type: logical } = element;
  const kind = logical?.type ?? legacy;
  const time = timeType(element);
  if (time) return time;
  if (kind === 'DECIMAL') return decimals(logical?.type === 'DECIMAL' ? logical.scale : (element.scale ?? 0));
  if (kind === 'FLOAT16') return floats((value) => parseFloat16(value as Uint8Array) as number);
  if (kind === 'UUID') return strings((bytes) => hex(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'));
  if (type?.endsWith('BYTE_ARRAY')) return strings(kind === 'STRING' || kind === 'UTF8' ? utf8 : textOrHex);
  if (type === 'BOOLEAN') return { text: (value) => String(Boolean(value)), number: Number };
  if (type === 'FLOAT' || type === 'DOUBLE') return { ...floats(Number), isSingle: type === 'FLOAT' };
  if (logical?.type === 'INTEGER' ? !logical.isSigned : legacy?.startsWith('UINT'))
    return unsigned(type === 'INT64' ? 64 : 32);
  return { text: String, number: Number, isBinary: true };
}
