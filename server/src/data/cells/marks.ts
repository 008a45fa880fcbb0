import type { Fault } from '../../base/diagnostic';
import { quoted } from '../../base/wording';
import { type Column, cellFault } from '../table';
import { type DecimalMark, type Evidence, parseNumber, weighMarks } from './numbers';

/** Which decimal mark a column has. Its own cells decide, and only where they all read both ways does anything else. */

const HINT = 'Name the decimal mark in load: decimal: "." or decimal: ",".';

/** A column of numbers that shows a mark, and how sure it is that `3,5` there is no list, and `1.2` no version or date. */
export interface Witness {
  name: string;
  mark: DecimalMark;
  strength: 'doubtful' | 'likely' | 'certain';
}

const isYear = (number: number): boolean => number >= 1900 && number <= 2100;

const isPartOfDate = ([first, second]: number[]): boolean =>
  ((first <= 31 || isYear(first)) && second <= 12) || (first <= 12 && isYear(second));

function strengthOf(marked: string[], mark: DecimalMark): Witness['strength'] {
  const shape = mark === ',' ? /^(0|[1-9]\d*),(0|[1-9]\d*)$/ : /^(\d+)\.(\d+)$/;
  const pairs = marked.map((cell) => shape.exec(cell)?.slice(1).map(Number));
  if (!pairs.every((pair) => pair !== undefined)) return 'certain';
  const isQuarters = new Set(marked).size > 1 && pairs.every(([, second]) => [0, 5, 25, 75].includes(second));
  if (isQuarters) return 'likely';
  if (mark === '.') return pairs.every(isPartOfDate) ? 'doubtful' : 'likely';
  if (pairs.some(([first, second]) => first === second)) return 'likely';
  const reach = Math.max(12, ...pairs.map(([first]) => 3 * first));
  const isSorted = pairs.every(([first, second]) => first < second && second <= reach);
  return isSorted || pairs.flat().every((part) => part <= 12) ? 'doubtful' : 'likely';
}

/** What some cells of a column say of the file's mark. One such as `2,4,6` shows that they are not numbers. */
export function witnessOf(name: string, cells: string[]): Witness | undefined {
  const { point, comma } = weighMarks((row) => cells[row], cells.length);
  if ((point === undefined) === (comma === undefined)) return undefined;
  const mark = point === undefined ? ',' : '.';
  if (cells.some((cell) => /\d/.test(cell) && Number.isNaN(parseNumber(cell, mark)))) return undefined;
  const marked = cells.filter((cell) => /[.,]/.test(cell) && /\d/.test(cell));
  return { name, mark, strength: strengthOf(marked, mark) };
}

export const agreedMark = (marks: (DecimalMark | undefined)[]): DecimalMark | undefined =>
  marks.includes('.') === marks.includes(',') ? undefined : marks.includes('.') ? '.' : ',';

/** The mark that a column's own cells show. */
export function ownMark(column: Column, { point, comma }: Evidence): DecimalMark | undefined {
  if (point !== undefined && comma !== undefined) {
    const [earlier, later] = [Math.min(point, comma), Math.max(point, comma)];
    const what = `${quoted(column.text(later))} and ${quoted(column.text(earlier))} above it have different decimal marks.`;
    throw cellFault('ambiguous-number', column, later, what, 'Write all numbers in the column one way.');
  }
  return comma !== undefined ? ',' : point !== undefined ? '.' : undefined;
}

/** The mark of a column whose cells, like the one in `row`, all read both ways, and that is used on its own. */
export function inferMark(
  column: Column,
  row: number,
  separator: string | undefined,
  witnesses: Witness[],
): { mark: DecimalMark; doubt?: Fault } {
  const cell = column.text(row);
  // Semicolons are the sign of a place where 1.234 may mean a thousand and more.
  const isPlain = cell.includes('.') && separator !== ';';
  const isSound = ({ mark, strength }: Witness): boolean =>
    isPlain && separator === ',' && mark === ',' ? strength === 'certain' : strength !== 'doubtful';
  const agreed = agreedMark(witnesses.filter(isSound).map(({ mark }) => mark));
  const mark = agreed ?? (isPlain ? '.' : undefined);
  const either = `${quoted(cell)} could be ${parseNumber(cell, '.')} or ${parseNumber(cell, ',')}`;
  if (!mark) throw cellFault('ambiguous-number', column, row, `${either}, and no other number settles it.`, HINT);
  const withCommas = witnesses.find((witness) => witness.mark === ',');
  if (mark === (separator === ';' ? '.' : ',')) {
    const { name } = witnesses.find((witness) => witness.mark === mark) as Witness;
    const what = `${either}. It is read as ${parseNumber(cell, mark)}, going by column ${quoted(name)}.`;
    return { mark, doubt: cellFault('guessed-decimal-mark', column, row, what, HINT) };
  }
  if (separator === ';' || !withCommas || witnesses.some((witness) => witness.mark === '.' && mark === '.'))
    return { mark };
  const what = `${either}, since column ${quoted(withCommas.name)} may have decimal commas. It is read as ${parseNumber(cell, mark)}.`;
  return { mark, doubt: cellFault('guessed-decimal-mark', column, row, what, HINT) };
}
