import { limitColumns, reserve } from '../../base/limits';
import { Cells } from '../cells/cells';
import { damaged } from './archive';
import { isoDate, type Shown } from './dates';
import { type CellRange, columnOf } from './ranges';
import { isTrue, visitXml } from './xml';

/** What a workbook's sheets share. */
export interface Shared {
  file: string;
  strings: string[];
  styles: Shown[];
  startsIn1904: boolean;
  /** It asks to be calculated when it is opened, as one that a program wrote does. */
  awaitsCalculation: boolean;
}

export interface GridColumn {
  cells: Cells;
  /** Rows, in order. */
  numbers: number[];
  formulas: number[];
  lastText: number;
  /** Some number is shown as a duration. */
  hasDurations?: boolean;
  /** Some formula has a stored value other than the 0 that programs put in its place. */
  isCalculated: boolean;
  /** The first and last line of each merged cell that starts in it. */
  merged: [number, number][];
}

/** The rows of a sheet that are not empty. A column that has no filled cell is undefined. */
export interface Grid {
  /** Each row's number in the sheet. */
  lines: number[];
  columns: (GridColumn | undefined)[];
  /** The lines that a filter or the user hid. */
  hidden: Set<number>;
}

const unescaped = (text: string): string =>
  text.includes('_x')
    ? text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    : text;

/** Gathers the runs of a rich text, without the readings that Japanese cells carry. */
class RichText {
  private text = '';
  private isReading = false;

  open(tag: string): void {
    if (tag === 'rPh') this.isReading = true;
  }

  close(tag: string, text: string): void {
    if (tag === 'rPh') this.isReading = false;
    else if (tag === 't' && !this.isReading) this.text += text;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return unescaped(text);
  }
}

export function sharedStrings(xml: string, file: string): string[] {
  const [strings, rich] = [[] as string[], new RichText()];
  visitXml(xml, file, {
    open: (tag) => rich.open(tag),
    close: (tag, text) => (tag === 'si' ? strings.push(rich.take()) : rich.close(tag, text)),
  });
  return strings;
}

/** A formula gives the value that was stored with it, and an error gives nothing. */
function cellText(type: string, stored: string, style: number, shared: Shared): string {
  if (type === 'e' || stored === '') return '';
  if (type === 'b') return String(stored === '1' || stored === 'true');
  if (type === 'd') return stored.replace(/T00:00:00(\.0+)?Z?$/, '');
  if (type === 's' && !(Number(stored) in shared.strings)) throw damaged(shared.file);
  if (type !== 'n') return type === 's' ? shared.strings[Number(stored)] : unescaped(stored);
  if (shared.styles[style] === 'date') return isoDate(Number(stored), shared.startsIn1904);
  return /^-?\d+$/.test(stored) ? stored : String(Number(stored));
}

export function readGrid(xml: string, shared: Shared, { top, bottom, left, right }: CellRange): Grid {
  const { lines, columns, hidden }: Grid = { lines: [], columns: [], hidden: new Set() };
  const rich = new RichText();
  let [line, position, type, style, stored, width] = [0, -1, 'n', 0, '', 0];
  let isFormula = false;
  const padded = (cells: Cells, length: number): void => {
    while (cells.length < length) cells.push('');
  };
  const store = (text: string): void => {
    if (line < top || line > bottom || position < left || position > right) return;
    if (lines.at(-1) !== line) lines.push(line);
    limitColumns(position + 1, shared.file);
    if (!columns[position]) width++;
    columns[position] ??= {
      cells: new Cells(),
      numbers: [],
      formulas: [],
      lastText: -1,
      isCalculated: false,
      merged: [],
    };
    // Empty cells take no room in the file, but do in a table.
    reserve(8 * width * lines.length, `The cells of ${shared.file}`, 'Keep only the columns that you use.');
    const [column, row] = [columns[position] as GridColumn, lines.length - 1];
    if (column.cells.length > row) throw damaged(shared.file);
    padded(column.cells, row);
    column.cells.push(text.replaceAll('\0', '\ufffd'));
    if (type === 'n') column.numbers.push(row);
    else column.lastText = row;
    if (type === 'n' && shared.styles[style] === 'duration') column.hasDurations = true;
    if (!isFormula) return;
    column.formulas.push(row);
    column.isCalculated ||= stored !== '' && !(stored === '0' && shared.awaitsCalculation);
  };
  visitXml(xml, shared.file, {
    open(tag, attributes) {
      if (tag === 'row') {
        const row = attributes();
        line = Number(row.r ?? line + 1);
        if (isTrue(row.hidden)) hidden.add(line);
        position = -1;
      } else if (tag === 'c') {
        const { r, t = 'n', s = 0 } = attributes();
        position = r === undefined ? position + 1 : columnOf(r);
        [type, style, stored, isFormula] = [t, Number(s), '', false];
      } else if (tag === 'f') isFormula = true;
      else if (tag === 'mergeCell') {
        const { ref = '' } = attributes();
        const [first, last] = (ref.match(/\d+/g) ?? []).map(Number);
        columns[columnOf(ref)]?.merged.push([first, last]);
      } else rich.open(tag);
    },
    close(tag, text) {
      if (tag === 'v') stored = text;
      else if (tag !== 'c') rich.close(tag, text);
      else {
        const cell = type === 'inlineStr' ? rich.take() : cellText(type, stored, style, shared);
        if (cell.trim() !== '' || (isFormula && type === 'n')) store(cell);
      }
    },
  });
  for (const column of columns) if (column) padded(column.cells, lines.length);
  return { lines, columns, hidden };
}
