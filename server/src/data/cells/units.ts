import { quoted } from '../../base/wording';
import { countWork } from '../../base/work';
import { type Column, cellFault, isMissing } from '../table';
import { type DecimalMark, looksNumeric, parseNumber } from './numbers';

/** Percentages, money, and yes or no. */

const TRUTHS = new Map(Object.entries({ true: '1', yes: '1', false: '0', no: '0' }));
const YES_OR_NO = 'yes or no';
const SIGN_FIRST = /^([+−-]?)\s*([A-Z]{0,2}\p{Sc})\s*(.+)$/u;
const SIGN_LAST = /^(.*[\d.,)])\s*(%|[A-Z]{0,2}\p{Sc})$/u;
const MAY_HAVE_UNIT = /[%\p{Sc}]|^(?:true|false|yes|no)$/iu;

/** Every cell with a unit has one of these, and no plain number or missing cell has. */
export const PART_OF_UNIT = /[%\p{Sc}orsORS]/u;

export const isYesOrNo = (cell: string): boolean => TRUTHS.has(cell.toLowerCase());

const unbracketed = (text: string): string => text.replace(/^\((.*)\)$/, '$1').trim();

/** A cell's number as it would be written bare, and its unit, which is empty if it has none. */
function split(cell: string): { bare: string; unit: string } {
  const truth = TRUTHS.get(cell.toLowerCase());
  if (truth) return { bare: truth, unit: YES_OR_NO };
  if (cell.length >= 400) return { bare: cell, unit: '' };
  const inner = unbracketed(cell);
  const first = SIGN_FIRST.exec(inner);
  const last = first ? null : SIGN_LAST.exec(inner);
  const [amount, unit] = first ? [first[1] + first[3], first[2]] : last ? [last[1], last[2]] : [inner, ''];
  const digits = unbracketed(amount);
  const bare = (inner === cell ? '' : '-') + (digits === amount ? '' : '-') + digits;
  return looksNumeric(bare) && (unit !== '%' || inner + digits === cell + amount)
    ? { bare, unit }
    : { bare: cell, unit: '' };
}

function isMostlyText(cellAt: (row: number) => string, rowCount: number): boolean {
  let lead = 0;
  for (let row = 0; row < rowCount; row++) {
    countWork(100);
    if (!isMissing(cellAt(row))) lead += looksNumeric(split(cellAt(row)).bare) ? -1 : 1;
  }
  return lead > 0;
}

/** The unit of a column's cells, if any has one. Bare numbers may stand among money, and a bare 0 among percentages. */
export function unitOf(column: Column, cellAt: (row: number) => string, rowCount: number): string | undefined {
  const hasUnit = (cell: string): boolean => MAY_HAVE_UNIT.test(cell) && split(cell).unit !== '';
  let first = 0;
  for (; first < rowCount && !hasUnit(cellAt(first)); first++) countWork(10);
  if (first === rowCount) return undefined;
  const { unit } = split(cellAt(first));
  for (let row = 0; row < rowCount; row++) {
    countWork(100);
    const { bare, unit: own } = split(cellAt(row));
    if (own === unit || !looksNumeric(bare)) continue;
    if (own === '' && (unit === YES_OR_NO ? /^[01]$/.test(bare) : unit !== '%' || !/[1-9]/.test(bare))) continue;
    // Free text may well have a 5% here and a 7 there.
    if (isMostlyText(cellAt, rowCount)) return undefined;
    const [earlier, later] = [Math.min(first, row), Math.max(first, row)];
    const what = `${quoted(cellAt(later))} and ${quoted(cellAt(earlier))} above it have different units.`;
    throw cellFault('mixed-units', column, later, what, 'Write all numbers in the column in one unit.');
  }
  return unit;
}

export const withoutUnit = (cell: string): string => split(cell).bare;

/** A percentage moves the exponent, since dividing by 100 would round twice. */
export function parseInUnit(bare: string, mark: DecimalMark, unit?: string): number {
  const value = parseNumber(bare, mark);
  if (unit !== '%' || !Number.isFinite(value)) return value;
  const [digits, exponent] = value.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) - 2}`);
}
