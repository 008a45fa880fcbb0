import {
  EmbeddedActionsParser,
  EOF,
  type IOrAlt,
  type IParserErrorMessageProvider,
  isRecognitionException,
  type ParserMethod,
} from 'chevrotain';
import { Fault, unlessFault } from '../base/diagnostic';
import { endsValue, isCloser, isOpener, standIn, TOKEN, type Token, type TokenKind, VOCABULARY } from './lexer';
import type { Construct, ParsedWord, WordRole } from './roles';
import { enclosing, SIZE_NAMES } from './roles';
import type { Word } from './tree';
import { wordOf } from './words';

export type Rule<T> = ParserMethod<[], T>;

export interface TolerantReading {
  words: ParsedWord[];
  /** The tokens that were skipped, or before which something is missing. */
  misfits: Set<Token>;
  skipped: Set<Token>;
}

/** Each costs an exception, and text with more is hardly a statement. */
const MOST_MISFITS = 1000;

/** Each message is only what was expected; mistakes.ts makes the sentence. */
const EXPECTATIONS: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => expected.LABEL ?? expected.name,
  buildNotAllInputParsedMessage: () => '',
  buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? 'a value',
  buildEarlyExitMessage: () => 'a value',
};

/**
 * What the rules of grammar.ts are written with. It notes each word's role, and runs the same rules in two ways.
 * A strict reading builds the tree and stops at a mistake. A tolerant one, for the editor, supposes what is missing,
 * skips what fits nowhere and so reaches every word; its tree is thrown away.
 */
export abstract class StatementParser extends EmbeddedActionsParser {
  words: ParsedWord[] = [];
  protected isTolerant = false;
  protected construct?: Construct;
  protected brackets = 0;
  private valueStart?: Token;
  private misfits = new Set<Token>();
  private skipped = new Set<Token>();

  protected abstract readonly expression: Rule<unknown>;

  /** Chevrotain's validation of the grammar is slow, so only a test asks for it. */
  constructor(validates: boolean) {
    super(VOCABULARY, { errorMessageProvider: EXPECTATIONS, maxLookahead: 1, skipValidations: !validates });
  }

  protected abstract readStatement(): void;

  protected start(tokens: Token[], isTolerant: boolean): void {
    this.input = tokens;
    this.isTolerant = isTolerant;
    this.words = [];
    this.misfits = new Set();
    this.skipped = new Set();
    this.construct = this.valueStart = undefined;
    this.brackets = 0;
    this.readStatement();
  }

  readTolerantly(tokens: Token[]): TolerantReading {
    const hasEnded = unlessFault(() => {
      this.start(tokens, true);
      return true;
    });
    // Past a limit, the rest is taken word by word.
    const last = this.words.at(-1)?.token;
    if (!hasEnded) for (const token of tokens.slice(last ? tokens.indexOf(last) + 1 : 0)) this.giveUpOn(token);
    return { words: this.words, misfits: this.misfits, skipped: this.skipped };
  }

  protected get next(): Token {
    return this.LA(1) as Token;
  }

  protected get previous(): Token {
    return this.LA(0) as Token;
  }

  protected isAt(kind: TokenKind): boolean {
    return this.next.kind === kind;
  }

  protected isNameBefore(kind: TokenKind): boolean {
    return this.isAt('name') && this.LA(2).tokenType === TOKEN[kind];
  }

  protected take(kind: TokenKind, occurrence = 0): Token {
    return this.isTolerant && !this.isAt(kind) ? this.missing() : (this.consume(occurrence, TOKEN[kind]) as Token);
  }

  /** One of the alternatives. Where none fits, a tolerant reading goes on with `otherwise`. */
  protected choose<T>(alternatives: IOrAlt<T>[], otherwise: () => T, expected?: string, occurrence = 0): T {
    try {
      return this.or(occurrence, { DEF: alternatives, ERR_MSG: expected });
    } catch (error) {
      if (!this.isTolerant || !isRecognitionException(error as Error)) throw error;
      return otherwise();
    }
  }

  protected oneOf(kinds: TokenKind[], expected?: string): Token {
    const alternatives = kinds.map((kind) => ({ ALT: () => this.take(kind) }));
    return this.choose(alternatives, () => this.missing(), expected);
  }

  /** Stands in for a token that is not there. */
  protected missing(): Token {
    this.misfit();
    return standIn('unknown', this.previous.end);
  }

  /** A token's text, noted under its role if it has one. */
  protected word(token: Token, role?: WordRole): Word {
    if (this.RECORDING_PHASE) return { text: '', start: 0, end: 0 };
    const isSize =
      role === 'value' && SIZE_NAMES.includes(token.image) && enclosing(this.construct, 'ratio').length > 0;
    if (role && token.kind !== 'unknown')
      this.words.push({
        token,
        role: isSize ? 'size' : role,
        within: this.construct,
        startsValue: token === this.valueStart,
      });
    return wordOf(token);
  }

  protected name(role: WordRole): Word {
    return this.word(this.take('name'), role);
  }

  /** An optional `name:`. */
  protected label(role: WordRole): Word | undefined {
    return this.OPTION({
      GATE: () => this.isNameBefore(':'),
      DEF: () => {
        const name = this.name(role);
        this.take(':');
        return name;
      },
    });
  }

  /** The whole value of a definition, an option or an argument. */
  protected value<T>(rule: Rule<T>): T {
    this.valueStart = this.next;
    return this.SUBRULE(rule);
  }

  protected within<T>(construct: Construct, read: () => T): T {
    construct.outer = this.construct;
    this.construct = construct;
    const result = read();
    this.construct = construct.outer;
    return result;
  }

  /** What stands between two brackets, and where they end. A tolerant reading takes any closer for the right one. */
  protected bracketed<T>(open: TokenKind, close: TokenKind, construct: Construct, read: () => T): [T, number] {
    this.take(open);
    this.brackets++;
    const inside = this.within(construct, read);
    this.brackets--;
    return [inside, this.take(this.isTolerant && isCloser(this.next) ? this.next.kind : close).end];
  }

  /** Elements with commas between them, and perhaps after the last. `stray` reads what follows one without a comma. */
  protected list<T>(element: Rule<T>, stray: Rule<unknown> = element): T[] {
    const elements = [this.SUBRULE7(element)];
    if (this.isTolerant) {
      // A label starts an element even where the comma before it is missing.
      const isAtNext = (): boolean => this.isAt(',') || this.isNameBefore(':');
      for (this.recover(stray, isAtNext); isAtNext(); this.recover(stray, isAtNext)) {
        this.take(',');
        this.SUBRULE(element);
      }
      return elements;
    }
    let hasEnded = false;
    this.MANY8({
      GATE: () => !hasEnded,
      DEF: () => {
        this.take(',');
        hasEnded = this.OPTION8(() => elements.push(this.SUBRULE8(element))) === undefined;
      },
    });
    return elements;
  }

  protected optionalList<T>(element: Rule<T>, stray?: Rule<unknown>): T[] {
    return this.isTolerant ? this.list(element, stray) : (this.OPTION7(() => this.list(element)) ?? []);
  }

  /** In a tolerant reading, reads what is left over with `stray`: up to `stops`, or the end of the bracket or statement. */
  protected recover(stray: Rule<unknown>, stops = (): boolean => false): void {
    if (!this.isTolerant) return;
    while (this.next.tokenType !== EOF && !(this.brackets > 0 && isCloser(this.next)) && !stops()) {
      const token = this.next;
      if (this.previous.tokenType !== EOF && endsValue(this.previous)) this.misfit();
      if (this.previous.kind === '=' && this.brackets === 0) this.valueStart = token;
      this.SUBRULE(isOpener(token) || token.kind === '.' ? this.expression : stray);
      if (this.next === token) this.giveUpOn(this.take(token.kind));
    }
  }

  private misfit(): void {
    if (this.misfits.add(this.next).size > MOST_MISFITS) throw new Fault('too-large', 'This has too many mistakes.');
  }

  private giveUpOn(token: Token): void {
    this.misfits.add(token);
    this.skipped.add(token);
    if (token.kind === 'name') this.word(token, 'value');
  }
}
