import { attempt, blame, type Diagnostic } from '../base/diagnostic';
import { memoized } from '../base/lazy';
import { count, figure, plural } from '../base/wording';
import { enterPart, inStage, poll } from '../base/work';
import { stepsOf } from '../engine/algorithms/greedy';
import { type Method, warmSteps } from '../engine/algorithms/method';
import { type Conditions, Constraints } from '../engine/constraints';
import { evaluationOrder, labelOf, type Objective, writtenNodes } from '../engine/objective';
import type { Proven, Task } from '../engine/task';
import type { Analysis } from '../model/analyze';
import type { Problem } from '../model/problem';
import { excerptOf } from '../syntax/words';
import type { Formula } from '../theory/facts';
import { guaranteeFor, type Setting, valueLessCost } from '../theory/guarantee';
import { ratioAt } from '../theory/ratio';
import type { Knowledge } from '../theory/rules';
import { type Beliefs, checkAssumptions } from './assumptions';
import { describeGuarantee, noGuaranteeWarning, reasonAbout } from './guarantees';
import type { FileResult, ProblemSummary, ProblemWarning } from './results';
import { gatherWarnings } from './warnings';

/** A problem whose data is sound, ready to run. */
export interface Checked {
  problem: Problem;
  task: Task;
  setting: Setting;
  method: Method;
  summary: ProblemSummary;
}

export interface CheckedFile {
  result: FileResult;
  beliefs: Beliefs;
  problems: Checked[];
}

export interface CheckOptions {
  /** Which problems to look at. By default, all. */
  wants?: (problem: Problem) => boolean;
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

function settingOf(task: Task, { isRandomized }: Problem): Setting {
  const { conditions, included, room } = task.constraints;
  const { n, k, exclude = [], budget, quota } = conditions;
  return {
    n: n - included.length - exclude.length,
    k: stepsOf(task),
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
    budget && `a budget of ${figure(budget.most, 12)}`,
    quota && `at most ${count(quota.most)} per group`,
  ].filter((phrase): phrase is string => typeof phrase === 'string');

function checkProblem(
  problem: Problem,
  analysis: Analysis,
  beliefs: Beliefs,
  diagnostics: Diagnostic[],
  measures: boolean,
  warnings: ProblemWarning[],
): Checked {
  const { objective, ground, statement, index, name } = problem;
  const universe = ground.items.ids();
  const { conditions } = problem.limits();
  // A term that drops out must still be sound.
  for (const node of writtenNodes(objective.formula)) if (node.kind === 'atom') node.load(universe.count);
  if ((problem.k ?? 0) > universe.count) {
    const message = `k is ${figure(problem.k as number)}, but ${ground.items.name} has only ${plural(universe.count, 'item')}, so that is used.`;
    diagnostics.push({
      severity: 'warning',
      code: 'k-too-large',
      message,
      span: { start: problem.kSpan.start, end: problem.kSpan.end },
    });
  }

  const task: Task = {
    objective: objective.formula,
    universe,
    constraints: new Constraints(conditions),
    proven: provenBy(beliefs.proven),
  };
  for (const node of evaluationOrder(objective.formula)) {
    if (node.kind === 'atom')
      blame(node.origin.span, () => node.load(universe.count).requireRoomFor?.(task.constraints.largestSize()));
  }
  const setting = settingOf(task, problem);
  const { plan, factsOf, assumed } = reasonAbout(problem, beliefs, (known) =>
    guaranteeFor(known(objective.formula), setting),
  );
  const { method, figures, gap, conditional } = plan;
  const warning = gap && !beliefs.isRefuted && noGuaranteeWarning(gap, problem, setting, beliefs, analysis, measures);
  if (
    warning &&
    !diagnostics.some(({ span, message }) => span.start === warning.span.start && message === warning.message)
  )
    diagnostics.push(warning);

  const distorted = valueLessCost(beliefs.proven(objective.formula), setting, beliefs.proven);
  const summary: ProblemSummary = {
    index,
    name,
    objective: excerptOf(analysis.tree.text, statement.objective, 160),
    ground: ground.items.name as string,
    n: universe.count,
    k: conditions.k,
    conditions: describeConditions(conditions),
    algorithm: method.name,
    warm: 'anchor' in method ? { anchor: labelOf(method.anchor), steps: warmSteps(setting.k) } : undefined,
    guarantee: {
      ...describeGuarantee(figures, factsOf(objective.formula), assumed, gap),
      conditional,
      distortedShare: distorted && 1 - Math.exp(-distorted.gamma),
    },
    warnings,
  };
  return { problem, task, setting, method, summary };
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
  const beliefs = checkAssumptions(analysis, diagnostics);
  const { isRefuted } = beliefs;
  const problems = analysis.problems.filter(wants).flatMap((problem) => {
    poll();
    return (
      attempt(diagnostics, problem.statement.objective, () =>
        checkProblem(problem, analysis, beliefs, diagnostics, measures, warningsOf(problem)),
      ) ?? []
    );
  });
  const inputs = analysis.loads.flatMap(({ outline }) =>
    outline?.file ? [{ file: outline.file, stamp: outline.stamp }] : [],
  );
  const shown = problems.map(({ summary }) => (isRefuted ? withoutGuarantee(summary) : summary));
  diagnostics.sort((a, b) => a.span.start - b.span.start);
  return {
    result: { diagnostics, assumptions: beliefs.results, problems: shown, inputs },
    beliefs,
    problems: isRefuted ? [] : problems,
  };
}

function withoutGuarantee(summary: ProblemSummary): ProblemSummary {
  const shortfall = 'an assumption in this file is refuted, so nothing runs.';
  return {
    ...summary,
    guarantee: { figures: [], isOnAverage: false, assumed: [], schedule: [], conditional: [], chain: [], shortfall },
  };
}
