/** "Run greedy" on the entries of one problem. */

import { unlessFault } from '../base/diagnostic';
import { workDone } from '../base/work';
import { givenIn } from '../engine/objective';
import { withAllowance } from '../engine/rounding';
import type { Answer } from '../solver/answer';
import { runNested } from '../solver/nested';
import { instanceOf, type Problem } from '../solver/problem';
import type { GreedyAnswer } from '../solver/run';
import { runGreedy } from '../solver/run';
import type { Method } from '../theory/method';
import { isRandom, isSameMethod } from '../theory/method';
import type { CheckedAssumptions } from './assumptions';
import type { CheckedProblem } from './check';
import type { Ran } from './run-options';

/** About half a second. */
const MOST_WORK_FOR_PLAIN_GREEDY = 200_000_000;

/** It is asked for a larger k first, whose picks and bound may then serve the smaller ones. */
export class GreedyRuns {
  private last: (Answer & { leastSize: number }) | undefined;
  private readonly nested = new Map<string, Map<Problem, GreedyAnswer>>();

  constructor(
    private readonly entries: CheckedProblem[],
    private readonly assumptions: CheckedAssumptions,
  ) {}

  run(checked: CheckedProblem): Ran {
    const found = this.withPlainGreedy(checked);
    const { last } = this;
    const { problem, stated } = checked;
    const leastSize = instanceOf(problem).region.leastSize();
    // Where k is only the most, a bound for a larger k holds too.
    if (stated.sweep?.isOfK && last && found.status === 'feasible' && last.leastSize <= leastSize) {
      const [tighter, looser] = problem.sense === 'maximize' ? [Math.min, Math.max] : [Math.max, Math.min];
      found.bound = looser(found.values.at(-1) as number, tighter(found.bound, last.bound));
    }
    if (found.values.length > 0) this.last = { ...found, leastSize };
    return found;
  }

  /** RandomizedGreedy trades value for its guarantee, so plain greedy is run beside it where that is cheap. */
  private withPlainGreedy(checked: CheckedProblem): Ran {
    const { stated, problem, method, summary } = checked;
    const began = workDone();
    const found = { ...this.answer(checked, method), summary };
    if (!isRandom(method) || found.status !== 'feasible') return found;
    const isCostly = givenIn(problem.objective, problem.itemCount).length > 0;
    if (isCostly || (workDone() - began) / stated.trials > MOST_WORK_FOR_PLAIN_GREEDY)
      return { ...found, offersGreedy: true };
    const greedy = unlessFault(() => this.answer(checked, { name: 'greedy' }));
    const isBetter = (greedy?.values.at(-1) ?? -Infinity) > withAllowance(found.values.at(-1) as number);
    return isBetter ? { ...found, greedy } : found;
  }

  private answer({ stated: { seed, trials, sweep, k }, problem }: CheckedProblem, method: Method): GreedyAnswer {
    const { proven, assumed } = this.assumptions;
    if (sweep?.isOfK && !this.nested.has(method.name)) {
      const alike = this.entries.filter(
        (entry) =>
          (entry.stated.k?.value ?? 0) <= (k?.value ?? 0) &&
          (isRandom(entry.method) || isSameMethod(entry.method, method)),
      );
      this.nested.set(
        method.name,
        runNested(
          alike.map((entry) => entry.problem),
          method,
          { proven, assumed },
        ),
      );
    }
    return this.nested.get(method.name)?.get(problem) ?? runGreedy(problem, { seed, trials, method, proven, assumed });
  }
}
