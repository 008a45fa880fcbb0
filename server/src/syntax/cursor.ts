import type { Span } from '../base/diagnostic';
import { grammar } from './grammar';
import {
  CONNECTING_KEYWORDS,
  CONSTRAINT_SIGNS,
  CONTINUING_KEYWORDS,
  type Keyword,
  STARTING_KEYWORDS,
} from './keywords';
import { endsValue, isCloser, isConnective, isKeyword, isOpener, standIn, type Token, type TokenKind } from './lexer';
import type { Construct, ParsedWord } from './roles';
import { isComparison, type Statement, type SyntaxTree } from './tree';

/** Where the cursor is, from the tokens before it alone: what follows may not be written yet. */
export interface Cursor {
  statement: Statement | undefined;
  /** The word that is being typed. */
  word: Token | undefined;
  /** What a completion replaces. */
  span: Span;
  /** The innermost construct around it. */
  within: Construct | undefined;
  /** Each role in which a word may come next. */
  expected: ParsedWord[];
  /** The keywords that may come next. */
  keywords: Keyword[];
}

/** The signs after a name that can decide its role. */
const SIGNS: TokenKind[] = [':', '='];

/** Lets the grammar read on from `before` into tokens of these kinds. */
function probe(before: Token[], ...kinds: TokenKind[]): { word?: ParsedWord; last?: ParsedWord; fits: boolean } {
  const added = kinds.map((kind) => standIn(kind, before[before.length - 1].end));
  const { words, misfits, skipped } = grammar().readTolerantly([...before, ...added]);
  // After a token that fits nowhere, anything could be meant, and a value is the best guess.
  const isAstray = skipped.has(before[before.length - 1]) && kinds.join() !== 'name';
  return {
    word: words.findLast(({ token }) => token === added[0]),
    last: words.at(-1),
    fits: !isAstray && !added.some((token) => misfits.has(token)),
  };
}

function mayStartStatement(before: Token[], between: string): boolean {
  const depth = before.reduce(
    (open, token) => Math.max(0, open + Number(isOpener(token)) - Number(isCloser(token))),
    0,
  );
  return depth === 0 && endsValue(before[before.length - 1]) && /[\r\n]/.test(between);
}

export function cursorAt({ statements, comments, text }: SyntaxTree, offset: number): Cursor {
  const statement = statements.findLast(({ start }) => start < offset);
  const tokens = statement?.tokens ?? [];
  const isTyped = ({ kind, start, end }: Token): boolean =>
    start < offset &&
    (kind === 'string'
      ? offset < end
      : offset <= end &&
        (['name', 'number', 'openString', 'row', 'minimize'].includes(kind) || isKeyword(kind) || isConnective(kind)));
  const word = tokens.find(isTyped);
  const span = { start: word?.start ?? offset, end: word?.kind === 'openString' ? offset : (word?.end ?? offset) };
  const before = tokens.filter(({ end }) => end <= span.start);
  const bare = before.length > 0 ? probe(before, 'name') : undefined;
  const cursor: Cursor = { statement, word, span, within: bare?.word?.within, expected: [], keywords: [] };
  if (word?.kind === 'row' || comments.some(({ start, end }) => start < offset && offset <= end)) return cursor;
  if (!bare) return { ...cursor, keywords: STARTING_KEYWORDS };

  for (const { word: next, fits } of [bare, ...SIGNS.map((sign) => probe(before, 'name', sign))])
    if (next && fits && !cursor.expected.some(({ role }) => role === next.role)) cursor.expected.push(next);
  const continuesIn = (operator: TokenKind, ...kinds: Construct['kind'][]): boolean => {
    const construct = probe(before, operator, 'name').last?.within;
    return kinds.some((kind) => kind === construct?.kind);
  };
  const isCondition =
    before.some(({ kind }) => isComparison(kind)) && !continuesIn('and', 'problem', 'option', 'constraint');
  const signs = continuesIn('+', 'constraint') ? CONSTRAINT_SIGNS : [];
  cursor.keywords = [...CONTINUING_KEYWORDS, ...(isCondition ? CONNECTING_KEYWORDS : []), ...signs].filter(
    (keyword) => probe(before, keyword.word).fits,
  );
  if (mayStartStatement(before, text.slice(before[before.length - 1].end, span.start)))
    cursor.keywords.push(...STARTING_KEYWORDS);
  return cursor;
}
