import Papa from 'papaparse';
import { Fault } from '../base/diagnostic';
import { listed, quoted } from '../base/wording';
import { looksNumeric } from './numbers';
import { isMissing } from './table';

/** How a delimited file is laid out, judged from its first rows. */

export const SEPARATOR_NAMES: Record<string, string> = {
  '\t': 'tabs',
  ';': 'semicolons',
  '|': 'pipes',
  ',': 'commas',
  ' ': 'spaces',
};

const SAMPLE_ROWS = 60;
const SAMPLE_CHARACTERS = 4_000_000;

export const isEmptyRow = (row: string[]): boolean => row.every((cell) => cell.trim() === '');

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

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
  const head = withoutPadding(text.slice(start, Math.min(end, start + 2 * SAMPLE_CHARACTERS)), separator);
  const rows: string[][] = [];
  Papa.parse<string[]>(head, {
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

/** The separator that gives the most regular table, or undefined for a single column. */
export function detectSeparator(text: string): string | undefined {
  let best: { separator: string; share: number } | undefined;
  for (const separator of Object.keys(SEPARATOR_NAMES)) {
    if (separator === ' ' && best) break;
    const rows = sampleRows(text, separator);
    const { width, share } = usualWidth(rows);
    if (width < 2 && (rows[0]?.length ?? 0) < 2) continue;
    const body = rows.slice(1);
    const isOneNumberALine = rows[0].length === 1 && body.every((row) => looksNumeric(row.join(separator)));
    const isProse =
      separator === ' ' && !(share === 1 && body.length > 0 && body.every((row) => row.some(looksNumeric)));
    const score = width < 2 ? 0 : share;
    if (!isOneNumberALine && !isProse && score > (best?.share ?? -1)) best = { separator, share: score };
  }
  return best?.separator;
}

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
  const numeric = header.filter(looksNumeric);
  if (numeric.length === 0) return;
  const hasWordOverNumbers = header.some(
    (name, at) =>
      !isMissing(name) && !looksNumeric(name) && body.length > 0 && body.every((row) => looksNumeric(row[at] ?? '')),
  );
  const counts = numeric.every(
    (name, at) => /^\d+$/.test(name) && (at === 0 || Number(name) > Number(numeric[at - 1])),
  );
  const labelsRows = numeric.every((name) => body.some((row) => row[0] === name));
  const hasWord = header.some((name) => !looksNumeric(name) && (name === '' || !isMissing(name)));
  if (hasWordOverNumbers || (hasWord && (labelsRows || (counts && numeric.length > 1)))) return;
  const shown = listed(header.map(quoted), 'and', 4);
  throw new Fault('no-header', `${file} seems to have no header: its first row is ${shown}.`, {
    hint: 'In load, write header: "none" to call the columns c1, c2, …, or header: "first" if those are their names.',
  });
}
