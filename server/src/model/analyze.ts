import { Cache } from '../base/cache';
import { attempt, Fault, hasErrors, type Span, spanOf } from '../base/diagnostic';
import { LIMITS } from '../base/limits';
import { formatNumber, listed } from '../base/wording';
import type { DataSource } from '../data/source';
import type { Environment } from '../library/environment';
import { deferred } from '../library/environment';
import { originOf } from '../library/origins';
import type { FunctionValue, TableValue, Value } from '../library/values';
import { parse } from '../syntax/parse';
import {
  type Expression,
  isProblem,
  type Property,
  type StatementOf,
  type SyntaxTree,
  type Word,
} from '../syntax/tree';
import { type Claim, PROPERTIES, type PropertyName } from '../theory/claims';
import { requireType, suggest } from './arguments';
import { holdsWhole } from './capacity-rules';
import { numberIn } from './constraints';
import { type Definition, Evaluator } from './evaluate';
import type { GivenNames } from './given';
import type { Overrides } from './options';
import { groundedFunction, type ProblemStatement, readProblem } from './problem';

export interface Assumption extends Claim {
  name: string;
  span: Span;
  /** Where γ is written, without its brackets. */
  gammaSpan?: Span;
  subject: FunctionValue;
  ground: TableValue;
}

/** A file's names and types, with its mistakes. What needs the data is still to be run, in `validations`. */
export interface Analysis extends Environment {
  tree: SyntaxTree;
  scope: Map<string, Definition>;
  values: Map<Expression, Value>;
  assumptions: Assumption[];
  problems: ProblemStatement[];
}

function requireNew(name: Word, earlier: Word | undefined): void {
  if (!earlier) return;
  throw new Fault('repeated-name', `${name.text} is already defined.`, {
    span: name,
    hint: 'Choose another name.',
    related: { span: earlier, message: 'It is first defined here.' },
  });
}

function groundSet(statement: StatementOf<'ground' | 'let'>, evaluator: Evaluator): TableValue | undefined {
  const given = evaluator.evaluate(statement.value);
  if (!given) return undefined;
  requireType(given, 'table', 'ground');
  const table = given.value as TableValue;
  const empty = (hint?: string): Fault =>
    new Fault('empty-table', 'A ground set needs at least one item.', { span: given.span, hint });
  if (table.items.count === 0) throw empty();
  const ids = deferred(evaluator.environment, `unique ${table.key}`, given.span, () => {
    if (table.items.ids().count === 0) throw empty(table.items.keptFrom && 'No row meets the condition.');
    table.items.ids().requireUnique();
    return table.items.ids();
  });
  const ground: TableValue = {
    ...table,
    items: {
      key: table.items.key,
      count: table.items.count,
      keptFrom: table.items.keptFrom,
      name: statement.name.text,
      ids,
    },
  };
  ground.items.ground = ground;
  return ground;
}

function namedValue(statement: StatementOf<'ground' | 'let'>, evaluator: Evaluator): Value | undefined {
  const value = evaluator.evaluate(statement.value)?.value;
  const origin = value?.type === 'function' && originOf(value.formula);
  if (origin) origin.name ??= statement.name.text;
  if (value?.type === 'table' && value.items.name === undefined) {
    Object.assign(value.items, { name: statement.name.text, letKeyword: spanOf(statement.tokens[0]) });
  }
  return value;
}

function readProperty(
  { name, argument, ...span }: Property,
  evaluator: Evaluator,
): Pick<Assumption, 'property' | 'gamma' | 'span' | 'gammaSpan'> | undefined {
  const known = Object.keys(PROPERTIES);
  if (!known.includes(name.text))
    throw new Fault(
      'unknown-property',
      `There is no property ${name.text}.`,
      suggest(name, known, `The properties are ${listed(known)}.`),
    );
  const property = name.text as PropertyName;
  if (PROPERTIES[property].takesGamma !== (argument !== undefined)) {
    throw new Fault(
      'bad-argument',
      argument ? `${property} takes no number.` : `${property} needs its γ, as in ${property}(0.5).`,
    );
  }
  if (argument?.kind !== 'group') return { property, gamma: 1, span };
  const given = evaluator.evaluate(argument.inner);
  if (!given) return undefined;
  requireType(given, 'number', property);
  const gamma = numberIn(given) as number;
  if (!(gamma > 0 && gamma <= 1))
    throw new Fault('bad-argument', `γ must be above 0 and at most 1, but it is ${formatNumber(gamma)}.`, {
      span: given.span,
    });
  return { property, gamma, span, gammaSpan: given.span };
}

function readAssumptions({ name, properties }: StatementOf<'assume'>, evaluator: Evaluator): Assumption[] {
  const { diagnostics } = evaluator.environment;
  const claims = properties.map((property) => attempt(diagnostics, property, () => readProperty(property, evaluator)));
  const value = evaluator.defined(name);
  if (!value) return [];
  const { objective: subject, ground } = groundedFunction({ value, span: spanOf(name) }, 'assume');
  if (holdsWhole(subject.formula))
    throw new Fault(
      'bad-assignment',
      `${name.text} sends its targets whole, so its values are too hard to find for a claim to be checked.`,
      { span: name },
    );
  return claims.flatMap((claim) =>
    claim ? [{ ...claim, name: name.text, formula: subject.formula, subject, ground }] : [],
  );
}

/** The value of an expression that is not in the file, among the file's names. */
export function evaluateFragment({ source, scope }: Analysis, expression: string): Value | undefined {
  const tree = parse(`let fragment = ${expression}`);
  const [statement] = tree.statements;
  const evaluator = new Evaluator(
    tree,
    { source, cache: new Cache(), diagnostics: [], validations: [], warnings: [], loads: [] },
    scope,
  );
  return statement?.kind === 'let' ? evaluator.evaluate(statement.value)?.value : undefined;
}

export interface AnalysisOptions {
  cache?: Cache;
  overrides?: Overrides;
  given?: GivenNames;
}

export const analyze = (text: string, source: DataSource, options?: AnalysisOptions): Analysis =>
  analyzeTree(parse(text), source, options);

/** Checks names and types. It never throws, does no I/O, and works on broken text and without the data's outlines. */
export function analyzeTree(
  tree: SyntaxTree,
  source: DataSource,
  { cache = new Cache(), overrides = {}, given }: AnalysisOptions = {},
): Analysis {
  const environment: Environment = {
    source,
    cache,
    diagnostics: [...tree.diagnostics],
    validations: [],
    warnings: [],
    loads: [],
  };
  const evaluator = new Evaluator(tree, environment, new Map(), given);
  const { scope, values } = evaluator;
  const analysis: Analysis = { ...environment, tree, scope, values, assumptions: [], problems: [] };
  const problemNames = new Map<string, Word>();
  let problemCount = 0;

  for (const statement of tree.statements) {
    if (analysis.diagnostics.length >= LIMITS.errors && hasErrors(analysis.diagnostics.slice(-LIMITS.errors))) break;
    evaluator.used.clear();
    const guarded = <T>(work: () => T): T | undefined => attempt(analysis.diagnostics, statement, work);
    const index = isProblem(statement) ? problemCount++ : -1;
    if (statement.kind === 'assume') {
      analysis.assumptions.push(...(guarded(() => readAssumptions(statement, evaluator)) ?? []));
    } else if (statement.kind === 'problem') {
      guarded(() => {
        const { name } = statement;
        if (name) requireNew(name, problemNames.get(name.text));
        if (name) problemNames.set(name.text, name);
        analysis.problems.push(...readProblem(statement, index, evaluator, overrides));
      });
    } else if (statement.name) {
      const { name } = statement;
      const value =
        statement.kind === 'broken'
          ? undefined
          : guarded(() => (statement.kind === 'ground' ? groundSet : namedValue)(statement, evaluator));
      if (value && evaluator.isUnusedGiven(name.text)) {
        const message = `This ${name.text} hides the one that the program gives, which is then not used.`;
        const hint = 'Choose another name, or remove this definition.';
        analysis.diagnostics.push({ severity: 'warning', code: 'hides-given', message, hint, span: spanOf(name) });
      }
      if (!scope.has(name.text)) scope.set(name.text, { name, statement, value, uses: [...evaluator.used] });
      else if (statement.kind !== 'broken') guarded(() => requireNew(name, scope.get(name.text)?.name));
    }
  }
  return analysis;
}
