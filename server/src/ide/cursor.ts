import type { Span } from '../base/diagnostic';
import { BUILTINS } from '../library';
import type { Builtin, Parameter } from '../library/builtin';
import { positionalParameter } from '../model/arguments';
import { isCloser, isKeyword, isOpener, type Token } from '../syntax/lexer';
import type { Statement, SyntaxTree } from '../syntax/tree';

/** Where the cursor is, from the tokens before it alone: what follows may not be written yet. */

export interface Bracket {
  /** The opener's place in `before`. */
  at: number;
  kind: string;
  /** The first token of each argument or element so far. The last is where the current one starts. */
  starts: number[];
}

export interface Cursor {
  statement: Statement | undefined;
  /** The statement's tokens up to the word that is being typed. */
  before: Token[];
  word: Token | undefined;
  /** What a completion replaces. */
  span: Span;
  open: Bracket[];
  startsLine: boolean;
}

export function cursorAt({ statements, text }: SyntaxTree, offset: number): Cursor {
  const statement = statements.findLast(({ start }) => start < offset);
  const tokens = statement?.tokens ?? [];
  const isTyped = ({ kind, start, end }: Token): boolean =>
    start < offset &&
    (kind === 'string'
      ? offset < end
      : offset <= end && (['name', 'number', 'openString', 'row'].includes(kind) || isKeyword(kind)));
  const word = tokens.find(isTyped);
  const span = { start: word?.start ?? offset, end: word?.kind === 'openString' ? offset : (word?.end ?? offset) };
  const before = tokens.filter(({ end }) => end <= span.start);
  const open: Bracket[] = [];
  before.forEach((token, at) => {
    if (isOpener(token)) open.push({ at, kind: token.kind, starts: [at + 1] });
    else if (isCloser(token)) open.pop();
    else if (token.kind === ',') open.at(-1)?.starts.push(at + 1);
  });
  const startsLine = before.length === 0 || /[\r\n]/.test(text.slice(before[before.length - 1].end, span.start));
  return { statement, before, word, span, open, startsLine };
}

export interface CallSite {
  builtin: Builtin;
  bracket: Bracket;
  /** The parameter that the cursor's argument goes to. */
  parameter: Parameter | undefined;
  /** The parameters that earlier arguments took. */
  taken: Parameter[];
  isPastPositional: boolean;
}

export function callSiteOf({ before }: Cursor, bracket: Bracket): CallSite | undefined {
  const builtin = bracket.kind === '(' ? BUILTINS.get(before[bracket.at - 1]?.image) : undefined;
  const parameters = builtin?.parameters;
  if (!builtin || !parameters) return undefined;
  const labels = bracket.starts.map((start) => (before[start + 1]?.kind === ':' ? before[start].image : undefined));
  const all = labels.map((label, position) =>
    label ? parameters.find(({ name }) => name === label) : positionalParameter(parameters, position),
  );
  const taken = all.slice(0, -1).filter((parameter) => parameter !== undefined);
  const isPastPositional = !labels.at(-1) && labels.some(Boolean);
  return { builtin, bracket, taken, isPastPositional, parameter: isPastPositional ? undefined : all.at(-1) };
}

/** The innermost call around the cursor. */
export const enclosingCall = (cursor: Cursor): CallSite | undefined =>
  cursor.open.map((bracket) => callSiteOf(cursor, bracket)).findLast((site) => site !== undefined);

/** Where the operand that ends at `before[last]` starts: a name, a call or brackets, with any `[…]` after it. */
export function operandStart(before: Token[], last: number): number {
  let depth = 0;
  for (let at = last; at >= 0; at--) {
    const token = before[at];
    depth += Number(isCloser(token)) - Number(isOpener(token));
    const continues = token.kind === '[' || (token.kind === '(' && before[at - 1]?.kind === 'name');
    if (depth <= 0 && !continues) return token.start;
  }
  return before[0]?.start ?? 0;
}
