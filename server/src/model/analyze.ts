import { Cache } from '../base/cache';
import { attempt, Fault, hasErrors, spanOf } from '../base/diagnostic';
import { LIMITS } from '../base/limits';
import type { DataSource } from '../data/source';
import type { Environment } from '../library/environment';
import type { Value } from '../library/values';
import { parse } from '../syntax/parse';
import { type Expression, isProblem, type SyntaxTree, type Word } from '../syntax/tree';
import type { Assumption } from './assumptions';
import { readAssumptions } from './assumptions';
import { definedValue } from './definitions';
import { type Definition, Evaluator } from './evaluate';
import type { GivenNames } from './given';
import { explainSlips } from './habits';
import type { Overrides } from './options';
import type { VariantAt } from './problem';
import { type ProblemStatement, readProblem } from './problem';
import { usesOf } from './set-option';
import { Variant } from './variant';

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

/** The claims about what a variant has made again. Those about the rest hold there as they are. */
function assumptionsAt(variant: Variant, { tree, scope, diagnostics }: Analysis, base: Evaluator): Assumption[] {
  const remade = [...scope.values()].filter(({ statement }) => variant.restated.includes(statement));
  const isRemade = (name: string): boolean => remade.some(({ value }) => value && value === scope.get(name)?.value);
  return tree.statements.flatMap((statement) => {
    if (statement.kind !== 'assume' || !isRemade(statement.name.text)) return [];
    variant.define(usesOf(statement, base));
    const claims = attempt(diagnostics, statement, () => readAssumptions(statement, variant.evaluator)) ?? [];
    return claims.map((claim) => ({ ...claim, set: variant.set }));
  });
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
  const variants = new Map<string, Variant>();
  const variantAt: VariantAt = (set) => {
    const key = JSON.stringify(set);
    if (!variants.has(key)) variants.set(key, new Variant(evaluator, set));
    return variants.get(key) as Variant;
  };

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
        analysis.problems.push(...readProblem(statement, index, evaluator, overrides, variantAt));
      });
    } else if (statement.name) {
      const { name } = statement;
      const value = statement.kind === 'broken' ? undefined : guarded(() => definedValue(statement, evaluator));
      if (value && evaluator.isUnusedGiven(name.text)) {
        const message = `This ${name.text} hides the one that the program gives, which is then not used.`;
        const hint = 'Choose another name, or remove this definition.';
        analysis.diagnostics.push({ severity: 'warning', code: 'hides-given', message, hint, span: spanOf(name) });
      }
      if (!scope.has(name.text)) scope.set(name.text, { name, statement, value, uses: [...evaluator.used] });
      else if (statement.kind !== 'broken') guarded(() => requireNew(name, scope.get(name.text)?.name));
    }
  }
  for (const variant of variants.values()) analysis.assumptions.push(...assumptionsAt(variant, analysis, evaluator));
  explainSlips(tree, analysis.diagnostics);
  return analysis;
}
