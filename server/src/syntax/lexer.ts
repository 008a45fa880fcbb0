import { createToken, type IToken, Lexer, type TokenType } from 'chevrotain';
import type { Span } from '../base/diagnostic';

export const SENSES = ['maximize', 'minimize'] as const;
export const STATEMENT_KEYWORDS = ['ground', 'let', 'assume', ...SENSES] as const;
const KEYWORDS = [...STATEMENT_KEYWORDS, 'is', 'with'] as const;
/** Operators where they follow a value, and names anywhere else. */
const CONNECTIVES = ['and', 'or'] as const;
export const COMPARISONS = ['==', '!=', '<=', '>=', '<', '>'] as const;
const PUNCTUATION = [
  ...COMPARISONS,
  '..',
  '.',
  ',',
  ':',
  '=',
  '(',
  ')',
  '[',
  ']',
  '{',
  '}',
  '+',
  '-',
  '*',
  '/',
  '^',
] as const;

export type TokenKind =
  | (typeof KEYWORDS)[number]
  | (typeof CONNECTIVES)[number]
  | (typeof PUNCTUATION)[number]
  | 'name'
  | 'number'
  | 'string'
  | 'openString'
  | 'row'
  | 'comment'
  | 'unknown';

export interface Token extends IToken, Span {
  kind: TokenKind;
  startsLine: boolean;
}

const ASCII_NAME = /[A-Za-z_]\w*(?![\w\u0080-\uffff])/y;
let unicodeName: RegExp | undefined;

/** Chevrotain drops a pattern's `u` flag, so names need a matcher of their own. */
function matchName(text: string, offset: number): RegExpExecArray | null {
  ASCII_NAME.lastIndex = offset;
  const ascii = ASCII_NAME.exec(text);
  if (ascii) return ascii;
  unicodeName ??= /[\p{L}_][\p{L}\p{M}\p{N}_]*/uy;
  unicodeName.lastIndex = offset;
  return unicodeName.exec(text);
}

const define = (name: string, pattern: RegExp | string | typeof matchName, label = `"${name}"`): TokenType =>
  createToken({ name, pattern, label, line_breaks: false });

/** In the order of trial. */
const MATCHED = [
  define('comment', /#[^\r\n]*/),
  define('row', /\|[^\r\n]*/),
  define('string', /"[^"\r\n]*(?:""[^"\r\n]*)*"(?!")/),
  define('openString', /"[^\r\n]*/),
  define('number', /(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?/, 'a number'),
  ...PUNCTUATION.map((mark) => define(mark, mark)),
  define('name', matchName, 'a name'),
  define('unknown', /[\ud800-\udbff][\udc00-\udfff]|\S/),
];
const SPACE = createToken({ name: 'space', pattern: /[\s\u200b]+/, group: Lexer.SKIPPED, line_breaks: true });

export const VOCABULARY = [
  SPACE,
  ...MATCHED,
  ...[...KEYWORDS, ...CONNECTIVES].map((keyword) => define(keyword, Lexer.NA)),
];
export const TOKEN = Object.fromEntries(VOCABULARY.map((type) => [type.name, type])) as Record<TokenKind, TokenType>;

const lexer = new Lexer(VOCABULARY, { positionTracking: 'onlyOffset', safeMode: true, skipValidations: true });

/** A reserved word. `minimize` is none: it is a name wherever it does not start a statement. */
export const isKeyword = (word: string): boolean =>
  word !== 'minimize' && (KEYWORDS as readonly string[]).includes(word);

export const isStatementKeyword = ({ kind }: Token): boolean =>
  (STATEMENT_KEYWORDS as readonly string[]).includes(kind);

export const isConnective = (word: string): boolean => (CONNECTIVES as readonly string[]).includes(word);

export const isName = (word: string): boolean => matchName(word, 0)?.[0] === word;

/** Signs that continue a value, and so show that the word before them is a name. */
const AFTER_A_NAME: string[] = [...COMPARISONS, '=', '+', '*', '/', '^', '.', '['];

export const continuesName = (next?: IToken): boolean => next !== undefined && AFTER_A_NAME.includes(next.image);

/** Whether the word `minimize` starts a statement. The token after it has no kind yet. */
function startsProblem(text: string, token: Token, depth: number, previous?: Token, next?: IToken): boolean {
  if (continuesName(next)) return false;
  if (!previous || (depth <= 0 && (endsValue(previous) || previous.kind === ','))) return true;
  // No value is two names in a row, so the statement above is unfinished, and must not swallow this one.
  return (
    token.startsLine &&
    next?.tokenType === TOKEN.name &&
    ![...KEYWORDS, ...CONNECTIVES].some((word) => word === next.image) &&
    !/[\r\n]/.test(text.slice(token.end, next.startOffset))
  );
}

/** Never fails: a character that fits nowhere is an `unknown` token. */
export function tokenize(text: string): Token[] {
  const tokens = lexer.tokenize(text).tokens as Token[];
  let previous: Token | undefined;
  let depth = 0;
  for (const [at, token] of tokens.entries()) {
    token.start = token.startOffset;
    token.end = token.start + token.image.length;
    token.startsLine = !previous || /[\r\n]/.test(text.slice(previous.end, token.start));
    token.kind = token.tokenType.name as TokenKind;
    const isColumnName = previous?.kind === '.' && !token.startsLine;
    const isOperator = isConnective(token.image) && previous !== undefined && endsValue(previous);
    const isSense = token.image === 'minimize' && startsProblem(text, token, depth, previous, tokens[at + 1]);
    if (token.kind === 'name' && (isKeyword(token.image) || isOperator || isSense) && !isColumnName) {
      token.kind = token.image as TokenKind;
      token.tokenType = TOKEN[token.kind];
      token.tokenTypeIdx = token.tokenType.tokenTypeIdx as number;
    }
    if (isStatementKeyword(token) && (token.startsLine || depth < 0)) depth = 0;
    depth += Number(isOpener(token)) - Number(isCloser(token));
    if (token.kind !== 'comment') previous = token;
  }
  return tokens;
}

/** A token that is not in the text. */
export function standIn(kind: TokenKind, offset: number): Token {
  const tokenType = TOKEN[kind];
  const place = { startOffset: offset, start: offset, end: offset, startsLine: false };
  return { kind, image: '', tokenType, tokenTypeIdx: tokenType.tokenTypeIdx as number, ...place };
}

export const isOpener = ({ kind }: Token): boolean => kind === '(' || kind === '[' || kind === '{';

export const isCloser = ({ kind }: Token): boolean => kind === ')' || kind === ']' || kind === '}';

export const endsValue = (token: Token): boolean =>
  isCloser(token) || ['name', 'number', 'string', 'row'].includes(token.kind);
