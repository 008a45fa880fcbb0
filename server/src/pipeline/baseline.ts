import { changeOf } from '../answer/change';
import { evaluate } from '../answer/evaluate';
import type { AssignedSet } from '../engine/transport/allocation';
import { pinned } from '../engine/transport/pinned';
import type { Answer } from '../solver/answer';
import { instanceOf, wholeTransportOf } from '../solver/problem';
import { assigning, costOfOwners, firstOwners } from '../solver/whole';
import type { CheckedProblem } from './check';
import type { Baseline } from './results';
import { type FileRun, solveInTime, unlessCancelled } from './run-options';

/** Today's plan. Where targets go whole, it has the status of the search for its assignment. */
export type Today = AssignedSet & Partial<Pick<Answer, 'status'>>;

export function todayOf(checked: CheckedProblem, options: FileRun): Today | undefined {
  const selected = checked.stated.baseline();
  const transport = wholeTransportOf(instanceOf(checked.problem));
  if (!selected || !transport) return selected && { selected };
  if (transport.divisionOf(selected).shortfall > 0) return { selected, status: 'infeasible' };
  const solving = (): Answer => solveInTime(checked, assigning(transport, selected), options);
  const solved = options.mode === 'solve' ? unlessCancelled(options, solving) : undefined;
  const owners = solved ? solved.owners : firstOwners(transport, selected);
  return { selected, owners, status: solved?.status ?? (owners ? 'feasible' : 'unknown') };
}

export function baselineOf(
  { stated, problem }: CheckedProblem,
  today: Today,
  answer: AssignedSet,
  wantsAssignments: boolean,
): Baseline {
  const { selected, owners, status } = today;
  const transport = wholeTransportOf(instanceOf(problem));
  const cost = transport && owners && costOfOwners(transport, selected, owners);
  const missed = stated.constraints().flatMap((one) => {
    if (!one.constraint.isMetBy(selected)) return { ...one, isSure: true };
    const assigned = transport && one.constraint.restated?.((formula) => pinned(formula, problem.itemCount, cost ?? 0));
    const isMet = !assigned || assigned === one.constraint || (cost !== undefined && assigned.isMetBy(selected));
    // A better assignment might yet meet it.
    return isMet ? [] : { ...one, isSure: status === 'optimal' || status === 'infeasible' };
  });
  const evaluation = evaluate(stated, selected, { owners, wantsAssignments });
  const sure = missed.filter(({ isSure }) => isSure);
  const isOut = sure.length > 0 || (Number.isNaN(evaluation.value) && status !== 'unknown');
  const written = sure.filter(({ isImplied }) => !isImplied).sort((a, b) => a.span.start - b.span.start);
  return {
    ...evaluation,
    ...changeOf(stated, today, answer),
    feasible: isOut ? false : missed.length > 0 || status === 'unknown' ? null : true,
    broken: [...new Set(written.map(({ option, text }) => option ?? text))],
    status,
  };
}
