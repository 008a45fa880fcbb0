import { Fault, spanOf } from '../base/diagnostic';
import { lazy } from '../base/lazy';
import { LIMITS } from '../base/limits';
import { count } from '../base/wording';
import { COMPARISONS, SENSES, type Token, type TokenKind } from './lexer';
import { type Rule, StatementParser } from './parser';
import type { ConstructOf } from './roles';
import { tableOf } from './rows';
import type {
  Argument,
  BinaryOperator,
  Expression,
  Option,
  Property,
  Selector,
  Sense,
  StatementBody,
  Word,
} from './tree';

/** After a name in the `with` list these make it an option: its sign, or what shows that the sign is wrong or missing. */
const AFTER_AN_OPTION: TokenKind[] = ['=', ':', 'name', 'number', 'string', '{'];

/** Parses one statement. The tree is built in ACTIONs, because Chevrotain first runs each rule on dummy tokens. */
export class Grammar extends StatementParser {
  private text = '';
  private depth = 0;
  private operators = 0;
  /** The last statement that parsed to its end, even if stray tokens follow it. */
  finished?: StatementBody;

  constructor(validates = false) {
    super(validates);
    this.performSelfAnalysis();
  }

  read(tokens: Token[], text: string): void {
    this.text = text;
    this.start(tokens, false);
  }

  protected readStatement(): void {
    this.depth = this.operators = 0;
    this.finished = undefined;
    this.statement();
  }

  private readonly statement: Rule<void> = this.RULE('statement', (): void => {
    this.finished = this.choose<StatementBody>(
      [
        { ALT: () => this.SUBRULE(this.definition) },
        { ALT: () => this.SUBRULE(this.assumption) },
        { ALT: () => this.SUBRULE(this.problem) },
      ],
      () => {
        // Its keyword is missing or misspelt.
        this.recover(this.expression, () => this.isAt('=') || this.isAt('is'));
        if (this.isAt('is')) this.claims();
        else this.definedValue(false);
        return { kind: 'broken' };
      },
      'a statement',
    );
  });

  private readonly definition: Rule<StatementBody> = this.RULE('definition', (): StatementBody => {
    const kind = this.oneOf(['ground', 'let']).kind as 'ground' | 'let';
    return { kind, name: this.name('definition'), value: this.definedValue(kind === 'ground') };
  });

  private definedValue(isGround: boolean): Expression {
    return this.within({ kind: 'definition', isGround }, () => {
      this.recover(this.expression, () => this.isAt('='));
      this.take('=');
      const value = this.value(this.expression);
      this.recover(this.expression);
      return value;
    });
  }

  private readonly assumption: Rule<StatementBody> = this.RULE('assumption', (): StatementBody => {
    this.take('assume');
    const name = this.within({ kind: 'subject' }, () => this.name('value'));
    this.recover(this.expression, () => this.isAt('is'));
    return { kind: 'assume', name, properties: this.claims() };
  });

  private claims(): Property[] {
    this.take('is');
    return this.within({ kind: 'claims' }, () => this.list(this.property));
  }

  private readonly property: Rule<Property> = this.RULE('property', (): Property => {
    const name = this.name('property');
    const group = (): Expression | undefined => this.OPTION(() => this.SUBRULE(this.group));
    const argument = name?.text === 'local_ratio' ? this.within({ kind: 'ratio' }, group) : group();
    return { name, argument, ...spanOf(name, argument) };
  });

  private readonly problem: Rule<StatementBody> = this.RULE('problem', (): StatementBody => {
    const sense = this.oneOf([...SENSES]).kind as Sense;
    const problem: ConstructOf<'problem'> = { kind: 'problem' };
    return this.within(problem, () => {
      const name = this.label('problem');
      const { start } = this.next;
      const objective = this.SUBRULE(this.expression);
      this.recover(this.expression, () => this.isAt('with') || this.isAt(',') || this.isNameBefore('='));
      problem.objective = { start, end: this.previous.end };
      const entries = this.OPTION1(() => {
        this.take('with');
        return this.list(this.entry);
      });
      // Entries that lack their `with`.
      this.recover(this.entry);
      return this.ACTION(() => {
        const options = entries?.filter((entry): entry is Option => !('kind' in entry)) ?? [];
        const constraints = entries?.filter((entry): entry is Expression => 'kind' in entry) ?? [];
        return { kind: 'problem', sense, name, objective, options, constraints };
      });
    });
  });

  private readonly entry: Rule<Option | Expression> = this.RULE('entry', (): Option | Expression => {
    // The limit keeps one expression's tree shallow. A list may be long.
    this.operators = 0;
    return this.choose<Option | Expression>(
      [
        { GATE: () => AFTER_AN_OPTION.some((kind) => this.isNameBefore(kind)), ALT: () => this.SUBRULE(this.setting) },
        { ALT: () => this.SUBRULE(this.constraint) },
      ],
      () => this.SUBRULE(this.constraint),
      'an option or a constraint',
    );
  });

  /** Any expression, so that the model can say what is wrong with one that is no constraint. */
  private readonly constraint: Rule<Expression> = this.RULE(
    'constraint',
    (): Expression => this.within({ kind: 'constraint' }, () => this.value(this.expression)),
  );

  private readonly setting: Rule<Option> = this.RULE('setting', (): Option => {
    const name = this.name('option');
    return this.within({ kind: 'option', name: name.text }, () => {
      const target = this.OPTION({
        GATE: () => name.text === 'set',
        DEF: () => this.within({ kind: 'target' }, () => this.word(this.take('name', 1), 'value')),
      });
      this.take('=');
      const value = this.value(this.expression);
      this.recover(this.expression, () => this.isAt(',') || this.isAt('with') || this.isNameBefore('='));
      return { name, target, value };
    });
  });

  protected readonly expression: Rule<Expression> = this.RULE(
    'expression',
    (): Expression => this.chain(['or'], this.conjunction),
  );

  private readonly conjunction: Rule<Expression> = this.RULE(
    'conjunction',
    (): Expression => this.chain(['and'], this.comparison),
  );

  /** It reads a chain, so that the evaluator can say what to write instead. */
  private readonly comparison: Rule<Expression> = this.RULE('comparison', (): Expression => {
    const { start } = this.next;
    let left = this.SUBRULE1(this.sum);
    this.MANY(() => {
      const compared: ConstructOf<'comparison'> = { kind: 'comparison', left: { start, end: this.next.start } };
      const sign = this.oneOf([...COMPARISONS]);
      left = this.binary(
        left,
        sign,
        this.within(compared, () => this.value(this.sum)),
      );
    });
    return left;
  });

  private readonly sum: Rule<Expression> = this.RULE('sum', (): Expression => this.chain(['+', '-'], this.product));

  private readonly product: Rule<Expression> = this.RULE(
    'product',
    (): Expression => this.chain(['*', '/'], this.unary),
  );

  private readonly unary: Rule<Expression> = this.RULE('unary', (): Expression => {
    this.ACTION(() => this.descend());
    const value = this.choose<Expression>(
      [
        {
          ALT: () => {
            const minus = this.take('-');
            const inner = this.SUBRULE(this.unary);
            return { kind: 'negate', inner, start: minus.start, end: inner.end };
          },
        },
        { ALT: () => this.SUBRULE(this.power) },
      ],
      () => this.SUBRULE(this.power),
    );
    this.ACTION(() => this.depth--);
    return value;
  });

  private readonly power: Rule<Expression> = this.RULE('power', (): Expression => {
    const base = this.SUBRULE(this.postfix);
    return this.OPTION(() => this.binary(base, this.take('^'), this.SUBRULE(this.unary))) ?? base;
  });

  private readonly postfix: Rule<Expression> = this.RULE('postfix', (): Expression => {
    // A name that was read as something else, as in a set that is not closed, may still be a table.
    const { start } = this.isTolerant && this.isAt('.') && this.previous.kind === 'name' ? this.previous : this.next;
    let table = this.SUBRULE(this.primary);
    this.MANY(() => {
      const columns: ConstructOf<'columns'> = { kind: 'columns', table: { start, end: this.next.start } };
      table = this.OR<Expression>([
        {
          ALT: () => {
            this.take('.');
            const column = this.within(columns, () => this.SUBRULE(this.columnName));
            return { kind: 'column', table, column, start: table.start, end: column.end };
          },
        },
        {
          ALT: () => {
            const [selectors, end] = this.bracketed('[', ']', columns, () => this.list(this.selector));
            return { kind: 'cut', table, selectors, start: table.start, end };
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
    (): Word => this.word(this.oneOf(['name', 'string', 'number'], 'a column name'), 'column'),
  );

  private readonly primary: Rule<Expression> = this.RULE(
    'primary',
    (): Expression =>
      this.choose<Expression>(
        [
          { GATE: () => this.isNameBefore('('), ALT: () => this.SUBRULE(this.call) },
          { ALT: () => this.SUBRULE(this.range) },
          { ALT: () => this.SUBRULE(this.group) },
          { ALT: () => this.SUBRULE(this.set) },
          { ALT: () => this.SUBRULE(this.table) },
        ],
        () => ({ kind: 'name', name: '', ...spanOf(this.missing()) }),
      ),
  );

  private readonly range: Rule<Expression> = this.RULE('range', (): Expression => {
    const from = this.SUBRULE(this.literal);
    const to = this.OPTION(() => {
      this.take('..');
      const minus = this.OPTION1(() => this.take('-'));
      const inner = this.SUBRULE1(this.literal);
      return minus ? { kind: 'negate' as const, inner, ...spanOf(minus, inner) } : inner;
    });
    return to ? { kind: 'range', from, to, ...spanOf(from, to) } : from;
  });

  private readonly literal: Rule<Expression> = this.RULE('literal', (): Expression => {
    // Only after a mistake, such as a missing comma or a misspelt keyword, is a label met here.
    const role = !this.isNameBefore(':') ? 'value' : this.brackets > 0 ? 'argument' : 'problem';
    const token = this.oneOf(['name', 'number', 'string']);
    const { text, start, end } = this.word(token, token.kind === 'name' ? role : undefined);
    if (token.kind === 'number') return { kind: 'number', value: Number(text), start, end };
    return token.kind === 'name'
      ? { kind: 'name', name: text, start, end }
      : { kind: 'string', value: text, start, end };
  });

  private readonly call: Rule<Expression> = this.RULE('call', (): Expression => {
    const callee = this.name('callee');
    const [args, end] = this.argumentsOf(callee.text);
    return { kind: 'call', callee, args, start: callee.start, end };
  });

  private argumentsOf(callee: string): [Argument[], number] {
    return this.bracketed('(', ')', { kind: 'call', callee, args: [] }, () =>
      this.optionalList(this.argument, this.expression),
    );
  }

  private readonly argument: Rule<Argument> = this.RULE('argument', (): Argument => {
    const name = this.label('argument');
    if (this.construct?.kind === 'call') this.construct.args.push({ name: name?.text, first: this.next });
    return { name, value: this.value(this.expression) };
  });

  private readonly group: Rule<Expression> = this.RULE('group', (): Expression => {
    const { start } = this.next;
    // A name that was read as something else, as in a set that is not closed, may still be called.
    if (this.isTolerant && this.previous.kind === 'name' && this.construct?.kind !== 'ratio')
      return { kind: 'name', name: '', start, end: this.argumentsOf(this.previous.image)[1] };
    const [inner, end] = this.bracketed('(', ')', { kind: 'group' }, () => {
      const value = this.SUBRULE(this.expression);
      this.recover(this.expression);
      return value;
    });
    return { kind: 'group', inner, start, end };
  });

  private readonly set: Rule<Expression> = this.RULE('set', (): Expression => {
    const { start } = this.next;
    const [ids, end] = this.bracketed('{', '}', { kind: 'set', ids: [] }, () => this.optionalList(this.id));
    return { kind: 'set', ids, start, end };
  });

  private readonly id: Rule<Word> = this.RULE('id', (): Word => {
    const id = this.choose<Word>(
      [
        { ALT: () => this.word(this.oneOf(['name', 'number', 'string']), 'id') },
        {
          ALT: () => {
            const [minus, digits] = [this.take('-'), this.word(this.take('number', 1), 'id')];
            return { text: `-${digits.text}`, start: minus.start, end: digits.end };
          },
        },
      ],
      () => this.word(this.missing()),
      undefined,
      1,
    );
    if (this.construct?.kind === 'set') this.construct.ids.push(id.text);
    return id;
  });

  private readonly table: Rule<Expression> = this.RULE('table', (): Expression => {
    const rows: Token[] = [];
    this.AT_LEAST_ONE(() => rows.push(this.take('row')));
    // Rows have no words, so a tolerant reading need not look into them.
    if (this.isTolerant) return { kind: 'set', ids: [], ...spanOf(rows[0], rows.at(-1)) };
    return this.ACTION(() => tableOf(rows, this.text));
  });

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
    if (++this.operators > most && !this.isTolerant)
      this.refuse(`This expression has more than ${count(most)} operators.`);
  }

  private refuse(message: string): never {
    const hint = 'Write it more simply: one built-in can sum over a whole column or matrix.';
    throw new Fault('too-large', message, { span: this.previous, hint });
  }
}

export const grammar = lazy(() => new Grammar());
