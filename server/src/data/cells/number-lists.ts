import { isInfinite, isMissing } from '../table';
import { POWERS_OF_TEN, parseNumber } from './numbers';

/** A list of numbers as JSON, Python or NumPy writes it: `[0.1, 0.2]` or `[0.1 0.2]`. */

const [SPACE, PLUS, COMMA, MINUS, POINT, ZERO] = [...' +,-.0'].map((mark) => mark.charCodeAt(0));

export const isBracketed = (cell: string): boolean => cell[0] === '[' && cell[cell.length - 1] === ']';

/** The entries as they are written. */
export function entriesOf(cell: string): string[] {
  const inside = (isBracketed(cell) ? cell.slice(1, -1) : cell).trim();
  if (inside === '') return [];
  return inside.includes(',') ? inside.replace(/,$/, '').split(',').map(bareEntry) : inside.split(/\s+/).map(bareEntry);
}

/** NumPy 2 prints its numbers with their type, and Python has its own word for null. */
const bareEntry = (entry: string): string =>
  entry
    .trim()
    .replace(/^np\.\w+\((.*)\)$/, '$1')
    .replace(/^None$/, 'null')
    .replace(/^true$/i, '1')
    .replace(/^false$/i, '0');

/** NaN for a missing entry, and undefined for one that is no number. */
export function parseEntry(entry: string): number | undefined {
  if (entry !== '' && isMissing(entry)) return Number.NaN;
  if (isInfinite(entry.replace(/^-/, '')))
    return entry[0] === '-' ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  // A space in an entry is a missing comma, and groups no thousands.
  const value = /\s/.test(entry) ? Number.NaN : parseNumber(entry, '.');
  return Number.isNaN(value) ? undefined : value;
}

/**
 * Fills `row` from a list of just that many plain numbers, or returns false. It reads what `entriesOf` and `parseEntry`
 * do, without a string for each entry.
 */
export function scanList(cell: string, row: Float64Array): boolean {
  if (!isBracketed(cell)) return false;
  const [end, hasCommas] = [cell.length - 1, cell.includes(',')];
  let at = 1;
  for (let entry = 0; entry < row.length; entry++) {
    let code = cell.charCodeAt(at);
    const previousEnd = at;
    while (code <= SPACE) code = cell.charCodeAt(++at);
    if (entry > 0 && (hasCommas ? code !== COMMA : at === previousEnd)) return false;
    if (entry > 0 && hasCommas) code = cell.charCodeAt(++at);
    while (code <= SPACE) code = cell.charCodeAt(++at);

    const start = at;
    const sign = code === MINUS ? -1 : 1;
    if (code === MINUS) code = cell.charCodeAt(++at);
    let digits = 0;
    let digitCount = 0;
    let pointAfter = -1;
    for (; ; code = cell.charCodeAt(++at)) {
      if (code >= ZERO && code <= ZERO + 9) {
        digits = 10 * digits + (code - ZERO);
        digitCount++;
      } else if (code === POINT && pointAfter < 0) pointAfter = digitCount;
      else break;
    }
    if (digitCount === 0) return false;
    let exponent = pointAfter < 0 ? 0 : pointAfter - digitCount;
    if (cell[at] === 'e' || cell[at] === 'E') {
      code = cell.charCodeAt(++at);
      const direction = code === MINUS ? -1 : 1;
      if (code === MINUS || code === PLUS) code = cell.charCodeAt(++at);
      const first = at;
      let power = 0;
      for (; code >= ZERO && code <= ZERO + 9; code = cell.charCodeAt(++at)) power = 10 * power + (code - ZERO);
      if (at === first) return false;
      exponent += direction * power;
    }
    // Where the digits and the power are both exact, one operation rounds correctly (Clinger 1990).
    if (digits >= 2 ** 53 || Math.abs(exponent) >= POWERS_OF_TEN.length) row[entry] = Number(cell.slice(start, at));
    else row[entry] = sign * (exponent < 0 ? digits / POWERS_OF_TEN[-exponent] : digits * POWERS_OF_TEN[exponent]);
  }
  while (cell.charCodeAt(at) <= SPACE) at++;
  return at === end;
}
