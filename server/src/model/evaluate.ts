import { attempt, Fault, insertAt, replaceWith, type Span, spanOf } from '../base/diagnostic';
import { LIMITS } from '../base/limits';
import { listed, quoted } from '../base/wording';
import type { Operator } from '../engine/objective';
import { BUILTINS } from '../library';
import { signatureOf } from '../library/builtin';
import type { Environment } from '../library/environment';
import { combineMatrices } from '../library/matrices/arithmetic';
import { combine } from '../library/operators';
import type { Origin } from '../library/origins';
import { compare, connect } from '../library/tables/conditions';
import {
  numberValue,
  type Spanned,
  type TableValue,
  TYPE_WORDS,
  textValue,
  typeOf,
  type Value,
} from '../library/values';
import { type Expression, type ExpressionOf, isComparison, type SyntaxTree, type Word } from '../syntax/tree';
import { asString, excerptOf } from '../syntax/words';
import { matchArguments, requireType, requireValid, suggest } from './arguments';
import { type GivenFunction, type GivenNames, givenAtom, givenTable } from './given';
import { columnOf, cutTable, inlineTable, itemRange, listedItems } from './table-expressions';

export interface Definition {
  name: Word;
  statement: Span & { kind: string };
  /** Undefined where the definition has a mistake. Its uses then raise none of their own. */
  value: Value | undefined;
  /** The definitions that it names. */
  uses: Definition[];
}

const leftOf = (node: Expression): Expression | undefined =>
  node.kind === 'binary' ? node.left : node.kind === 'cut' || node.kind === 'column' ? node.table : undefined;

/** Gives each expression its value, or one diagnostic. It reads no data. */
export class Evaluator {
  private readonly visited = new Set<Expression>();

  private readonly depths = new Map<string, number>();
  /** The definitions that the current statement has named. */
  readonly used = new Set<Definition>();
  readonly values = new Map<Expression, Value>();

  constructor(
    readonly tree: SyntaxTree,
    readonly environment: Environment,
    readonly scope = new Map<string, Definition>(),
    private readonly given: GivenNames = new Map(),
    private readonly givenValues = new Map<string, Value | undefined>(),
  ) {}

  /** Another for the same text, with a scope of its own. What the program gives is the same in both. */
  beside(environment: Environment): Evaluator {
    return new Evaluator(this.tree, environment, new Map(), this.given, this.givenValues);
  }

  /** Undefined after a mistake, which has then been reported. */
  evaluate(node: Expression): Spanned | undefined {
    // A long chain such as a + b + c + … leans left. Starting from its far end keeps the stack shallow.
    const chain: Expression[] = [];
    for (let link: Expression | undefined = node; link && !this.visited.has(link); link = leftOf(link))
      chain.push(link);
    for (const link of chain.reverse()) {
      const value = attempt(this.environment.diagnostics, link, () => this.compute(link));
      this.visited.add(link);
      if (value) this.values.set(link, value);
    }
    const value = this.values.get(node);
    return value && { value, span: spanOf(node) };
  }

  /** The value of a name that a user defined, or that the calling program gave. */
  defined(word: Word): Value | undefined {
    const definition = this.scope.get(word.text);
    if (!definition) return this.givenValue(word);
    this.used.add(definition);
    return definition.value;
  }

  isUnusedGiven(name: string): boolean {
    return this.given.has(name) && !this.givenValues.has(name) && !this.scope.has(name);
  }

  private isDefined(name: string): boolean {
    return this.scope.has(name) || this.given.has(name);
  }

  private get definedNames(): string[] {
    return [...this.scope.keys(), ...this.given.keys()];
  }

  private givenValue(word: Word): Value | undefined {
    const { givenValues, environment } = this;
    const [name, span, given] = [word.text, spanOf(word), this.given.get(word.text)];
    if (!given) throw this.unknown(word, this.definedNames);
    const ground = 'ground' in given && this.groundOf(word, given);
    if (givenValues.has(name)) return givenValues.get(name);
    // A mistake is reported at the first use alone.
    givenValues.set(name, undefined);
    if (!('ground' in given)) givenValues.set(name, givenTable(name, given, span, environment));
    else if (ground) givenValues.set(name, givenAtom(name, given, ground, span));
    return givenValues.get(name);
  }

  private groundOf(word: Word, { ground }: GivenFunction): TableValue | undefined {
    const value = this.scope.has(ground) ? this.defined({ ...word, text: ground }) : null;
    if (value === undefined) return undefined;
    if (value?.type === 'table' && value.items.ground) return value.items.ground;
    const message = `${word.text} is given as a function of ${quoted(ground)}, but no ground set above has that name.`;
    const grounds = [...this.scope].flatMap(([name, { statement }]) => (statement.kind === 'ground' ? name : []));
    const hint =
      grounds.length > 0 ? `Its ground may be ${listed(grounds, 'or')}.` : 'Define one with ground, above this line.';
    throw new Fault('not-ground', message, { span: word, hint });
  }

  private unknown(word: Word, known: string[]): Fault {
    const later = this.tree.statements.find(
      (one) => one.end >= word.end && one.kind !== 'problem' && one.kind !== 'assume' && one.name?.text === word.text,
    );
    if (later?.name) {
      const related = { span: later.name, message: 'It is defined here.' };
      return new Fault('unknown-name', `${word.text} is used before it is defined.`, {
        span: word,
        related,
        hint: 'Move its definition above this line.',
      });
    }
    const owner = [...this.scope.values()].find(
      ({ value }) => value?.type === 'table' && value.names?.includes(word.text),
    );
    const asColumn = owner && `For the column, write ${owner.name.text}.${word.text}.`;
    const advice = asColumn ? { span: word, hint: asColumn } : suggest(word, word.text.length > 1 ? known : []);
    return new Fault('unknown-name', `${word.text} is not defined.`, advice);
  }

  private originOf(node: Span): Origin {
    return { span: spanOf(node), text: excerptOf(this.tree.text, node) };
  }

  private compute(node: Expression): Value | undefined {
    switch (node.kind) {
      case 'number':
        if (!Number.isFinite(node.value)) throw new Fault('not-finite', 'This number is too large to hold.');
        return numberValue(node.value);
      case 'string':
        return textValue(node.value);
      case 'name':
        return this.named({ start: node.start, end: node.end, text: node.name });
      case 'group':
        return this.evaluate(node.inner)?.value;
      case 'negate':
        return this.operation('negate', [node.inner], node);
      case 'binary':
        return this.binary(node);
      case 'call':
        return this.call(node);
      case 'column':
        return this.onTable(node.table, (table) => columnOf(table, node.column));
      case 'cut':
        return this.onTable(node.table, (table) => cutTable(table, node.selectors));
      case 'set':
        return listedItems(node);
      case 'range':
        return this.onAll([node.from, node.to], (ends) => itemRange(node, ends));
      case 'table':
        return inlineTable(node, this.tree.text);
    }
  }

  private onAll(nodes: Expression[], make: (all: Spanned[]) => Value): Value | undefined {
    const all = nodes.map((node) => this.evaluate(node));
    if (!all.every((one) => one !== undefined)) return undefined;
    const value = make(all);
    const isDerived = value.type === 'column' && value.isDerived;
    if (value.type === 'table' || value.type === 'matrix' || isDerived) this.limitDepth(value, all);
    return value;
  }

  /** Reading a table or a matrix goes through each one that it was made from, also across names. */
  private limitDepth({ key }: Value, parts: Spanned[]): void {
    const depthOf = ({ value }: Spanned): number =>
      this.depths.get((value.type === 'column' && !value.isDerived ? value.table : value).key) ?? 0;
    const depth = 1 + parts.reduce((deepest, part) => Math.max(deepest, depthOf(part)), 0);
    if (depth > LIMITS.nesting) {
      throw new Fault(
        'too-large',
        `With its names written out, this is nested more than ${LIMITS.nesting} levels deep.`,
        { hint: 'Make it from the original table in fewer steps.' },
      );
    }
    this.depths.set(key, depth);
  }

  private onTable(node: Expression, make: (table: TableValue) => Value): Value | undefined {
    return this.onAll([node], ([table]) => {
      requireType(table, 'table', 'Taking columns');
      return make(table.value);
    });
  }

  private operation(operator: Operator, operands: Expression[], node: Expression): Value | undefined {
    return this.onAll(operands, (all) => {
      const apply = all.some(({ value }) => value.type === 'matrix') ? combineMatrices : combine;
      return apply(operator, all, this.originOf(node), this.environment);
    });
  }

  private binary(node: ExpressionOf<'binary'>): Value | undefined {
    const { operator, left, right } = node;
    const origin = (): Origin => this.originOf(node);
    if (operator === 'and' || operator === 'or')
      return this.onAll([left, right], (all) => connect(operator, all, origin(), this.environment));
    if (!isComparison(operator)) return this.operation(operator, [left, right], node);
    if (left.kind === 'binary' && isComparison(left.operator)) {
      const middle = this.tree.text.slice(left.right.start, left.right.end);
      throw new Fault('syntax', 'Comparisons do not chain.', {
        span: node.operatorSpan,
        hint: 'Join two with and.',
        fixes: [{ title: 'Join two comparisons with and', edits: [insertAt(left.end, ` and ${middle}`)] }],
      });
    }
    if (
      right.kind === 'name' &&
      !this.isDefined(right.name) &&
      !BUILTINS.has(right.name) &&
      this.values.get(left)?.type === 'column'
    ) {
      const fault = this.unknown({ ...spanOf(right), text: right.name }, this.definedNames);
      if (!fault.details.hint && (operator === '==' || operator === '!='))
        Object.assign(fault.details, {
          hint: 'Text goes in double quotes.',
          fixes: [replaceWith(right, asString(right.name))],
        });
      throw fault;
    }
    return this.onAll([left, right], (all) => compare(operator, all, origin(), this.environment));
  }

  private named(word: Word): Value | undefined {
    if (this.isDefined(word.text)) return this.defined(word);
    const builtin = BUILTINS.get(word.text);
    if (!builtin) throw this.unknown(word, [...this.definedNames, ...BUILTINS.keys()]);
    if (builtin.parameters)
      throw new Fault('missing-argument', `${word.text} needs arguments.`, { hint: `Write ${signatureOf(builtin)}.` });
    return builtin.apply([], this.originOf(word), this.environment);
  }

  /** A user's name is never a function to call, so a call finds a built-in even where a name shadows it. */
  private call(node: ExpressionOf<'call'>): Value | undefined {
    const { callee } = node;
    const builtin = BUILTINS.get(callee.text);
    if (!builtin && !this.isDefined(callee.text)) throw this.unknown(callee, [...BUILTINS.keys()]);
    if (!builtin) {
      const value = this.defined(callee);
      if (!value) return undefined;
      throw new Fault('wrong-type', `${callee.text} is ${TYPE_WORDS[typeOf(value)]}, and takes no arguments.`, {
        span: callee,
      });
    }
    const matched = matchArguments(builtin, node);
    return this.onAll(
      matched.map(([, argument]) => argument.value),
      (all) => {
        const args = matched.map(([parameter, { name }], at) => {
          requireValid(
            all[at],
            parameter,
            name && parameter !== builtin.parameters?.[0] ? parameter.name : builtin.name,
          );
          return { ...all[at], name: parameter.name };
        });
        return builtin.apply(args, this.originOf(node), this.environment);
      },
    );
  }
}
