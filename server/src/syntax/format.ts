import type { Span } from '../base/diagnostic';
import { lineBreakOf } from '../base/lines';
import { displayWidth, padding } from '../base/wording';
import { endsValue, isCloser, isOpener, type Token } from './lexer';
import { isRule, splitRow } from './rows';
import type { Statement, SyntaxTree } from './tree';

const INDENT = '  ';
const WIDEST_LIST = 100;

/** A run of text that is written out whole, and how it joins what is before it. */
interface Piece extends Span {
  text: string;
  /** On the same line as the piece before. Without one, the piece always starts a line. */
  gap?: string;
  indent: number;
  isComment?: boolean;
}

function alignedRows(tokens: Token[], text: string): Map<Token, string> {
  const rows = tokens.map(splitRow);
  const cells = rows.map((row, at) => (isRule(row, at) ? undefined : row.cells.map((c) => text.slice(c.start, c.end))));
  const widths: number[] = [];
  for (const row of cells) {
    row?.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 1, displayWidth(cell));
    });
  }
  const lines = cells.map((row, at) => {
    if (widths.length === 0) return tokens[at].image.trimEnd();
    if (!row) return `|${widths.map((width) => '-'.repeat(width + 2)).join('|')}|`;
    return `| ${row.map((cell, column) => cell + padding(cell, widths[column])).join(' | ')} |`;
  });
  return new Map(tokens.map((token, at) => [token, lines[at]]));
}

function gapBetween(beforePrevious: Token | undefined, previous: Token, token: Token): string {
  const hugsBoth = ['.', '..', '^'];
  // Closing up `1 . 5` or `t . 5` would make a number of it.
  if (previous.kind === '.' && token.kind === 'number') return ' ';
  if (hugsBoth.includes(token.kind) || hugsBoth.includes(previous.kind)) return '';
  if (isOpener(previous) || isCloser(token) || token.kind === ',' || token.kind === ':') return '';
  if ((token.kind === '(' || token.kind === '[') && endsValue(previous)) return '';
  return previous.kind === '-' && !(beforePrevious && endsValue(beforePrevious)) ? '' : ' ';
}

function piecesOf({ tokens }: Statement, text: string, breaksBefore = new Set<Token>()): Piece[] {
  const tables: Token[][] = [];
  tokens.forEach((token, at) => {
    if (token.kind !== 'row') return;
    if (tokens[at - 1].kind !== 'row') tables.push([]);
    tables[tables.length - 1].push(token);
  });
  const rows = new Map(tables.flatMap((table) => [...alignedRows(table, text)]));
  const openedAt: number[] = [];
  let lineIndent = 0;
  return tokens.map((token, at) => {
    const closes = isCloser(token) ? openedAt.pop() : undefined;
    const indent = at === 0 ? 0 : (closes ?? (openedAt.at(-1) ?? 0) + 1);
    const startsLine = at === 0 || token.kind === 'row' || breaksBefore.has(token);
    if (startsLine || token.startsLine) lineIndent = indent;
    if (isOpener(token)) openedAt.push(lineIndent);
    const gap = startsLine ? undefined : gapBetween(tokens[at - 2], tokens[at - 1], token);
    return { start: token.start, end: token.end, text: rows.get(token) ?? token.image, gap, indent };
  });
}

/** The places of the tokens that start the entries of a `with` list. */
function entryStarts(tokens: Token[]): number[] {
  let depth = 0;
  return tokens.flatMap((token, at) => {
    depth += Number(isOpener(token)) - Number(isCloser(token));
    const leads = token.kind === 'with' || (token.kind === ',' && depth === 0);
    return leads && at + 1 < tokens.length ? [at + 1] : [];
  });
}

/**
 * A `with` list that has a constraint gets a line for each entry, if it is long or already broken.
 * One of options alone stays as it is written, so that a file which passed `format --check` still does.
 */
function laidOut(statement: Statement, text: string): Piece[] {
  const pieces = piecesOf(statement, text);
  if (statement.kind !== 'problem' || statement.constraints.length === 0) return pieces;
  const { tokens } = statement;
  const starts = entryStarts(tokens);
  const startsLine = (at: number): boolean => pieces[at].gap === undefined || tokens[at].startsLine;
  let [width, isLong] = [0, false];
  pieces.forEach(({ text: written, gap = '', indent }, at) => {
    width = startsLine(at) ? indent * INDENT.length : width + gap.length;
    width += displayWidth(written);
    isLong ||= at >= starts[0] && width > WIDEST_LIST;
  });
  if (!isLong && !starts.some(startsLine)) return pieces;
  // A comma that starts a line keeps its entry beside it.
  const moved = starts.filter((at) => !(tokens[at - 1].kind === ',' && tokens[at - 1].startsLine));
  return piecesOf(statement, text, new Set(moved.map((at) => tokens[at])));
}

/** Sets spaces and indents, and aligns tables. It keeps the author's line breaks, and a statement with a mistake. */
export function format({ text, statements, comments, diagnostics }: SyntaxTree): string {
  const lastEnd = statements.at(-1)?.end ?? 0;
  // The parser gives up on a file that is too large or full of mistakes; what it left must not be lost.
  const isCutShort = /^[^\S\r\n]*[^\s#]/m.test(text.slice(lastEnd));
  if (isCutShort) return text;

  const code = statements.flatMap((statement): Piece[] => {
    const { start, end } = statement;
    const hasMistake = diagnostics.some(({ span }) => span.start >= start && span.start < end);
    return hasMistake ? [{ start, end, text: text.slice(start, end), indent: 0 }] : laidOut(statement, text);
  });
  const notes = comments.map(({ start, end, image }): Piece => {
    return { start, end, text: image.trimEnd(), gap: ' ', indent: 0, isComment: true };
  });
  const pieces = [...code, ...notes].sort((a, b) => a.start - b.start);
  for (let at = pieces.length - 2; at >= 0; at--) if (pieces[at].isComment) pieces[at].indent = pieces[at + 1].indent;

  const lineBreak = lineBreakOf(text);
  let result = '';
  let written = 0;
  for (const piece of pieces) {
    if (piece.start < written) continue;
    const breaks = text.slice(written, piece.start).match(/\r\n?|\n/g)?.length ?? 0;
    if (result && breaks === 0 && piece.gap !== undefined) result += piece.gap;
    else if (result) result += lineBreak.repeat(breaks > 1 ? 2 : 1) + INDENT.repeat(piece.indent);
    result += piece.text;
    written = piece.end;
  }
  return result && result + lineBreak;
}
