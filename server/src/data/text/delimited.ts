import Papa from 'papaparse';
import { Fault } from '../../base/diagnostic';
import { LIMITS, limitColumns, limitItems } from '../../base/limits';
import { plural } from '../../base/wording';
import { advance, countWork } from '../../base/work';
import { Cells } from '../cells/cells';
import { markOfFile, type TextSource, textColumns } from '../cells/text-columns';
import { cleanCell, positionalName, type ReadOptions, type Sheet } from '../table';
import { withoutComments } from './comments';
import {
  countTitleRows,
  detectSeparator,
  isEmptyRow,
  lacksCorner,
  NO_SEPARATOR,
  requireHeader,
  SEPARATOR_NAMES,
  sampleRows,
  totalsRowOf,
  withoutPadding,
} from './layout';
import { countRows, withProperQuotes } from './quotes';

const LONG_ROW_HINT =
  'Put a cell that holds the separator in double quotes, or name the separator in load, as in separator: ";".';
const SHORT_HEADER_HINT = "If a column has no name, as R's row names have none, add one to the header.";

function countBreaks(text: string, from: number, to: number): number {
  let breaks = 0;
  for (let at = text.indexOf('\n', from); at >= 0 && at < to; at = text.indexOf('\n', at + 1)) breaks++;
  return breaks;
}

/** Calls `visit` with each row that is not empty, and the line that it starts on. */
function eachRow(text: string, separator: string, file: string, visit: (row: string[], line: number) => void): void {
  let [line, offset] = [1, 0];
  Papa.parse<string[]>(text, {
    delimiter: separator,
    newline: '\n',
    fastMode: false,
    step({ data, errors, meta }) {
      if (errors.length > 0) {
        const problem =
          errors[0].code === 'MissingQuotes'
            ? 'a quote is never closed'
            : 'a quoted cell goes on after its closing quote';
        throw new Fault('bad-data', `${file} line ${line}: ${problem}.`, {
          hint: 'Inside a quoted cell, write a quote as "".',
        });
      }
      if (!isEmptyRow(data)) visit(data, line);
      line += countBreaks(text, offset, meta.cursor);
      countWork(10 * (meta.cursor - offset));
      offset = meta.cursor;
      advance(offset / text.length);
    },
  });
}

/** Reads CSV, TSV and the like. */
export function readDelimited(content: string, file: string, options: ReadOptions): Sheet {
  let text = content.includes('\r') ? content.replace(/\r(?!\n)/g, '\n') : content;
  const declared = /^"?sep=([^"\r\n])"?[,;\t ]*(?=\r?\n)/i.exec(text);
  if (declared) text = text.slice(declared[0].length);
  const named = options.separator ?? declared?.[1];
  const uncommented = withoutComments(text, { ...options, separator: named });
  text = uncommented.text;
  const separator = named ?? detectSeparator(text) ?? NO_SEPARATOR;

  const sample = sampleRows(text, separator);
  if (sample.length === 0) throw new Fault('empty-table', `${file} is empty.`);
  limitColumns(Math.max(...sample.map((row) => row.length)), file);
  const hasRowNames = options.header !== 'none' && lacksCorner(text, sample, separator);
  const hasNoTitle = hasRowNames || options.header === 'first' || options.header === 'none';
  const titleRows = hasNoTitle ? 0 : countTitleRows(sample);
  const [first, ...body] = sample.slice(titleRows);
  const header = (hasRowNames ? ['', ...first] : first).map(cleanCell);
  if (!options.header) requireHeader([header, ...body], file);

  let joinedLines: string | undefined;
  text = withProperQuotes(text, separator, (from, to) => {
    joinedLines ??= `lines ${countBreaks(text, 0, from) + 1} to ${countBreaks(text, 0, to) + 1}`;
  });
  let toSkip = titleRows + (options.header === 'none' ? 0 : 1);
  if (text.length > 2 * LIMITS.items) limitItems(countRows(text, separator, LIMITS.items + toSkip) - toSkip, file);

  const cells = header.map(() => new Cells());
  const isUsed = header.map(() => false);
  const lines: number[] = [];
  eachRow(withoutPadding(text, separator), separator, file, (row, line) => {
    if (toSkip-- > 0) return;
    if (row.length > header.length && !isEmptyRow(row.slice(header.length))) {
      const isHeaderShort = body.every(({ length }) => length === header.length + 1);
      throw new Fault(
        'bad-data',
        `${file} line ${line} has ${plural(row.length, 'cell')}, but its header has ${header.length}.`,
        { hint: isHeaderShort ? `${SHORT_HEADER_HINT} ${LONG_ROW_HINT}` : LONG_ROW_HINT },
      );
    }
    for (let at = 0; at < header.length; at++) {
      const cell = row[at] ?? '';
      cells[at].push(cell);
      isUsed[at] ||= cell.trim() !== '';
    }
    lines.push(line);
  });

  const isNamed = options.header !== 'none' && options.header !== 'skip';
  const kept = header.flatMap((name, at) => (isUsed[at] || (isNamed && name !== '') ? [at] : []));
  const source: TextSource = {
    names: kept.map((at, position) =>
      isNamed && (header[at] || position === 0) ? header[at] : positionalName(position),
    ),
    cells: kept.map((at) => cells[at]),
    place: (row) => ({ words: `${file} line ${lines[row]}` }),
    decimal: options.decimal,
    separator,
  };
  const skipped = titleRows + uncommented.skipped;
  const reading = [
    separator === NO_SEPARATOR ? 'one column' : `separated by ${SEPARATOR_NAMES[separator] ?? separator}`,
    (options.decimal ?? markOfFile(source)) === ',' ? 'decimal commas' : '',
    skipped > 0 ? `${plural(skipped, 'row')} above the header skipped` : '',
    isNamed ? '' : 'columns named by position',
    joinedLines ? `${joinedLines} joined by a quoted cell` : '',
    source.names[0] === '' ? 'an unnamed index column' : '',
  ];
  const columns = textColumns(source);
  const totalsRow = totalsRowOf(columns, lines.length);
  const isCounted = /^\s*"/.test(text) && body.every(([name]) => /^\d+$/.test(name));
  const doubts = { joinedLines, hasGuessedRowNames: hasRowNames && !isCounted };
  return { rowCount: lines.length, columns, reading: reading.filter(Boolean), totalsRow, doubts };
}
