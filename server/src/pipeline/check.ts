import { attempt, blame, type Diagnostic } from '../base/diagnostic';
import { memoized } from '../base/lazy';
import { count, formatNumber, plural } from '../base/wording';
import { enterPart, inStage, poll } from '../base/work';
import { type Conditions, Constraints } from '../engine/constraints';
import { evaluationOrder, type Objective, writtenNodes } from '../engine/objective';
import { labelOf, originOf } from '../library/origins';
import type { Analysis } from '../model/analyze';
import type { ProblemStatement } from '../model/problem';
import { stepsOf } from '../solver/greedy/algorithms';
import type { Instance, Proven } from '../solver/instance';
import { excerptOf } from '../syntax/words';
import type { Formula } from '../theory/facts';
import { type ProblemShape, planFor, valueLessCost } from '../theory/guarantee';
import { type Method, warmSteps } from '../theory/method';
import { ratioAt } from '../theory/ratio';
import type { Knowledge } from '../theory/rules';
import { type CheckedAssumptions, checkAssumptions } from './assumptions';
import { describeGuarantee, noGuaranteeWarning, reasonAbout } from './guarantees';
import type { FileResult, ProblemSummary, ProblemWarning } from './results';
import { gatherWarnings } from './warnings';

/** A problem whose data is sound, ready to run. */
export interface CheckedProblem {
  problem: ProblemStatement;
  instance: Instance;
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

function provenBy(factsOf: Knowledge): (node: Objective) => Proven {
  return memoized((node) => {
    const {
      nonnegative = false,
      monotone = false,
      submodular = false,
      modular = false,
      isSize = false,
      ratios,
    } = factsOf(node as Formula);
    const ratio =
      monotone && ratios.length > 0 ? (a: number, b: number): number => ratioAt(ratios[0], a, b) : undefined;
    return { nonnegative, monotone, submodular, modular, isSize, ratio };
  });
}

function shapeOf(instance: Instance, { isRandomized }: ProblemStatement): ProblemShape {
  const { conditions, included, room } = instance.constraints;
  const { n, k, exclude = [], budget, quota } = conditions;
  return {
    n: n - included.length - exclude.length,
    k: stepsOf(instance),
    isRandomized,
    hasIncluded: included.length > 0,
    isDecided: room === 0,
    hasQuota: quota !== undefined,
    hasBudget: budget !== undefined,
    canKBind: budget !== undefined && new Constraints({ ...conditions, k: n }).largestSize() > k,
  };
}

const describeConditions = ({ include = [], exclude = [], budget, quota }: Conditions): string[] =>
  [
    include.length > 0 && `${count(include.length)} included`,
    exclude.length > 0 && `${count(exclude.length)} excluded`,
    budget && `a budget of ${formatNumber(budget.most, 12)}`,
    quota && `at most ${count(quota.most)} per group`,
  ].filter((phrase): phrase is string => typeof phrase === 'string');

function checkProblem(
  problem: ProblemStatement,
  analysis: Analysis,
  assumptions: CheckedAssumptions,
  diagnostics: Diagnostic[],
  measures: boolean,
  warnings: ProblemWarning[],
): CheckedProblem {
  const { objective, ground, statement, index, name } = problem;
  const universe = ground.items.ids();
  const { conditions } = problem.limits();
  // A term that drops out must still be sound.
  for (const node of writtenNodes(objective.formula)) if (node.kind === 'atom') node.load(universe.count);
  if ((problem.k ?? 0) > universe.count) {
    const message = `k is ${formatNumber(problem.k as number)}, but ${ground.items.name} has only ${plural(universe.count, 'item')}, so that is used.`;
    diagnostics.push({
      severity: 'warning',
      code: 'k-too-large',
      message,
      span: { start: problem.kSpan.start, end: problem.kSpan.end },
    });
  }

  const instance: Instance = {
    objective: objective.formula,
    n: universe.count,
    constraints: new Constraints(conditions),
    proven: provenBy(assumptions.proven),
  };
  for (const node of evaluationOrder(objective.formula)) {
    if (node.kind === 'atom')
      blame(originOf(node)?.span ?? statement.objective, () =>
        node.load(universe.count).requireRoomFor?.(instance.constraints.largestSize()),
      );
  }
  const shape = shapeOf(instance, problem);
  const { plan, factsOf, assumed } = reasonAbout(problem, assumptions, (known) =>
    planFor(known(objective.formula), shape),
  );
  const { method, guarantees, obstacle, conditional } = plan;
  const warning =
    obstacle && !assumptions.isRefuted && noGuaranteeWarning(obstacle, problem, shape, assumptions, analysis, measures);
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
    n: universe.count,
    k: conditions.k,
    conditions: describeConditions(conditions),
    algorithm: method.name,
    warm: 'anchor' in method ? { anchor: labelOf(method.anchor), steps: warmSteps(shape.k) } : undefined,
    guarantee: {
      ...describeGuarantee(guarantees, factsOf(objective.formula), assumed, obstacle),
      conditional,
      distortedShare: distorted && 1 - Math.exp(-distorted.gamma),
    },
    warnings,
  };
  return { problem, instance, shape, method, summary };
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
