/** Solve on one problem: its answer, its alternatives, and the searches for why. */

import { count } from '../base/wording';
import { withAllowance } from '../engine/rounding';
import type { AssignedSet } from '../engine/transport/allocation';
import { alternativesTo } from '../solver/alternatives';
import type { Answer } from '../solver/answer';
import { answerOf } from '../solver/answer';
import { instanceOf, type Problem } from '../solver/problem';
import type { Solution } from '../solver/solve';
import { startsFor } from '../theory/guarantee';
import type { Method } from '../theory/method';
import { isSameMethod } from '../theory/method';
import { SOLVE_HINT } from '../theory/outside-paper';
import type { CheckedProblem } from './check';
import { describeGuarantee, reasonAbout } from './guarantees';
import type { Found, Reversed } from './outcome';
import type { Answered, FileRun, Ran } from './run-options';
import { solveInTime, unlessCancelled } from './run-options';
import { reversalsOf } from './why';

const worthOf = ({ sense }: Problem, { values }: Answer): number =>
  (sense === 'maximize' ? 1 : -1) * (values.at(-1) as number);

/** An unproven answer may be beaten by a search for something else. That set takes its place, and the rest is done again. */
function withOthers(
  solution: Solution,
  checked: CheckedProblem,
  options: FileRun,
): Solution & Pick<Found, 'alternatives' | 'reversals'> {
  const { problem, stated } = checked;
  const { proven } = options.assumptions;
  if (solution.values.length === 0) return solution;
  const beats = (answer: Answer): boolean => worthOf(problem, answer) > withAllowance(worthOf(problem, solution));
  const replacedBy = ({ selected, values, owners }: Answer): ReturnType<typeof withOthers> => {
    const bound = (problem.sense === 'maximize' ? Math.max : Math.min)(solution.bound, values.at(-1) as number);
    return withOthers({ ...solution, selected, values, owners, bound }, checked, options);
  };
  const alternatives: Answer[] = [];
  const solveNarrowed = (narrowed: Problem): Answer | undefined => {
    options.onSubject?.(`alternative ${count(alternatives.length + 1)} of ${count(stated.alternatives)}`);
    return unlessCancelled(options, () => solveInTime(checked, narrowed, options));
  };
  for (const answer of stated.alternatives > 0
    ? alternativesTo(solution.selected, problem, stated.differBy, { proven }, solveNarrowed)
    : []) {
    if (solution.status !== 'optimal' && beats(answer)) return replacedBy(answer);
    if (alternatives.push(answer) === stated.alternatives) break;
  }
  const reversals: Reversed[] = [];
  for (const reversed of reversalsOf(checked, solution, options)) {
    if (!reversed.overrides && beats(reversed.answer)) return replacedBy(reversed.answer);
    reversals.push(reversed);
  }
  const asksWhy = stated.whyPicks || stated.why().length > 0;
  return {
    ...solution,
    alternatives: stated.alternatives > 0 ? alternatives : undefined,
    reversals: asksWhy ? reversals : undefined,
  };
}

function solutionOf({ stated, problem }: CheckedProblem, answered: Answered, completed: Method[]): Solution {
  const selected = answered.selected.map((id) => stated.ground.items.ids().indexOf(id));
  const { values } = answerOf(problem, { ...answered, selected, upperBound: () => 0, proves: () => false });
  return { ...answered, selected, values, ranOver: false, completed };
}

export function solveProblem(checked: CheckedProblem, options: FileRun, known: AssignedSet[]): Ran {
  const { stated, problem, shape, method, summary } = checked;
  const { assumptions, answered } = options;
  const { objective } = instanceOf(problem);
  const { plan, factsOf, assumed } = reasonAbout(stated, assumptions, (facts) =>
    startsFor(facts(objective), shape, facts),
  );
  // What Run greedy runs comes first, so that Solve never returns less.
  const first = plan.methods.find((other) => isSameMethod(other, method)) ?? method;
  const starts = [first, ...plan.methods.filter((other) => other !== first)];
  const best = answered
    ? solutionOf(checked, answered, starts)
    : solveInTime(checked, problem, options, { starts, trials: stated.trials, known });
  const solution = withOthers(best, checked, options);
  const guarantees = plan.guarantees.filter(({ method }) =>
    solution.completed.some((one) => isSameMethod(one, method)),
  );
  const premise = summary.guarantee.failedPremise;
  const failedPremise =
    plan.guarantees.length > 0
      ? { message: 'Solve was stopped before its greedy starts had ended.', hint: 'Give it more time.' }
      : premise?.hint === SOLVE_HINT
        ? { message: premise.message }
        : premise;
  const guarantee = {
    ...describeGuarantee(problem.sense, guarantees, factsOf(problem.objective), assumed),
    failedPremise: guarantees.length > 0 ? undefined : failedPremise,
  };
  return { ...solution, summary: { ...summary, algorithm: 'solve', warm: undefined, guarantee } };
}
