import { type Diagnostic, type Edit, type Fix, type Span, spanOf } from '../base/diagnostic';
import { lineBreakOf } from '../base/lines';
import { serves, typeOf } from '../library/values';
import type { Analysis } from '../model/analyze';
import type { Expression, ExpressionOf, StatementOf } from '../syntax/tree';

/** Rewrites a problem that maximizes closeness, or a distance taken for a similarity, as the least total distance. */

export interface Rewrite extends Fix {
  /** The warning that it answers. */
  diagnostic?: Diagnostic;
}

const TITLE = 'Minimize total_distance instead';

const contains = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** The call of `callee` that a node is, through brackets and `let` names. An assumption would not follow the rewrite. */
function callBehind(analysis: Analysis, node: Expression, callee: string): ExpressionOf<'call'> | undefined {
  const { statements } = analysis.tree;
  let at = node;
  while (at.kind === 'group' || at.kind === 'name') {
    if (at.kind === 'name') {
      const { name, start } = at;
      const named = statements.filter((one) => one.kind !== 'problem' && one.name?.text === name);
      const [definition] = named;
      if (named.length !== 1 || definition.kind !== 'let' || definition.end > start) return undefined;
      at = definition.value;
    } else at = at.inner;
  }
  return at.kind === 'call' && at.callee.text === callee ? at : undefined;
}

const argumentOf = ({ args }: ExpressionOf<'call'>, wanted: string): Expression | undefined =>
  args.find(({ name }) => name?.text === wanted)?.value;

const matrixOf = (call: ExpressionOf<'call'>, name: string): Expression => argumentOf(call, name) ?? call.args[0].value;

function editsFor(
  { tree: { text, comments } }: Analysis,
  { tokens, objective }: StatementOf<'problem'>,
  args: [label: string, value: Expression | undefined][],
): Edit[] {
  const written = args.flatMap(([label, value]) => (value ? [label + text.slice(value.start, value.end)] : []));
  // A comment between the old arguments has no place among the new ones, so it moves above the statement.
  const moved = comments
    .filter((comment) => contains(objective, comment) && !args.some(([, value]) => value && contains(value, comment)))
    .map(({ image }) => image + lineBreakOf(text));
  return [
    { span: spanOf(tokens[0]), text: `${moved.join('')}minimize` },
    {
      span: spanOf(objective),
      text: `${tokens[0].end === objective.start ? ' ' : ''}total_distance(${written.join(', ')})`,
    },
  ];
}

/** It changes the problem alone, so whatever else uses its names means what it did. */
function rewriteOf(
  analysis: Analysis,
  problem: StatementOf<'problem'>,
  diagnostics: Diagnostic[],
): Rewrite | undefined {
  if (problem.sense !== 'maximize' || !analysis.values.get(problem.objective)) return undefined;
  const served = callBehind(analysis, problem.objective, 'facility_location');
  if (!served) return undefined;
  const matrix = matrixOf(served, 's');
  const closeness = callBehind(analysis, matrix, 'closeness');
  const edits = editsFor(analysis, problem, [
    ['', closeness ? matrixOf(closeness, 'd') : matrix],
    ['weight: ', argumentOf(served, 'weight')],
    ['limit: ', closeness && argumentOf(closeness, 'limit')],
  ]);
  if (closeness) return { title: TITLE, edits };
  const value = analysis.values.get(matrix);
  const diagnostic = diagnostics.find(({ code, span }) => code === 'looks-like-distance' && contains(matrix, span));
  return diagnostic && value && serves(typeOf(value), 'distance') ? { title: TITLE, edits, diagnostic } : undefined;
}

/** Those for the problems and warnings that `range` touches. At a warning, one rewrite mends all its problems. */
export function leastTravelRewrites(analysis: Analysis, diagnostics: Diagnostic[], range: Span): Rewrite[] {
  const isTouched = (span?: Span): boolean => span !== undefined && span.start <= range.end && range.start <= span.end;
  const rewrites: Rewrite[] = [];
  for (const statement of analysis.tree.statements) {
    const rewrite = statement.kind === 'problem' && rewriteOf(analysis, statement, diagnostics);
    if (!rewrite || !(isTouched(statement) || isTouched(rewrite.diagnostic?.span))) continue;
    const shared = rewrite.diagnostic && rewrites.find(({ diagnostic }) => diagnostic === rewrite.diagnostic);
    if (shared) shared.edits.push(...rewrite.edits);
    else rewrites.push(rewrite);
  }
  return rewrites;
}
