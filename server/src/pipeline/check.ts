import { addOnce, attempt, blame, type Diagnostic, replaceWith, spanOf, unlessFault } from '../base/diagnostic';
import { formatNumber, plural } from '../base/wording';
import { enterPart, inStage, poll } from '../base/work';
import { isSizeLimit } from '../engine/constraints/constraint';
import { evaluationOrder, valueOn, writtenNodes } from '../engine/objective';
import { requireSoundShares } from '../library/functions/share';
import { labelOf, originOf } from '../library/origins';
import type { Analysis } from '../model/analyze';
import { inUsersTerms } from '../model/faults';
import type { ProblemStatement } from '../model/problem';
import { plainConflict } from '../solver/conflict';
import { instanceOf, type Problem } from '../solver/problem';
import { shapeOf } from '../solver/shape';
import { excerptOf } from '../syntax/words';
import { planFor, valueLessCost } from '../theory/guarantee';
import { type Method, warmSteps } from '../theory/method';
import type { ProblemShape } from '../theory/plan';
import { type CheckedAssumptions, checkAssumptions } from './assumptions';
import { describeGuarantee, formulasOf, measuring, noGuaranteeWarning, reasonAbout } from './guarantees';
import { infeasibleError } from './infeasible';
import type { FileResult, ProblemSummary, ProblemWarning } from './results';
import { gatherWarnings } from './warnings';

/** A problem whose data is sound, ready to run. */
export interface CheckedProblem {
  stated: ProblemStatement;
  problem: Problem;
  shape: ProblemShape;
  method: Method;
  summary: ProblemSummary;
}

export interface CheckedFile {
  result: FileResult;
  assumptions: CheckedAssumptions;
  problems: CheckedProblem[];
}

export interface CheckOptions {
  /** Which problems to look at. By default, all. */
  wants?: (problem: ProblemStatement) => boolean;
  /** Whether to look for an `assume` line that would give a guarantee, which can take a second. */
  measures?: boolean;
}

function picksNothingWarning({ statement, k, sweep }: ProblemStatement, hasIncluded: boolean): Diagnostic {
  const option = statement.options.find(({ name }) => name.text === 'k');
  // `size` takes no range.
  const sign = sweep?.isOfK ? undefined : option && { start: option.name.start, end: option.value.start };
  return {
    severity: 'warning',
    code: 'picks-nothing',
    message: `No pick lowers this, and nothing asks for one, so the best is to pick nothing${hasIncluded ? ' more' : ''}.`,
    hint: k
      ? `k is only the most. For exactly so many, write size == ${k.value}.`
      : 'Add a constraint such as size == 5.',
    span: spanOf(statement.tokens[0]),
    fixes: sign && [{ title: 'Pick exactly k', edits: [{ span: sign, text: 'size == ' }] }],
  };
}

/** A distance to the picks is nearly always meant to be short. */
function farthestWarning({ statement, written }: ProblemStatement): Diagnostic | undefined {
  let node = written.resolved(statement.objective);
  if (node.kind === 'call' && node.callee.text === 'mean') node = written.resolved(node.args[0].value);
  const name = node.kind === 'call' && node.callee.text;
  if (statement.sense !== 'maximize' || (name !== 'total_distance' && name !== 'max_distance')) return undefined;
  const [keyword] = statement.tokens;
  return {
    severity: 'warning',
    code: 'maximizes-distance',
    message: `This puts the picks as far from everyone as it can, since ${name} is how far they have to go.`,
    hint: 'For near picks, write minimize. If far is what you want, say so by minimizing its negative.',
    span: spanOf(keyword),
    fixes: [replaceWith(keyword, 'minimize')],
  };
}

const isLaterInSweep = ({ sweep }: ProblemStatement): boolean => sweep !== undefined && sweep.value !== sweep.values[0];

function checkProblem(
  stated: ProblemStatement,
  analysis: Analysis,
  assumptions: CheckedAssumptions,
  diagnostics: Diagnostic[],
  measures: boolean,
  warnings: ProblemWarning[],
): CheckedProblem | Pick<CheckedProblem, 'summary'> {
  const { ground, statement, index, name, k } = stated;
  const { sense } = statement;
  const n = ground.items.ids().count;
  for (const formula of formulasOf(stated)) {
    // A term that drops out must still be sound.
    for (const node of writtenNodes(formula)) if (node.kind === 'atom') node.load(n);
    requireSoundShares(formula, assumptions.assumed);
  }
  for (const { value } of stated.shown) requireSoundShares(value.formula, assumptions.assumed);
  stated.baseline();
  stated.why();
  const constraints = stated.constraints();
  const sizes = stated.sweep?.isOfK ? stated.sweep : undefined;
  const largest = sizes ? Math.max(...sizes.values) : (k?.value ?? 0);
  if (k && k.value >= n && largest > n) {
    const message = `k ${sizes ? 'goes up to' : 'is'} ${formatNumber(largest)}, but ${ground.items.name} has only ${plural(n, 'item')}, so that is used.`;
    addOnce(diagnostics, { severity: 'warning', code: 'k-too-large', message, span: k.span });
  }

  const problem: Problem = {
    sense,
    itemCount: n,
    objective: stated.formula(),
    constraints: constraints.map(({ constraint }) => constraint),
  };
  const instance = instanceOf(problem, { proven: assumptions.proven });
  const { region, objective } = instance;
  const asked = {
    index,
    name,
    sense,
    objective: excerptOf(analysis.tree.text, statement.objective, 160),
    ground: ground.items.name as string,
    n,
    k: sizes && k ? Math.min(n, k.value) : Math.max(0, region.k),
    leastSize: Math.max(
      0,
      ...constraints.map(({ constraint, isImplied }) => (isImplied ? 0 : (constraint.sizes?.least ?? 0))),
    ),
    sweep: sizes ? { ...sizes, value: Math.min(n, sizes.value) } : stated.sweep,
    set: stated.variant?.set,
    // In a sweep, k names the entry, and so cannot stand for another limit on the size.
    conditions: constraints.flatMap(
      ({ phrase, constraint, span, text }) =>
        phrase ?? (sizes && isSizeLimit(constraint) && span.start !== k?.span.start ? text : []),
    ),
    mustServeAll: constraints.some(({ isImplied, constraint }) => isImplied && !constraint.sizes),
    warnings,
  };
  const clash = inUsersTerms(ground.items.ids(), () => plainConflict(instance));
  if (clash)
    return { summary: withoutAnswer({ ...asked, algorithm: 'greedy' }, 'infeasible', infeasibleError(clash, stated)) };
  for (const node of formulasOf(stated).flatMap((formula) => evaluationOrder(formula))) {
    if (node.kind === 'atom')
      blame(originOf(node)?.span ?? statement.objective, () => node.load(n).requireRoomFor?.(region.largestSize()));
  }
  const isLeastAtStart = ({ monotone, nonnegative } = assumptions.proven(problem.objective)): boolean =>
    monotone === true ||
    (nonnegative === true && unlessFault(() => valueOn(problem.objective, n, region.included)) === 0);
  const isIdle = sense === 'minimize' && region.isHereditary && isLeastAtStart();
  if (isIdle && !isLaterInSweep(stated)) addOnce(diagnostics, picksNothingWarning(stated, region.included.length > 0));
  const farthest = farthestWarning(stated);
  if (farthest) addOnce(diagnostics, farthest);
  const shape = shapeOf(instance, stated.isRandomized);
  const { plan, factsOf, assumed } = reasonAbout(stated, assumptions, (known) =>
    planFor(known(objective), shape, known),
  );
  const { method, guarantees, obstacle, conditional } = plan;
  // Outside the paper, having no guarantee is the rule, and no sign of a mistake.
  const isExpected = shape.isInPaper && !assumptions.isRefuted;
  const measured =
    isExpected && measures ? measuring(stated, shape, assumptions, analysis, guarantees[0]?.ratio ?? 0) : undefined;
  const warning = obstacle && isExpected && noGuaranteeWarning(obstacle, stated, assumptions, measured?.fix);
  const isRepeated = (other: Diagnostic): boolean =>
    other.code === 'no-guarantee' && !!warning && other.span.start === warning.span.start;
  // A sweep of a name is told of the first value that has none.
  if (warning && !(stated.variant && diagnostics.some(isRepeated))) addOnce(diagnostics, warning);

  const distorted = valueLessCost(assumptions.proven(objective), shape, assumptions.proven);
  const summary: ProblemSummary = {
    ...asked,
    algorithm: method.name,
    warm: 'anchor' in method ? { anchor: labelOf(method.anchor), steps: warmSteps(shape.k) } : undefined,
    guarantee: {
      ...describeGuarantee(sense, guarantees, factsOf(problem.objective), assumed, obstacle),
      conditional,
      measuring: warning ? undefined : measured,
      distortedShare: distorted && 1 - Math.exp(-distorted.gamma),
    },
  };
  return { stated, problem, shape, method, summary };
}

/** The slow half of checking a file: its data, its assumptions and its guarantees. */
export function check(analysis: Analysis, { wants = () => true, measures = true }: CheckOptions = {}): CheckedFile {
  const diagnostics = [...analysis.diagnostics];
  const warningsOf = inStage('Preparing the data', () => {
    analysis.validations.forEach(({ span, run }, at, { length }) => {
      enterPart(at / length, (at + 1) / length);
      poll();
      attempt(diagnostics, span, run);
    });
    return gatherWarnings(analysis, diagnostics);
  });
  const assumptions = checkAssumptions(analysis, diagnostics);
  const { isRefuted } = assumptions;
  for (const { value, name } of analysis.scope.values())
    if (value?.type === 'function')
      attempt(diagnostics, name, () => requireSoundShares(value.formula, assumptions.assumed));
  const problems = analysis.problems.filter(wants).flatMap((problem) => {
    poll();
    const checked = attempt(diagnostics, problem.statement.objective, () => {
      // Every k from the number of items on is one problem.
      const { sweep, ground } = problem;
      const isAll = (k: number): boolean => k >= ground.items.ids().count;
      if (sweep?.isOfK && isAll(sweep.value) && sweep.values.find(isAll) !== sweep.value) return undefined;
      return checkProblem(problem, analysis, assumptions, diagnostics, measures, warningsOf(problem));
    });
    return checked ?? [];
  });
  const inputs = analysis.loads.flatMap(({ outline }) =>
    outline?.file ? [{ file: outline.file, stamp: outline.stamp }] : [],
  );
  const shown = problems.map(({ summary }) =>
    isRefuted ? withoutGuarantee(summary, 'an assumption in this file is refuted, so nothing runs.') : summary,
  );
  diagnostics.sort((a, b) => a.span.start - b.span.start);
  const { statements, diagnostics: mistakes } = analysis.tree;
  const names = statements.flatMap((one) => (one.kind === 'problem' && one.name ? one.name.text : []));
  const problemNames = mistakes.length === 0 ? names : undefined;
  return {
    result: { diagnostics, assumptions: assumptions.results, problems: shown, problemNames, inputs },
    assumptions,
    problems: isRefuted ? [] : problems.filter((problem): problem is CheckedProblem => 'method' in problem),
  };
}

export function withoutGuarantee(summary: Omit<ProblemSummary, 'guarantee'>, message: string): ProblemSummary {
  const none = { bounds: [], isOnAverage: false, assumed: [], schedule: [], conditional: [], chain: [] };
  return { ...summary, guarantee: { ...none, sense: summary.sense, failedPremise: { message } } };
}

export function withoutAnswer(
  summary: Omit<ProblemSummary, 'guarantee'>,
  failure: 'infeasible' | 'unknown',
  error: Diagnostic,
): ProblemSummary {
  const why =
    failure === 'infeasible' ? 'no set meets the constraints.' : 'no set was found that meets the constraints.';
  return { ...withoutGuarantee(summary, why), failure, error };
}
