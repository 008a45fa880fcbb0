import { namesOf } from '../answer/names';
import { type Assignment, assignmentOf, servedBy, serviceOf } from '../answer/served';
import { standingOf } from '../answer/standing';
import { usageOf } from '../answer/usage';
import { unlessFault } from '../base/diagnostic';
import { sumOf } from '../engine/matrices/matrix';
import { trueValueOn } from '../engine/objective';
import { withAllowance } from '../engine/rounding';
import { inSetting } from '../model/setting';
import type { Answer } from '../solver/answer';
import { idlePicksOf } from '../solver/idle-picks';
import { instanceOf, type Problem } from '../solver/problem';
import type { CheckedProblem } from './check';
import type { Choice, Outcome } from './results';

/** Turns the solver's answers into results, in the terms of the file. */

export interface Found extends Answer, Pick<Outcome, 'ending' | 'proof' | 'ranOver' | 'highsFailure' | 'offersGreedy'> {
  trialValues?: number[];
  dummies?: number;
  greedy?: Answer;
  alternatives?: Answer[];
}

function choiceOf(
  { stated }: CheckedProblem,
  { selected, values, status }: Answer,
  bound: number,
): Choice & { assignment?: Assignment } {
  const value = values[selected.length];
  const service = serviceOf(stated);
  const assignment = service && assignmentOf(service, selected);
  const served = service && assignment && servedBy(assignment, selected.length, service);
  return {
    selected: selected.map((item) => stated.ground.items.ids().at(item)),
    names: namesOf(stated.ground, selected),
    value,
    optimal: status === 'optimal',
    standing: standingOf(stated, value, Number.isFinite(bound) ? bound : null, served),
    served,
    assignment,
  };
}

function certifiedShare(sense: Problem['sense'], value: number, bound: number, isOptimal: boolean): number | null {
  if (!Number.isFinite(bound)) return null;
  if (sense === 'maximize') return bound > 0 ? value / bound : null;
  return isOptimal ? 1 : bound > 0 && value > 0 ? bound / value : null;
}

function whyFewer({ problem, stated }: CheckedProblem, { selected, dummies = 0 }: Found): Outcome['whyFewer'] {
  const { region } = instanceOf(problem);
  if (selected.length >= region.k || (region.k === region.n && !stated.k)) return undefined;
  if (dummies > 0) return 'dummies';
  const selection = region.start();
  for (const item of selected) if (selection.isOpen(item)) selection.add(item);
  return region.candidates().some((item) => selection.fits(item)) ? 'no-gain' : 'no-room';
}

export function outcomeOf(
  checked: CheckedProblem,
  found: Found,
  began: number,
): { outcome: Outcome; trialValues: number[]; assignment?: Assignment } {
  const { stated, problem } = checked;
  const { sense, itemCount: n } = problem;
  const { selected, values, bound, dummies = 0, ending, proof, ranOver, highsFailure, offersGreedy } = found;
  const { assignment, ...choice } = choiceOf(checked, found, bound);
  const other = (answer: Answer, ownBound: number): Choice =>
    ({ ...choiceOf(checked, answer, ownBound), assignment: undefined }) as Choice;
  const { value, optimal } = choice;
  // An oracle's running value can differ from the plain formula's in its last digit.
  const trialValues = (found.trialValues?.length ? found.trialValues : [value]).map((one) =>
    withAllowance(one) > value ? value : one,
  );
  const known = Number.isFinite(bound) ? bound : null;
  const min = trialValues.reduce((least, one) => Math.min(least, one));
  const { included } = instanceOf(problem).region;
  const parts = stated.parts();
  const isWhole = parts.length === 1 && parts[0].formula === stated.objective.formula;
  const outcome: Outcome = {
    ...choice,
    sense,
    seed: stated.seed,
    included: included.length,
    gains: selected.map((_, step) => values[step + 1] - values[step]),
    values,
    parts: parts.map(({ expression, formula }) => ({
      expression,
      value: isWhole
        ? value
        : (unlessFault(() => trueValueOn(inSetting(formula, n, { included }), n, selected)) ?? Number.NaN),
    })),
    dummies,
    idle: idlePicksOf(problem, found).map((item) => stated.ground.items.ids().at(item)),
    whyFewer: whyFewer(checked, found),
    trials: {
      count: trialValues.length,
      mean: min === value ? value : sumOf(trialValues) / trialValues.length,
      min,
      max: value,
    },
    upperBound: sense === 'maximize' ? known : null,
    lowerBound: sense === 'minimize' ? known : null,
    certified: certifiedShare(sense, value, bound, optimal),
    ending,
    proof,
    ranOver,
    highsFailure,
    greedy: found.greedy && other(found.greedy, sense === 'maximize' ? Math.min(bound, found.greedy.bound) : bound),
    offersGreedy,
    alternatives: found.alternatives?.map((answer) => other(answer, answer.bound)),
    ...usageOf(stated.constraints(), selected),
    seconds: (performance.now() - began) / 1000,
  };
  return { outcome, trialValues, assignment };
}
