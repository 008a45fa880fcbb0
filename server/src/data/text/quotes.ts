import { countWork } from '../../base/work';
import { looksNumeric } from '../cells/numbers';
import { isMissing } from '../table';

/** Quotes that are not as RFC 4180 has them: R's `\"`, and those that are simply text, as in `27"`. */

const LINES_FOR_WIDTH = 60;

export const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

const inQuotes = (cell: string): string => `"${cell.replaceAll('"', '""')}"`;

const countQuotes = (text: string): number => text.split('"').length - 1;

const isBlank = (cells: string[]): boolean => cells.join('').trim() === '';

/** Where a match of a sticky pattern at `at` ends, or −1. */
function endOfMatch(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : -1;
}

function lineEnd(text: string, at: number): number {
  const end = text.indexOf('\n', at);
  return end < 0 ? text.length : end;
}

function opensCell(text: string, quote: number, separator: string): boolean {
  let before = quote - 1;
  while (text[before] === ' ' && separator !== ' ') before--;
  return before < 0 || text[before] === separator || text[before] === '\n';
}

/** Judges from the lines of a text whether a quote at the start of a cell is text. */
class LineStructure {
  private readonly cell: RegExp;
  private readonly width: number;

  constructor(
    private readonly text: string,
    private readonly separator: string,
  ) {
    const mark = escaped(separator);
    this.cell = new RegExp(`(?<=^|${mark})(?: *"[^"]*(?:""[^"]*)*"[ \\r]*(?=${mark}|$)|[^${mark}]*)`, 'g');
    // From an unpaired quote on, a line may be the inside of a cell.
    const lines = text.split('\n', LINES_FOR_WIDTH);
    const unpaired = lines.findIndex((line) => countQuotes(line) % 2 === 1);
    const sure = unpaired < 0 ? lines : lines.slice(0, Math.max(1, unpaired));
    this.width = Math.max(...sure.map((line) => this.cellsOf(line).length));
  }

  /** For a quote that nothing closes properly. */
  isUnmatchedText(quote: number, cell: string): boolean {
    const { text } = this;
    const end = lineEnd(text, quote);
    // It is closed well enough for another separator, which is then the file's.
    if (/^"[^"]*(?:""[^"]*)*"(?:[\t;|,]| ")/.test(text.slice(quote, end))) return false;
    const next = text.slice(end + 1, lineEnd(text, end + 1));
    // Most programs that write commas also quote, so there a number or the last cell of all has been cut off.
    const isCutOff = looksNumeric(cell.slice(1).trim()) || (quote + cell.length >= end && next.trim() === '');
    if (isCutOff && this.separator !== '\t' && !cell.includes('"', 1)) return false;
    const isWhole = (line: string): boolean => this.cellsOf(line).length === this.width;
    return this.width > 1 && isWhole(this.linesAround(quote, quote)[0]) && (next.trim() === '' || isWhole(next));
  }

  /** For a quote that a later one closes. Only tabs, which cells hardly ever hold, or too long a row overrule that. */
  isMatchedText(quote: number, end: number): boolean {
    if (!this.spansRows(quote, end)) return false;
    if (this.separator === '\t') return true;
    return !isBlank(this.cellsOf(this.linesAround(quote, end).join(' ')).slice(this.width));
  }

  /** Whether a quoted cell could as well be rows. Prose has a space after its commas, where the file has none. */
  isDoubtful(quote: number, end: number): boolean {
    const { text, separator } = this;
    const isSpaced = (part: string): boolean => part.includes(`${separator} `);
    const isProse = isSpaced(text.slice(quote, end)) && !isSpaced(text.slice(0, lineEnd(text, 0)));
    return !isProse && this.spansRows(quote, end);
  }

  /** Whether the lines between two quotes are rows like any other. */
  private spansRows(quote: number, end: number): boolean {
    const { width, separator } = this;
    if (width < 2 || !this.text.slice(quote, end).includes(separator)) return false;
    const lines = this.linesAround(quote, end);
    if (lines.length === 1) {
      const [line] = lines;
      return separator === '\t' && countQuotes(line) === 2 && line.split('\t').length === width;
    }
    const rows = lines.filter((line) => line.trim() !== '').map((line) => this.cellsOf(line));
    const whole = rows.filter((row) => row.length === width);
    if (whole[0] !== rows[0] || whole.at(-1) !== rows.at(-1) || 2 * whole.length <= rows.length) return false;
    const isNumberColumn = (_: string, at: number): boolean => {
      const filled = whole.map((row) => row[at].trim()).filter((cell) => !isMissing(cell));
      return filled.length > 1 && filled.every(looksNumeric);
    };
    const joined = lines.join(' ');
    const isRaggedIfQuoted = countQuotes(joined) === 2 && this.cellsOf(joined).length !== width;
    return whole[0].some(isNumberColumn) || isRaggedIfQuoted || (separator === '\t' && whole.length > 2);
  }

  private cellsOf(line: string): string[] {
    return line.includes('"') ? (line.match(this.cell) ?? []) : line.split(this.separator);
  }

  private linesAround(from: number, to: number): string[] {
    return this.text.slice(this.text.lastIndexOf('\n', from) + 1, lineEnd(this.text, to)).split('\n');
  }
}

/**
 * The text with such cells quoted properly, on the same lines. What is beyond repair is left for the parser to refuse.
 * `onDoubt` is told where each cell starts and ends that stays quoted, though its lines look like rows.
 */
export function withProperQuotes(
  text: string,
  separator: string,
  onDoubt?: (from: number, to: number) => void,
): string {
  if (!text.includes('"')) return text;
  const mark = escaped(separator);
  const cellEnd = `(?=[ \\t\\r]*(?:${mark}|\\n|$))`;
  const plain = new RegExp(`"[^"\\n\\t\\\\]*"${cellEnd}`, 'y');
  const doubled = new RegExp(`"[^"]*(?:""[^"]*)*"${cellEnd}`, 'y');
  const backslashed = new RegExp(`"[^"]*(?:(?<=\\\\)"[^"]*)*"${cellEnd}`, 'y');
  const bare = new RegExp(`[^${mark}\\r\\n]*`, 'y');
  let structure: LineStructure | undefined;

  /** Where the cell ends, and what it holds if it is to be written anew. */
  const readCell = (quote: number): { end: number; content?: string } => {
    const [end, endInR] = [endOfMatch(doubled, text, quote), endOfMatch(backslashed, text, quote)];
    if (endInR > end && (end < 0 || !text.slice(quote, endInR).includes('\n'))) {
      return { end: endInR, content: text.slice(quote + 1, endInR - 1).replaceAll('\\"', '"') };
    }
    if (separator === ' ') return { end };
    structure ??= new LineStructure(text, separator);
    const content = text.slice(quote, endOfMatch(bare, text, quote));
    const isText = end < 0 ? structure.isUnmatchedText(quote, content) : structure.isMatchedText(quote, end);
    if (onDoubt && !isText && end >= 0 && structure.isDoubtful(quote, end)) onDoubt(quote, end);
    return isText ? { end: quote + content.length, content } : { end };
  };

  const parts: string[] = [];
  let copied = 0;
  for (let quote = text.indexOf('"'), next = 0; quote >= 0; quote = text.indexOf('"', next)) {
    countWork(20);
    next = opensCell(text, quote, separator) ? endOfMatch(plain, text, quote) : quote + 1;
    if (next > 0) continue;
    const { end, content } = readCell(quote);
    if (end < 0) break;
    if (content !== undefined) {
      parts.push(text.slice(copied, quote), inQuotes(content));
      copied = end;
    }
    next = end;
  }
  return copied === 0 ? text : parts.join('') + text.slice(copied);
}

/** How many rows are not blank, counted up to just past `most`. A line break within quotes ends no row. */
export function countRows(text: string, separator: string, most: number): number {
  const quotedCell = /"[^"]*(?:""[^"]*)*"/y;
  const blank = new RegExp(`[ \\t\\r${escaped(separator)}]*\\n`, 'y');
  let rows = 0;
  for (let at = 0, quote = text.indexOf('"'); at < text.length && rows <= most; ) {
    if (endOfMatch(blank, text, at) < 0) rows++;
    let end = lineEnd(text, at);
    while (quote >= 0 && quote < end) {
      const after = Math.max(quote + 1, opensCell(text, quote, separator) ? endOfMatch(quotedCell, text, quote) : 0);
      if (after > end) end = lineEnd(text, after);
      quote = text.indexOf('"', after);
    }
    at = end + 1;
    countWork(10);
  }
  return rows;
}
