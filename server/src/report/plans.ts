/** The sets that a report can show on the map, and export. */

import type { Evaluation } from '../answer/evaluate';
import type { Outcome, ProblemResult } from '../pipeline/results';

export type Finished = ProblemResult & { outcome: Outcome; details: NonNullable<ProblemResult['details']> };

export const isFinished = (problem: ProblemResult): problem is Finished => Boolean(problem.outcome && problem.details);

export interface Plan {
  title: string;
  set: Evaluation;
  /** Its picks' rows of the user's table. */
  rows: string[][];
}

/** The answer comes first. */
export function plansOf({ outcome, details }: Finished): Plan[] {
  const { greedy, alternatives = [], baseline } = outcome;
  const other = (title: string, set: Evaluation): Plan => ({
    title,
    set,
    rows: set.selected.map((id) => details.otherRows.get(id) as string[]),
  });
  return [
    { title: 'This answer', set: outcome, rows: details.rows },
    ...(greedy ? [other('Plain greedy', greedy)] : []),
    ...alternatives.map((set, at) => other(`Alternative ${at + 1}`, set)),
    ...(baseline && baseline.selected.length > 0 ? [other('Today', baseline)] : []),
  ];
}

/** The entry with this plan in the place of its answer, as far as an export of rows looks. */
export function asAnswer(entry: Finished, plan: number): Finished {
  const { set, rows } = plansOf(entry)[plan];
  return {
    ...entry,
    outcome: { ...entry.outcome, selected: set.selected, targets: set.targets },
    details: { ...entry.details, rows },
  };
}
