import type { Diagnostic, Span } from '../base/diagnostic';
import { COMPARISONS, SENSES, type Token } from './lexer';
import type { ParsedWord } from './roles';

/** A name, id, column name or cell, without its quotes. */
export interface Word extends Span {
  text: string;
}

export type Comparison = (typeof COMPARISONS)[number];

export type BinaryOperator = '+' | '-' | '*' | '/' | '^' | Comparison | 'and' | 'or';

export const isComparison = (operator: string): operator is Comparison =>
  (COMPARISONS as readonly string[]).includes(operator);

export interface Argument {
  name?: Word;
  value: Expression;
}

export interface Selector {
  from: Word;
  to?: Word;
}

export interface Row extends Span {
  cells: Word[];
}

export type Expression = Span &
  (
    | { kind: 'number'; value: number }
    | { kind: 'string'; value: string }
    | { kind: 'name'; name: string }
    | { kind: 'group' | 'negate'; inner: Expression }
    | { kind: 'binary'; operator: BinaryOperator; operatorSpan: Span; left: Expression; right: Expression }
    | { kind: 'call'; callee: Word; args: Argument[] }
    | { kind: 'column'; table: Expression; column: Word }
    | { kind: 'cut'; table: Expression; selectors: Selector[] }
    | { kind: 'set'; ids: Word[] }
    | { kind: 'range'; from: Expression; to: Expression }
    | { kind: 'table'; header: Row; rows: Row[] }
  );

export type ExpressionOf<Kind extends Expression['kind']> = Expression & { kind: Kind };

export interface Property extends Span {
  name: Word;
  argument?: Expression;
}

export interface Option {
  name: Word;
  /** For `set`: the name that gets the value. */
  target?: Word;
  value: Expression;
}

export type Sense = (typeof SENSES)[number];

export type StatementBody =
  | { kind: 'ground' | 'let'; name: Word; value: Expression }
  | { kind: 'assume'; name: Word; properties: Property[] }
  /** `constraints` are the entries after `with` that are not options, whatever their form. */
  | { kind: 'problem'; sense: Sense; name?: Word; objective: Expression; options: Option[]; constraints: Expression[] }
  /** Did not parse. It still defines its name, so that later uses raise no second error. */
  | { kind: 'broken'; name?: Word };

export type Statement = StatementBody &
  Span & {
    tokens: Token[];
    /** Absent where it has a mistake: `wordsOf` gives them for any statement. */
    words?: ParsedWord[];
  };

export type StatementOf<Kind extends Statement['kind']> = Statement & { kind: Kind };

/** Also true of one with a mistake. */
export const isProblem = ({ tokens }: Pick<Statement, 'tokens'>): boolean =>
  SENSES.some((sense) => sense === tokens[0].kind);

export interface SyntaxTree {
  text: string;
  statements: Statement[];
  comments: Token[];
  diagnostics: Diagnostic[];
}
