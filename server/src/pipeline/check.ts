import { attempt, blame, type Diagnostic } from '../base/diagnostic';
import { formatNumber, plural } from '../base/wording';
import { enterPart, inStage, poll } from '../base/work';
import { evaluationOrder, writtenNodes } from '../engine/objective';
import { labelOf, originOf } from '../library/origins';
import type { Analysis } from '../model/analyze';
import type { ProblemStatement } from '../model/problem';
import { instanceOf, type Problem, shapeOf } from '../solver/problem';
import { excerptOf } from '../syntax/words';
import { type ProblemShape, planFor, valueLessCost } from '../theory/guarantee';
import { type Method, warmSteps } from '../theory/method';
import { type CheckedAssumptions, checkAssumptions } from './assumptions';
import { describeGuarantee, noGuaranteeWarning, reasonAbout } from './guarantees';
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

function checkProblem(
  stated: ProblemStatement,
  analysis: Analysis,
  assumptions: CheckedAssumptions,
  diagnostics: Diagnostic[],
  measures: boolean,
  warnings: ProblemWarning[],
): CheckedProblem {
  const { objective, ground, statement, index, name } = stated;
  const n = ground.items.ids().count;
  const constraints = stated.constraints();
  // A term that drops out must still be sound.
  for (const node of writtenNodes(objective.formula)) if (node.kind === 'atom') node.load(n);
  if ((stated.k ?? 0) > n) {
    const message = `k is ${formatNumber(stated.k as number)}, but ${ground.items.name} has only ${plural(n, 'item')}, so that is used.`;
    diagnostics.push({
      severity: 'warning',
      code: 'k-too-large',
      message,
      span: { start: stated.kSpan.start, end: stated.kSpan.end },
    });
  }

  const problem: Problem = {
    sense: 'maximize',
    itemCount: n,
    objective: objective.formula,
    constraints: constraints.map(({ constraint }) => constraint),
  };
  const instance = instanceOf(problem);
  for (const node of evaluationOrder(objective.formula)) {
    if (node.kind === 'atom')
      blame(originOf(node)?.span ?? statement.objective, () =>
        node.load(n).requireRoomFor?.(instance.region.largestSize()),
      );
  }
  const shape = shapeOf(instance, stated.isRandomized);
  const { plan, factsOf, assumed } = reasonAbout(stated, assumptions, (known) =>
    planFor(known(objective.formula), shape),
  );
  const { method, guarantees, obstacle, conditional } = plan;
  const warning =
    obstacle && !assumptions.isRefuted && noGuaranteeWarning(obstacle, stated, shape, assumptions, analysis, measures);
  if (
    warning &&
    !diagnostics.some(({ span, message }) => span.start === warning.span.start && message === warning.message)
  )
    diagnostics.push(warning);

  const distorted = valueLessCost(assumptions.proven(objective.formula), shape, assumptions.proven);
  const summary: ProblemSummary = {
    index,
    name,
    objective: excerptOf(analysis.tree.text, statement.objective, 160),
    ground: ground.items.name as string,
    n: n,
    k: instance.region.k,
    conditions: constraints.flatMap(({ phrase }) => phrase ?? []),
    algorithm: method.name,
    warm: 'anchor' in method ? { anchor: labelOf(method.anchor), steps: warmSteps(shape.k) } : undefined,
    guarantee: {
      ...describeGuarantee(guarantees, factsOf(objective.formula), assumed, obstacle),
      conditional,
      distortedShare: distorted && 1 - Math.exp(-distorted.gamma),
    },
    warnings,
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
  const problems = analysis.problems.filter(wants).flatMap((problem) => {
    poll();
    return (
      attempt(diagnostics, problem.statement.objective, () =>
        checkProblem(problem, analysis, assumptions, diagnostics, measures, warningsOf(problem)),
      ) ?? []
    );
  });
  const inputs = analysis.loads.flatMap(({ outline }) =>
    outline?.file ? [{ file: outline.file, stamp: outline.stamp }] : [],
  );
  const shown = problems.map(({ summary }) => (isRefuted ? withoutGuarantee(summary) : summary));
  diagnostics.sort((a, b) => a.span.start - b.span.start);
  return {
    result: { diagnostics, assumptions: assumptions.results, problems: shown, inputs },
    assumptions,
    problems: isRefuted ? [] : problems,
  };
}

function withoutGuarantee(summary: ProblemSummary): ProblemSummary {
  const failedPremise = 'an assumption in this file is refuted, so nothing runs.';
  return {
    ...summary,
    guarantee: { bounds: [], isOnAverage: false, assumed: [], schedule: [], conditional: [], chain: [], failedPremise },
  };
}
