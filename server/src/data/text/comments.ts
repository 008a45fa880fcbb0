import { looksNumeric } from '../cells/numbers';
import { isMissing, type ReadOptions } from '../table';
import { detectSeparator, NO_SEPARATOR, sampleRows } from './layout';

/** The lines that start with `# ` around a table. numpy.savetxt writes its header and footer so. */

const LEADING = /^(?:[ \t\r]*\n|#(?: [^\n]*)?\r?\n)*/;
const isComment = (line: string): boolean => /^#( |\r?$)/.test(line);
const isValue = (cell: string): boolean => looksNumeric(cell) || isMissing(cell) || /^[+-]?inf$/i.test(cell);

/** Whether the `#` means "number", as in `# of beds`. */
function isCountName([first, ...others]: string[], body: string[][]): boolean {
  if (/^(of|in|per)\s/i.test(first) || others.some((name) => name.startsWith('#'))) return true;
  const holdsCounts = body.every(([cell]) => /^\d+$/.test(cell) || isMissing(cell));
  return holdsCounts && !/^(id|index)$/i.test(first) && !body.every((row) => row.every(isValue));
}

/** The header that a comment line is for these rows, if it is one. */
function asHeader(line: string, body: string[][], separator: string): string | undefined {
  const width = Math.max(...body.map((row) => row.length));
  const bare = line.slice(1).trim();
  const [names = ['']] = sampleRows(bare, separator);
  const [withMark = []] = sampleRows(line, separator);
  if (withMark.length === width && (withMark[0] === '#' || isCountName(names, body))) return line;
  // savetxt writes the header as it is given, whatever the delimiter.
  const words = bare.split(/[,;\t]/.test(bare) ? /\s*[,;\t]\s*/ : /\s+/);
  const wordsFit = words.length === width && body.every((row) => row.every(isValue));
  if (names.length === width && !(wordsFit && separator === ' ')) return bare;
  return wordsFit ? words.join(separator) : undefined;
}

function withoutFooter(text: string): string {
  let end = text.trimEnd().length;
  for (let start = text.lastIndexOf('\n', end - 1); start > 0; start = text.lastIndexOf('\n', end - 1)) {
    if (!isComment(text.slice(start + 1, end))) break;
    end = start;
  }
  return text.slice(0, end + 1);
}

/** The text with its comments made empty lines, and with no `#` before its header. */
export function withoutComments(text: string, options: ReadOptions): { text: string; skipped: number } {
  const lead = LEADING.exec(text)?.[0] ?? '';
  if (!lead.includes('#')) return { text, skipped: 0 };
  const lines = lead.split('\n');
  const comments = lines.flatMap((line, at) => (isComment(line) ? [at] : []));
  const rest = text.slice(lead.length);
  const table = withoutFooter(rest);
  const separator = options.separator ?? detectSeparator(table) ?? NO_SEPARATOR;
  const body = sampleRows(table, separator);
  if (body.length === 0) return { text, skipped: 0 };

  const isAllValues = body.every((row) => row.every(isValue));
  const hasOwnHeader = !body[0].some(isValue) && body.some((row) => row.some(looksNumeric));
  const last = comments[comments.length - 1];
  const rewritten = (at: number, header: string): { text: string; skipped: number } => ({
    text: '\n'.repeat(at) + header + '\n'.repeat(lines.length - 1 - at) + (isAllValues ? table : rest),
    skipped: comments.length - (header ? 1 : 0),
  });
  const isNumberedRow = (at: number): boolean => /^# \d+([,;|\t\r]|$)/.test(lines[at]);
  if (comments.some(isNumberedRow) && !isAllValues) return { text, skipped: 0 };
  if (options.header === 'none') return rewritten(0, '');
  if (hasOwnHeader && options.header !== 'first') return rewritten(0, '');
  // With decimal commas, one column looks like two.
  const isOneColumn = separator === ',' && !options.separator && body.every((row) => looksNumeric(row.join(',')));
  if (isOneColumn && !lines[last].includes(',')) {
    const column = body.map((row) => [row.join(',')]);
    return rewritten(last, asHeader(lines[last], column, NO_SEPARATOR) ?? '');
  }
  for (const at of comments.toReversed().slice(0, isAllValues ? 100 : 1)) {
    const header = asHeader(lines[at], body, separator);
    if (header) return rewritten(at, header);
  }
  return rewritten(last, separator === ' ' ? '' : lines[last]);
}
