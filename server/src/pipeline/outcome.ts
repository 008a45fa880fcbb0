import { evaluate } from '../answer/evaluate';
import { sumOf } from '../engine/matrices/matrix';
import { withAllowance, zeroIfCancelled } from '../engine/rounding';
import type { Answer } from '../solver/answer';
import { idlePicksOf } from '../solver/idle-picks';
import { instanceOf, type Problem } from '../solver/problem';
import { blurredProof } from './blur';
import type { CheckedProblem } from './check';
import type { Choice, Outcome, Why } from './results';

/** Turns the solver's answers into results, in the terms of the file. */

export interface Found extends Answer, Pick<Outcome, 'ending' | 'proof' | 'ranOver' | 'highsFailure' | 'offersGreedy'> {
  trialValues?: number[];
  dummies?: number;
  greedy?: Answer;
  alternatives?: Answer[];
  reversals?: Reversed[];
}

export interface Reversed extends Omit<Why, 'other' | 'loss' | 'status'> {
  answer: Answer;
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

export function outcomeOf(checked: CheckedProblem, found: Found, began: number, wantsAssignments: boolean): Outcome {
  const { stated, problem } = checked;
  const { sense } = problem;
  const { selected, values, dummies = 0, ranOver, highsFailure, offersGreedy } = found;
  const choiceOf = (
    answer: Answer,
    bound = answer.bound,
    isAssigned = wantsAssignments,
  ): Choice & { bound: number } => {
    const { owners, status } = answer;
    const own = evaluate(stated, answer.selected, {
      value: answer.values.at(-1),
      bound,
      owners,
      wantsAssignments: isAssigned,
    });
    const blurred = blurredProof(checked, answer, own);
    return { ...own, bound, optimal: status === 'optimal' && !blurred, ...blurred };
  };
  const { bound, ...choice } = choiceOf(found);
  const { value, optimal } = choice;
  const { ending, proof }: Partial<Found> = found.proof && !optimal ? { ending: 'settled' } : found;
  // An oracle's running value can differ from the plain formula's in its last digit.
  const trialValues = (found.trialValues?.length ? found.trialValues : [value]).map((one) =>
    withAllowance(one) > value ? value : one,
  );
  const recalls = stated.written.values().flatMap((one) => (one.type === 'matrix' ? (one.recall?.() ?? []) : []));
  const known = Number.isFinite(bound) ? bound : null;
  const min = trialValues.reduce((least, one) => Math.min(least, one));
  return {
    ...choice,
    sense,
    seed: stated.seed,
    included: instanceOf(problem).region.included.length,
    gains: selected.map((_, step) => values[step + 1] - values[step]),
    values,
    dummies,
    idle: idlePicksOf(problem, found).map((item) => stated.ground.items.ids().at(item)),
    whyFewer: whyFewer(checked, found),
    trials: {
      count: trialValues.length,
      mean: min === value ? value : sumOf(trialValues) / trialValues.length,
      min,
      max: value,
      values: trialValues,
    },
    upperBound: sense === 'maximize' ? known : null,
    lowerBound: sense === 'minimize' ? known : null,
    certified: certifiedShare(sense, value, bound, optimal),
    ending,
    proof,
    ranOver,
    highsFailure,
    greedy: found.greedy && choiceOf(found.greedy, sense === 'maximize' ? Math.min(bound, found.greedy.bound) : bound),
    offersGreedy,
    alternatives: found.alternatives?.map((answer) => choiceOf(answer)),
    why: found.reversals?.map(({ answer, ...asked }): Why => {
      const other = answer.values.length > 0 ? choiceOf(answer, answer.bound, false) : undefined;
      const loss = other ? (sense === 'maximize' ? value - other.value : other.value - value) : null;
      const status = other?.standing.isBlurred ? 'feasible' : answer.status;
      return { ...asked, status, other, loss: loss && zeroIfCancelled(loss, 1000 * Math.abs(value)) };
    }),
    owners: found.owners,
    recall: recalls.length > 0 ? Math.min(...recalls) : undefined,
    seconds: (performance.now() - began) / 1000,
  };
}
