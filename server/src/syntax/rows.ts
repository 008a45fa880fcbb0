import { Fault, spanOf } from '../base/diagnostic';
import { plural } from '../base/wording';
import type { Token } from './lexer';
import type { Expression, Row, Word } from './tree';
import { unquote } from './words';

const QUOTED_CELL = /\s*"[^"]*(?:""[^"]*)*"\s*(?=\||$)/y;

/** The cells of a table row. Each span is the cell as written, without its padding. */
export function splitRow(token: Token): Row {
  const line = token.image.trimEnd();
  const cells: Word[] = [];
  for (let at = 1; at < line.length; ) {
    QUOTED_CELL.lastIndex = at;
    const inQuotes = QUOTED_CELL.exec(line)?.[0];
    const bar = line.indexOf('|', at);
    const padded = inQuotes ?? line.slice(at, bar < 0 ? undefined : bar);
    const written = padded.trim();
    const start = token.start + at + (written ? padded.indexOf(written) : 0);
    cells.push({ start, end: start + written.length, text: (inQuotes ? unquote(written) : written).normalize() });
    at += padded.length + 1;
  }
  return { start: token.start, end: token.start + line.length, cells };
}

/** Markdown's `|---|`. A row of single dashes could be data, so it counts only right under the header. */
export const isRule = (row: Row, position: number): boolean =>
  row.cells.length > 0 &&
  row.cells.every(({ text, start, end }) => end - start === text.length && /^:?-+:?$/.test(text)) &&
  (position === 1 || row.cells.some(({ text }) => text.length > 1));

export function tableOf(tokens: Token[], text: string): Expression {
  tokens.slice(1).forEach((token, index) => {
    const gap = text.slice(tokens[index].end, token.start).split(/\r\n?|\n/);
    if (gap.slice(1, -1).some((line) => !line.trim())) {
      throw new Fault('syntax', 'An empty line parts this row from its table.', {
        span: token,
        hint: 'Remove the empty line, or start a new table with "let name =".',
      });
    }
  });
  const written = tokens.map(splitRow);
  const [header = written[0], ...rows] = written.filter((row, position) => !isRule(row, position));
  if (header.cells.length === 0) throw new Fault('syntax', 'This table has no header.', { span: header });
  const ragged = rows.find(({ cells }) => cells.length !== header.cells.length);
  if (ragged) {
    const message = `This row has ${plural(ragged.cells.length, 'cell')}, but the header has ${header.cells.length}.`;
    const hint =
      ragged.cells.length > header.cells.length
        ? 'Write a cell that holds | in double quotes, and a comment on a line of its own.'
        : 'Every row needs a cell for each column, even an empty one.';
    throw new Fault('syntax', message, { span: ragged, hint });
  }
  return { kind: 'table', header, rows, ...spanOf(written[0], written.at(-1)) };
}
