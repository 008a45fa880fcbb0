import { countWork } from '../../base/work';

export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const SPACES = " '’\u00a0\u202f\u2009";

/** Whole digits in threes (or in lakhs) under one separator, then a fraction. */
const written = (mark: string, groups: string): RegExp =>
  new RegExp(
    `^([+-]?)(\\d*|[1-9]\\d{0,2}([${groups}${SPACES}])(?:\\d{3}\\3)*\\d{3}|[1-9]\\d?(?:[${groups}]\\d\\d)+[${groups}]\\d{3})` +
      `(?:[${mark}](\\d*))?([eE][+-]?\\d+)?$`,
  );

const WRITTEN: Record<DecimalMark, RegExp> = { '.': written('.', ','), ',': written(',', '.') };

/** Those that a double holds exactly. */
export const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Up to 15 digits and their power of ten are both exact, so their quotient is rounded correctly. NaN for all else. */
function parseShort(cell: string): number {
  const first = cell.charCodeAt(0) === 45 ? 1 : 0;
  let digits = 0;
  let point = -1;
  for (let at = first; at < cell.length; at++) {
    const digit = cell.charCodeAt(at) - 48;
    if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
    else if (digit === -2 && point < 0) point = at;
    else return Number.NaN;
  }
  if (cell.length === first + (point < 0 ? 0 : 1)) return Number.NaN;
  return (first ? -digits : digits) / POWERS_OF_TEN[point < 0 ? 0 : cell.length - 1 - point];
}

/** The number in a trimmed cell, or NaN. */
export function parseNumber(cell: string, mark: DecimalMark): number {
  const short = mark === '.' && cell.length <= 15 ? parseShort(cell) : Number.NaN;
  if (!Number.isNaN(short)) return short;
  if (mark === '.' && PLAIN.test(cell)) return Number(cell);
  const parts = cell.length < 400 ? WRITTEN[mark].exec(cell.replace(/^−/, '-')) : null;
  if (!parts) return Number.NaN;
  const [, sign, whole, , fraction = '', exponent = ''] = parts;
  return whole || fraction ? Number(`${sign}${whole.replace(/\D/g, '')}.${fraction}${exponent}`) : Number.NaN;
}

export const looksNumeric = (cell: string): boolean =>
  !Number.isNaN(parseNumber(cell, '.')) || !Number.isNaN(parseNumber(cell, ','));

const significantDigits = (number: string): string =>
  number
    .replace(/[eE].*|\D/g, '')
    .replace(/^0+/, '')
    .replace(/(?<=[1-9])0+$/, '');

/**
 * Whether `value` has lost digits that the cell meant. Programs print doubles with up to 19 digits, and with more only
 * as the double really goes on; but from 2⁵³, whole numbers are lost too.
 */
export function losesDigits(cell: string, value: number): boolean {
  if (cell.length < 16 || !Number.isFinite(value)) return false;
  if (Math.abs(value) < 2 ** 53 && (cell.length < 20 || !/^[^1-9]*[1-9](?:[^\deE]?\d){19}/.test(cell))) return false;
  const digits = significantDigits(cell).slice(0, 90);
  if (digits === significantDigits(String(value))) return false;
  // The last digit may have been rounded either way.
  const isCut = value.toExponential(100).replace(/\D/g, '').startsWith(digits);
  return !isCut && digits !== significantDigits(value.toExponential(Math.max(0, digits.length - 1)));
}

/** The first rows that speak for each decimal mark, and the first that reads both ways, like `1,234`. */
export interface Evidence {
  point?: number;
  comma?: number;
  either?: number;
}

export function weighMarks(cellAt: (row: number) => string, rowCount: number, hasCommas = true): Evidence {
  const evidence: Evidence = {};
  for (let row = 0; row < rowCount && (hasCommas || evidence.point === undefined); row++) {
    const cell = cellAt(row);
    countWork(10);
    if (!cell.includes(',') && (evidence.point !== undefined || !cell.includes('.'))) continue;
    const [withPoint, withComma] = [parseNumber(cell, '.'), parseNumber(cell, ',')].map((n) => !Number.isNaN(n));
    if (withPoint || withComma) evidence[withPoint && withComma ? 'either' : withPoint ? 'point' : 'comma'] ??= row;
  }
  return evidence;
}
