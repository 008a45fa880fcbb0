/** Why this one, and why not that one: the best answer with the opposite decision on an item. */

import { namesOf } from '../answer/names';
import { count, shortened } from '../base/wording';
import type { AssignedSet } from '../engine/transport/allocation';
import type { Answer } from '../solver/answer';
import { type Conflict, plainConflict } from '../solver/conflict';
import { instanceOf, type Problem } from '../solver/problem';
import { withDecision } from '../solver/reversal';
import type { CheckedProblem } from './check';
import { clashOf } from './infeasible';
import type { Reversed } from './outcome';
import type { Why } from './results';
import { type FileRun, narrowedConflict, solveInTime, unlessCancelled } from './run-options';

const NO_ANSWER: Answer = { status: 'infeasible', selected: [], values: [], bound: Number.NaN };

function clashWithout({ stated }: CheckedProblem, problem: Problem, conflict: Conflict, id: string): Why['clash'] {
  // The reversed problem has the same constraints in the same order, and then the decision.
  const all = problem.constraints.map((constraint, at) => ({
    ...(stated.constraints()[at] ?? { text: id, span: stated.statement, isImplied: true }),
    constraint,
  }));
  const decision = problem.constraints.at(-1);
  const { clashing, detail } = clashOf(conflict, all, stated);
  return {
    texts: [...new Set(clashing.filter(({ constraint }) => constraint !== decision).map(({ text }) => text))],
    detail,
  };
}

/** Each search starts from the answer, and from the sets of the searches before it. A cancel keeps those that are done. */
export function* reversalsOf(checked: CheckedProblem, answer: Answer, options: FileRun): Generator<Reversed> {
  const { stated, problem } = checked;
  const { region } = instanceOf(problem);
  const items = [...new Set([...stated.why(), ...(stated.whyPicks ? answer.selected : [])])].sort((a, b) => a - b);
  const { labels } = namesOf(stated.ground, items);
  const known: AssignedSet[] = [];
  for (const [at, item] of items.entries()) {
    const [id, picked] = [stated.ground.items.ids().at(item), answer.selected.includes(item)];
    options.onSubject?.(
      `${picked ? 'without' : 'with'} ${shortened(id, 30)} (${count(at + 1)} of ${count(items.length)})`,
    );
    const reversed = withDecision(problem, item, !picked);
    const instance = instanceOf(reversed, { proven: options.assumptions.proven });
    const plain = plainConflict(instance);
    const found = plain
      ? NO_ANSWER
      : unlessCancelled(options, () => solveInTime(checked, reversed, options, { known, near: answer.selected }));
    if (!found) return;
    if (found.values.length > 0) known.push(found);
    const conflict = plain ?? (found.status === 'infeasible' ? narrowedConflict(instance, options) : undefined);
    yield {
      id,
      name: labels[at],
      picked,
      answer: found,
      overrides: region.included.includes(item) ? 'include' : region.excluded.includes(item) ? 'exclude' : undefined,
      clash: conflict && clashWithout(checked, reversed, conflict, id),
    };
  }
}
