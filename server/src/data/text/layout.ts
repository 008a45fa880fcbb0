import Papa from 'papaparse';
import { Fault } from '../../base/diagnostic';
import { listed, quoted } from '../../base/wording';
import { looksNumeric } from '../cells/numbers';
import { type Column, isInfinite, isMissing } from '../table';
import { escaped, withProperQuotes } from './quotes';

/** How a delimited file is laid out, judged from its first rows. */

export const SEPARATOR_NAMES: Record<string, string> = {
  '\t': 'tabs',
  ';': 'semicolons',
  '|': 'pipes',
  ',': 'commas',
  ' ': 'spaces',
};

/** Parts nothing, for a file of one column: text never holds it. */
export const NO_SEPARATOR = '\0';

export const SAMPLE_ROWS = 60;
const SAMPLE_CHARACTERS = 4_000_000;

export const isEmptyRow = (row: string[]): boolean => row.every((cell) => cell.trim() === '');

/** Papa Parse sees a quote only right after a separator, and takes each of several spaces for a separator. */
export function withoutPadding(text: string, separator: string): string {
  const inQuotes = '"[^"]*(?:""[^"]*)*"';
  if (separator === ' ') {
    const isLineEnd = (at: number): boolean => '\r\n'.includes(text[at] ?? '\n');
    return text.replace(new RegExp(`${inQuotes}|[ \\t]+`, 'g'), (found: string, at: number) => {
      if (found.startsWith('"')) return found;
      return isLineEnd(at - 1) || isLineEnd(at + found.length) ? '' : ' ';
    });
  }
  if (!text.includes(' "')) return text;
  return text.replace(new RegExp(`(^|${escaped(separator)}) *(${inQuotes})`, 'gm'), '$1$2');
}

/** The first rows that are not empty, trimmed. */
export function sampleRows(text: string, separator: string): string[][] {
  const start = text.lastIndexOf('\n', text.search(new RegExp(`[^\\s"${escaped(separator)}]`))) + 1;
  let end = start;
  for (let line = 0; line < 4 * SAMPLE_ROWS && end < start + SAMPLE_CHARACTERS && end < text.length; line++) {
    end = text.indexOf('\n', end) + 1 || text.length;
  }
  const head = text.slice(start, Math.min(end, start + 2 * SAMPLE_CHARACTERS));
  const rows: string[][] = [];
  Papa.parse<string[]>(withoutPadding(withProperQuotes(head, separator), separator), {
    delimiter: separator,
    newline: '\n',
    step({ data }, parser) {
      if (!isEmptyRow(data) && rows.push(data.map((cell) => cell.trim())) === SAMPLE_ROWS) parser.abort();
    },
  });
  return rows;
}

/** The commonest row length, and the share of rows that have it. On a tie the later rows count, as titles come first. */
function usualWidth(rows: string[][]): { width: number; share: number } {
  const counts = new Map<number, number>();
  let width = 0;
  for (const { length } of rows) {
    counts.set(length, (counts.get(length) ?? 0) + 1);
    if ((counts.get(length) ?? 0) >= (counts.get(width) ?? 0)) width = length;
  }
  return { width, share: (counts.get(width) ?? 0) / Math.max(1, rows.length) };
}

/** Spaces also part words, so they count only where they give a whole table, with numbers or with R's quotes. */
function isSpacedTable(text: string, rows: string[][]): boolean {
  const body = rows.slice(1);
  if (body.length === 0 || body[0].length < 2) return false;
  if (usualWidth(rows).share < 1 && !lacksCorner(text, rows, ' ')) return false;
  const hasNumbers = body.every((row) => row.some((cell) => looksNumeric(cell) || isMissing(cell)));
  return hasQuotedWords(text) || (hasNumbers && !body.every(isAllText));
}

/** Whether the first line is several quoted names with spaces between, or one above such a line. */
const hasQuotedWords = (text: string): boolean => /^\s*("[^"\n]*"\r?\n)?"[^"\n]*" +"/.test(text);

const hasNumberColumn = ([header, ...body]: string[][]): boolean =>
  header.some((_, at) => body.length > 0 && body.every((row) => looksNumeric(row[at] ?? '')));

/** The separator that gives the most regular table, or undefined for a single column. */
export function detectSeparator(text: string): string | undefined {
  let best: { separator: string; score: number; rows: string[][] } | undefined;
  for (const separator of Object.keys(SEPARATOR_NAMES)) {
    // A mark that the first row lacks may belong to one column's cells, as in `3,5`.
    if (separator === ' ' && best && best.rows[0].length > 1 && !hasQuotedWords(text)) break;
    const rows = sampleRows(text, separator);
    const { width, share } = usualWidth(rows);
    if (width < 2 && (rows[0]?.length ?? 0) < 2) continue;
    const [first, ...body] = rows;
    if (first.length === 1 && body.every((row) => looksNumeric(row.join(separator)))) continue;
    if (separator === ' ') return isSpacedTable(text, rows) ? ' ' : best?.separator;
    // Rows may leave out their last cells, and R's header its first.
    const fitsHeader =
      body.every((row) => row.length > 1 && row.length <= first.length) ||
      (first.length > 1 && lacksCorner(text, rows, separator));
    const score = width < 2 ? 0 : Math.max(share, fitsHeader ? 0.99 : 0);
    const winsTie =
      score === best?.score &&
      best.separator !== '\t' &&
      first.length > best.rows[0].length &&
      hasNumberColumn(rows) &&
      !hasNumberColumn(best.rows);
    if (score > (best?.score ?? -1) || winsTie) best = { separator, score, rows };
  }
  return best?.separator;
}

const LABEL_HEADER = /(^|[\s._-])(id|name|label|key|code|sku|item|title)$/i;

/** R's write.table writes no cell in its header over the row names. Other causes of a short header must be unlikely. */
export function lacksCorner(text: string, rows: string[][], separator: string): boolean {
  const [first, ...body] = rows;
  if (!body.every((row) => row.length === first.length + 1) || !body.some((row) => row.at(-1) !== '')) return false;
  const names = body.map(([name]) => name);
  if (names.includes('') || new Set(names).size < names.length) return false;
  const isQuoted = /^\s*"/.test(text);
  if (isQuoted && names.every((name, at) => name === String(at + 1))) return true;
  const isUnderTitle = !body[0].some((cell) => looksNumeric(cell) || isMissing(cell)) && countTitleRows(rows) > 0;
  if (isUnderTitle) return false;
  const isSquare = first.length > 1 && first.length === names.length && first.every((name) => names.includes(name));
  if (isSquare) return true;
  const isCounted = names.every((name, at) => name === String(at + 1));
  const startsWithValues = body.every(([, cell]) => looksNumeric(cell) || isMissing(cell));
  // Such a header belongs over the first cells, unless labels follow them.
  if (LABEL_HEADER.test(first[0]) && startsWithValues && !body.every(([name, cell]) => name === cell)) {
    if (!isQuoted || !names.every(looksNumeric)) return false;
  }
  if (/^\s*"[^\n]*\n\s*"/.test(text)) return separator !== ',' || names.every(looksNumeric) || !hasSplitNumbers(body);
  // Without quotes, one comma too many in each row is more likely a decimal comma, and one name a title.
  if ((separator !== '\t' && separator !== ' ') || body.some((row) => row.at(-1) === '')) return false;
  // A word after a space may be the rest of a name, as in New York.
  return isCounted || (first.length > 1 && (separator === '\t' || startsWithValues));
}

/** Whether two neighbouring cells of every row could be one number with a comma in it. */
const hasSplitNumbers = (body: string[][]): boolean =>
  body.every((row) => row.some((cell, at) => at > 1 && /^\d/.test(cell) && looksNumeric(`${row[at - 1]},${cell}`)));

const filledCount = (row: string[]): number => row.filter((cell) => cell !== '').length;

const isAllText = (row: string[]): boolean => !row.some(looksNumeric);

/** How many of the sampled rows are a title or notes above the table. */
export function countTitleRows(rows: string[][]): number {
  const body = rows.slice(Math.floor(rows.length / 2));
  const { width } = usualWidth(body);
  const used = Array.from({ length: width }, (_, at) => at).filter((at) => body.some((row) => row[at]));
  const isTitle = (row: string[], at: number): boolean => {
    const below = rows.slice(at + 1);
    const namesAllButIndex = row[used[0]] === '' && used.slice(1).every((position) => row[position]);
    if (namesAllButIndex || filledCount(row) >= used.length || below.length < 2) return false;
    if (filledCount(row) === 1 && used.length > 1) return true;
    // A fuller row of words below it, with numbers below that, is the real header.
    const next = below.findIndex(
      (other) => filledCount(other) >= used.length - 1 && filledCount(other) > filledCount(row),
    );
    return (
      next >= 0 &&
      next < 10 &&
      isAllText(below[next]) &&
      !body.slice(-1).every(isAllText) &&
      below.slice(0, next).every((other) => filledCount(other) < used.length)
    );
  };
  return Math.max(
    0,
    rows.findIndex((row, at) => !isTitle(row, at)),
  );
}

/** Refuses a first row that reads like data, since taking it for names would silently lose an item. */
export function requireHeader([header, ...body]: string[][], file: string): void {
  const isWord = (name: string): boolean => !isMissing(name) && !isInfinite(name) && !looksNumeric(name);
  const numeric = header.filter(looksNumeric);
  if (numeric.length === 0) return;
  const hasWordOverNumbers = header.some(
    (name, at) => isWord(name) && body.length > 0 && body.every((row) => looksNumeric(row[at] ?? '')),
  );
  const counts = numeric.every(
    (name, at) => /^\d+$/.test(name) && (at === 0 || Number(name) > Number(numeric[at - 1])),
  );
  const labelsRows = numeric.every((name) => body.some((row) => row[0] === name));
  const hasWord = header.some((name) => name === '' || isWord(name));
  if (hasWordOverNumbers || (hasWord && (labelsRows || (counts && numeric.length > 1)))) return;
  const shown = listed(header.map(quoted), 'and', 4);
  throw new Fault('no-header', `${file} seems to have no header: its first row is ${shown}.`, {
    hint: 'In load, write header: "none" to call the columns c1, c2, …, or header: "first" if those are their names.',
  });
}

const TOTALS = /^((grand )?totals?|sum|summe|gesamt|totaal|totale|somme):?$/i;

/** Where the last row is, if it looks like a spreadsheet's totals. */
export function totalsRowOf(columns: Column[], rowCount: number): string | undefined {
  const last = rowCount - 1;
  const hasTotals =
    last > 1 && columns.slice(0, 2).some(({ text }) => TOTALS.test(text(last)) && !TOTALS.test(text(last - 1)));
  return hasTotals ? columns[0].place(last).words : undefined;
}
