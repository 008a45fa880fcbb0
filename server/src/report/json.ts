import type { Evaluation } from '../answer/evaluate';
import { fullMessage } from '../base/diagnostic';
import { Lines } from '../base/lines';
import type { FileResult, GuaranteeResult, ProblemResult } from '../pipeline/results';
import { assignmentRows } from './assignments';
import { CONTROLS } from './controls';
import { headlineOf, recallSentences, whyNoAnswer } from './headline';
import type { Figures, Guarantee, Problem, Result } from './result';
import { todaySentences, whySentence } from './today';

export interface NamedResult {
  file: string;
  text: string;
  result: FileResult;
}

function guaranteeJson({ bounds, assumed, gammas }: GuaranteeResult): Guarantee {
  const [best] = bounds;
  return {
    ratio: best?.ratio ?? null,
    basis: !best ? 'none' : assumed.length > 0 ? 'assumed' : 'proven',
    theorem: best?.theorem ?? null,
    bounds: Object.fromEntries(bounds.map(({ theorem, ratio }) => [theorem, ratio])),
    gammas: gammas ?? null,
  };
}

function figuresJson(set: Evaluation, listsAssignments: boolean): Figures {
  const { constraints, served, shown } = set;
  return {
    shown: shown.length > 0 ? shown.map(({ expression, value }) => ({ expression, value })) : undefined,
    constraints: constraints.map(({ expression, value, target }) => ({ expression, value, target })),
    served: served && {
      meanDistance: served.meanDistance,
      maxDistance: served.maxDistance,
      share: served.share,
      loads: served.loads,
      used: served.fullness?.used,
    },
    assignments: listsAssignments ? assignmentRows(set) : undefined,
  };
}

function problemJson(problem: ProblemResult, file: string, listsAssignments: boolean): Problem {
  const { name, sense, n, k, algorithm, guarantee, failure, outcome } = problem;
  const sweep = problem.sweep && { name: problem.sweep.name, value: problem.sweep.value };
  const summary = { name: name ?? null, file, sense, n, k, sweep, algorithm, guarantee: guaranteeJson(guarantee) };
  const unknown = { value: null, upperBound: null, lowerBound: null, certified: null };
  if (failure)
    return {
      ...summary,
      status: failure,
      headline: whyNoAnswer(problem),
      selected: [],
      gains: [],
      ...unknown,
      optimal: false,
    };
  if (!outcome) return summary;
  const { seed, selected, gains, value, dummies, trials, upperBound, lowerBound, certified, optimal, ending } = outcome;
  const { money, groupings, proof, ranOver, highsFailure, parts, greedy, alternatives, baseline, why } = outcome;
  const otherJson = (other: Evaluation): NonNullable<Problem['greedy']> => ({
    selected: other.selected,
    value: other.value,
    ...figuresJson(other, listsAssignments),
  });
  return {
    ...summary,
    status: optimal ? 'optimal' : 'feasible',
    headline: [...todaySentences(outcome), headlineOf(problem, outcome), ...recallSentences([outcome])].join(' '),
    seed,
    selected,
    gains,
    value,
    dummies,
    trials,
    recall: outcome.recall,
    upperBound,
    lowerBound,
    certified,
    optimal,
    ending,
    proof,
    ranOver,
    highsFailure,
    parts,
    ...figuresJson(outcome, listsAssignments),
    greedy: greedy && otherJson(greedy),
    alternatives: alternatives?.map((other) => ({ ...otherJson(other), optimal: other.optimal })),
    baseline: baseline && {
      ...otherJson(baseline),
      shown: figuresJson(baseline, false).shown ?? [],
      feasible: baseline.feasible,
      broken: baseline.broken,
      added: baseline.added,
      dropped: baseline.dropped,
      status: baseline.status,
    },
    why: why?.map((one) => ({
      id: one.id,
      picked: one.picked,
      status: one.status,
      value: one.other?.value ?? null,
      selected: one.other?.selected ?? [],
      loss: one.loss,
      headline: whySentence(outcome, one),
    })),
    spent: money?.spent,
    groups: groupings[0] && Object.fromEntries(groupings[0].map(({ name: group, picks }) => [group, picks])),
  };
}

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Scripts and programs rely on this: fields may be added, and none may change or go. */
export function resultJson(files: NamedResult[], listsAssignments = false): Result {
  return {
    diagnostics: files.flatMap(({ file, text, result }) => {
      const lines = new Lines(text);
      return result.diagnostics.map((one) => ({
        severity: one.severity,
        code: one.code,
        message: fullMessage(one),
        file,
        ...lines.place(one.span.start),
      }));
    }),
    assumptions: files.flatMap(({ file, result }) =>
      result.assumptions.map(({ start: _, table: __, ...assumption }) => ({ ...assumption, file })),
    ),
    problems: files.flatMap(({ file, result }) =>
      result.problems.map((problem) => problemJson(problem, file, listsAssignments)),
    ),
  };
}

export const toJson = (files: NamedResult[]): string =>
  `${JSON.stringify(resultJson(files), null, 2).replace(CONTROLS, escaped)}\n`;
