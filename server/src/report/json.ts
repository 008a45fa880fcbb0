import { fullMessage } from '../base/diagnostic';
import { Lines } from '../base/lines';
import type { FileResult, GuaranteeResult, ProblemResult } from '../pipeline/results';
import { CONTROLS } from './controls';
import type { Guarantee, Problem, Result } from './result';

export interface NamedResult {
  file: string;
  text: string;
  result: FileResult;
}

function guaranteeJson({ bounds, assumed }: GuaranteeResult): Guarantee {
  const [best] = bounds;
  return {
    ratio: best?.ratio ?? null,
    basis: !best ? 'none' : assumed.length > 0 ? 'assumed' : 'proven',
    theorem: best?.theorem ?? null,
    bounds: Object.fromEntries(bounds.map(({ theorem, ratio }) => [theorem, ratio])),
  };
}

function problemJson(
  { name, sense, n, k, algorithm, guarantee, failure, outcome }: ProblemResult,
  file: string,
): Problem {
  const summary = { name: name ?? null, file, sense, n, k, algorithm, guarantee: guaranteeJson(guarantee) };
  const unknown = { value: null, upperBound: null, lowerBound: null, certified: null };
  if (failure) return { ...summary, status: failure, selected: [], gains: [], ...unknown, optimal: false };
  if (!outcome) return summary;
  const { seed, selected, gains, value, dummies, trials, upperBound, lowerBound, certified, optimal, ending } = outcome;
  const { money, groupings, constraints, proof, ranOver, highsFailure, parts, served, greedy, alternatives } = outcome;
  return {
    ...summary,
    status: optimal ? 'optimal' : 'feasible',
    seed,
    selected,
    gains,
    value,
    dummies,
    trials,
    upperBound,
    lowerBound,
    certified,
    optimal,
    ending,
    proof,
    ranOver,
    highsFailure,
    parts,
    constraints: constraints.map(({ unit: _, ...measured }) => measured),
    served: served && {
      meanDistance: served.meanDistance,
      maxDistance: served.maxDistance,
      share: served.share,
      loads: served.loads,
    },
    greedy: greedy && { selected: greedy.selected, value: greedy.value },
    alternatives: alternatives?.map((other) => ({
      selected: other.selected,
      value: other.value,
      optimal: other.optimal,
    })),
    spent: money?.spent,
    groups: groupings[0] && Object.fromEntries(groupings[0].map(({ name: group, picks }) => [group, picks])),
  };
}

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

/** Scripts and programs rely on this: fields may be added, and none may change or go. */
export function resultJson(files: NamedResult[]): Result {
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
      result.assumptions.map(({ start: _, ...assumption }) => ({ ...assumption, file })),
    ),
    problems: files.flatMap(({ file, result }) => result.problems.map((problem) => problemJson(problem, file))),
  };
}

export const toJson = (files: NamedResult[]): string =>
  `${JSON.stringify(resultJson(files), null, 2).replace(CONTROLS, escaped)}\n`;
