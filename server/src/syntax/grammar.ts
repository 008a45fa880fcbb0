import { EmbeddedActionsParser, type IParserErrorMessageProvider, type ParserMethod } from 'chevrotain';
import { Fault, spanOf } from '../base/diagnostic';
import { LIMITS } from '../base/limits';
import { count } from '../base/wording';
import { TOKEN, type Token, type TokenKind, VOCABULARY } from './lexer';
import { tableOf } from './rows';
import type { Argument, BinaryOperator, Expression, Option, Property, Selector, StatementBody, Word } from './tree';
import { wordOf } from './words';

type Rule<T> = ParserMethod<[], T>;

/** Each message is only what was expected; mistakes.ts makes the sentence. */
const EXPECTATIONS: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => expected.LABEL ?? expected.name,
  buildNotAllInputParsedMessage: () => '',
  buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? 'a value',
  buildEarlyExitMessage: () => 'a value',
};

/** Parses one statement. The tree is built in ACTIONs, because Chevrotain first runs each rule on dummy tokens. */
class Grammar extends EmbeddedActionsParser {
  private text = '';
  private depth = 0;
  private operators = 0;
  /** The last statement that parsed to its end, even if stray tokens follow it. */
  finished?: StatementBody;

  constructor() {
    super(VOCABULARY, { errorMessageProvider: EXPECTATIONS, maxLookahead: 1, skipValidations: true });
    this.performSelfAnalysis();
  }

  read(tokens: Token[], text: string): void {
    this.input = tokens;
    this.text = text;
    this.depth = this.operators = 0;
    this.finished = undefined;
    this.statement();
  }

  private readonly statement: Rule<void> = this.RULE('statement', (): void => {
    const body = this.OR<StatementBody>({
      DEF: [
        { ALT: () => this.SUBRULE(this.definition) },
        { ALT: () => this.SUBRULE(this.assumption) },
        { ALT: () => this.SUBRULE(this.problem) },
      ],
      ERR_MSG: 'a statement',
    });
    this.finished = body;
  });

  private readonly definition: Rule<StatementBody> = this.RULE('definition', (): StatementBody => {
    const keyword = this.oneOf(['ground', 'let']);
    const name = this.name();
    this.take('=');
    return { kind: keyword.kind as 'ground' | 'let', name, value: this.SUBRULE(this.sum) };
  });

  private readonly assumption: Rule<StatementBody> = this.RULE('assumption', (): StatementBody => {
    this.take('assume');
    const name = this.name();
    this.take('is');
    const properties = [this.SUBRULE(this.property), ...this.more(this.property)];
    return { kind: 'assume', name, properties };
  });

  private readonly property: Rule<Property> = this.RULE('property', (): Property => {
    const name = this.name();
    const argument = this.OPTION(() => this.SUBRULE(this.group));
    return { name, argument, ...spanOf(name, argument) };
  });

  private readonly problem: Rule<StatementBody> = this.RULE('problem', (): StatementBody => {
    this.take('maximize');
    const name = this.label();
    const objective = this.SUBRULE(this.sum);
    const options = this.OPTION1(() => {
      this.take('with');
      return [this.SUBRULE(this.setting), ...this.more(this.setting)];
    });
    return { kind: 'maximize', name, objective, options: options ?? [] };
  });

  private readonly setting: Rule<Option> = this.RULE('setting', (): Option => {
    const name = this.name();
    this.take('=');
    return { name, value: this.SUBRULE(this.sum) };
  });

  private readonly sum: Rule<Expression> = this.RULE('sum', (): Expression => this.chain(['+', '-'], this.product));

  private readonly product: Rule<Expression> = this.RULE(
    'product',
    (): Expression => this.chain(['*', '/'], this.unary),
  );

  private readonly unary: Rule<Expression> = this.RULE('unary', (): Expression => {
    this.ACTION(() => this.descend());
    const value = this.OR<Expression>([
      {
        ALT: () => {
          const minus = this.take('-');
          const inner = this.SUBRULE(this.unary);
          return { kind: 'negate', inner, start: minus.start, end: inner.end };
        },
      },
      { ALT: () => this.SUBRULE(this.power) },
    ]);
    this.ACTION(() => this.depth--);
    return value;
  });

  private readonly power: Rule<Expression> = this.RULE('power', (): Expression => {
    const base = this.SUBRULE(this.postfix);
    return this.OPTION(() => this.binary(base, this.take('^'), this.SUBRULE(this.unary))) ?? base;
  });

  private readonly postfix: Rule<Expression> = this.RULE('postfix', (): Expression => {
    let table = this.SUBRULE(this.primary);
    this.MANY(() => {
      table = this.OR<Expression>([
        {
          ALT: () => {
            this.take('.');
            const column = this.SUBRULE(this.columnName);
            return { kind: 'column', table, column, start: table.start, end: column.end };
          },
        },
        {
          ALT: () => {
            this.take('[');
            const selectors = [this.SUBRULE(this.selector), ...this.more(this.selector)];
            return { kind: 'cut', table, selectors, start: table.start, end: this.take(']').end };
          },
        },
      ]);
      this.ACTION(() => this.countOperator());
    });
    return table;
  });

  private readonly selector: Rule<Selector> = this.RULE('selector', (): Selector => {
    const from = this.SUBRULE(this.columnName);
    const to = this.OPTION(() => {
      this.take('..');
      return this.SUBRULE1(this.columnName);
    });
    return { from, to };
  });

  private readonly columnName: Rule<Word> = this.RULE(
    'columnName',
    (): Word => this.word(this.oneOf(['name', 'string', 'number'], 'a column name')),
  );

  private readonly primary: Rule<Expression> = this.RULE(
    'primary',
    (): Expression =>
      this.OR<Expression>([
        { GATE: () => this.isNameBefore('('), ALT: () => this.SUBRULE(this.call) },
        { ALT: () => this.SUBRULE(this.range) },
        { ALT: () => this.SUBRULE(this.group) },
        { ALT: () => this.SUBRULE(this.set) },
        { ALT: () => this.SUBRULE(this.table) },
      ]),
  );

  private readonly range: Rule<Expression> = this.RULE('range', (): Expression => {
    const from = this.SUBRULE(this.literal);
    const to = this.OPTION(() => {
      this.take('..');
      return this.SUBRULE1(this.literal);
    });
    return to ? { kind: 'range', from, to, ...spanOf(from, to) } : from;
  });

  private readonly literal: Rule<Expression> = this.RULE('literal', (): Expression => {
    const token = this.oneOf(['name', 'number', 'string']);
    const { text, start, end } = this.word(token);
    if (token.kind === 'number') return { kind: 'number', value: Number(text), start, end };
    return token.kind === 'name'
      ? { kind: 'name', name: text, start, end }
      : { kind: 'string', value: text, start, end };
  });

  private readonly call: Rule<Expression> = this.RULE('call', (): Expression => {
    const callee = this.name();
    this.take('(');
    const args = this.OPTION(() => [this.SUBRULE(this.argument), ...this.more(this.argument)]) ?? [];
    return { kind: 'call', callee, args, start: callee.start, end: this.take(')').end };
  });

  private readonly argument: Rule<Argument> = this.RULE(
    'argument',
    (): Argument => ({
      name: this.label(),
      value: this.SUBRULE(this.sum),
    }),
  );

  private readonly group: Rule<Expression> = this.RULE('group', (): Expression => {
    const open = this.take('(');
    const inner = this.SUBRULE(this.sum);
    return { kind: 'group', inner, start: open.start, end: this.take(')').end };
  });

  private readonly set: Rule<Expression> = this.RULE('set', (): Expression => {
    const open = this.take('{');
    const ids = this.OPTION(() => [this.SUBRULE(this.id), ...this.more(this.id)]) ?? [];
    return { kind: 'set', ids, start: open.start, end: this.take('}').end };
  });

  private readonly id: Rule<Word> = this.RULE(
    'id',
    (): Word =>
      this.OR1<Word>([
        { ALT: () => this.word(this.oneOf(['name', 'number', 'string'])) },
        {
          ALT: () => {
            const [minus, digits] = [this.take('-'), this.take('number', 1)];
            return { text: `-${digits.image}`, start: minus.start, end: digits.end };
          },
        },
      ]),
  );

  private readonly table: Rule<Expression> = this.RULE('table', (): Expression => {
    const rows: Token[] = [];
    this.AT_LEAST_ONE(() => rows.push(this.take('row')));
    return this.ACTION(() => tableOf(rows, this.text));
  });

  private take(kind: TokenKind, occurrence = 0): Token {
    return this.consume(occurrence, TOKEN[kind]) as Token;
  }

  private oneOf(kinds: TokenKind[], expected?: string): Token {
    return this.OR({ DEF: kinds.map((kind) => ({ ALT: () => this.take(kind) })), ERR_MSG: expected });
  }

  private word(token: Token): Word {
    return this.RECORDING_PHASE ? { text: '', start: 0, end: 0 } : wordOf(token);
  }

  private name(): Word {
    return this.word(this.take('name'));
  }

  private isNameBefore(kind: TokenKind): boolean {
    return this.LA(2).tokenType === TOKEN[kind];
  }

  /** An optional `name:`. */
  private label(): Word | undefined {
    return this.OPTION({
      GATE: () => this.isNameBefore(':'),
      DEF: () => {
        const name = this.name();
        this.take(':');
        return name;
      },
    });
  }

  /** The rest of a list, which may end in a comma. */
  private more<T>(element: Rule<T>): T[] {
    const elements: T[] = [];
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

  private chain(operators: BinaryOperator[], operand: Rule<Expression>): Expression {
    let left = this.SUBRULE(operand);
    this.MANY(() => {
      left = this.binary(left, this.oneOf(operators), this.SUBRULE1(operand));
    });
    return left;
  }

  private binary(left: Expression, mark: Token, right: Expression): Expression {
    this.ACTION(() => this.countOperator());
    const operator = mark.kind as BinaryOperator;
    return { kind: 'binary', operator, operatorSpan: spanOf(mark), left, right, start: left.start, end: right.end };
  }

  private descend(): void {
    if (++this.depth > LIMITS.nesting) this.refuse(`This is nested more than ${LIMITS.nesting} levels deep.`);
  }

  private countOperator(): void {
    const most = LIMITS.expressionParts / 2;
    if (++this.operators > most) this.refuse(`This statement has more than ${count(most)} operators.`);
  }

  private refuse(message: string): never {
    const hint = 'Write it more simply: one built-in can sum over a whole column or matrix.';
    throw new Fault('too-large', message, { span: this.LA(0) as Token, hint });
  }
}

export const grammar = new Grammar();
