import { unlessFault } from '../base/diagnostic';
import { countWork, until, workDone } from '../base/work';
import { givenIn, trueValueOn } from '../engine/objective';
import { ROUNDING } from '../engine/rounding';
import type { Answer } from './answer';
import { instanceOf, type Problem } from './problem';

/** About a twentieth of a second. Each pick that is tried costs a valuing of the whole set. */
const MOST_WORK = 20_000_000;

/** Picks that can be dropped together with no loss and no constraint broken. In a large problem it may miss some. */
export function idlePicksOf(problem: Problem, { selected, values }: Answer): number[] {
  const { objective, n, region } = instanceOf(problem);
  if (selected.length <= region.leastSize() || givenIn(objective, n).length > 0) return [];
  const worth = (problem.sense === 'maximize' ? 1 : -1) * values[selected.length];
  const idle = new Set<number>();
  const tryWithout = (items: number[]): void => {
    const rest = selected.filter((item) => !idle.has(item) && !items.includes(item));
    countWork(n + 100 * rest.length);
    const value = region.contains(rest) ? unlessFault(() => trueValueOn(objective, n, rest)) : undefined;
    if (value !== undefined && value >= worth - ROUNDING * Math.abs(worth)) for (const item of items) idle.add(item);
  };
  const included = new Set(region.included);
  const free = selected.filter((item) => !included.has(item)).sort((a, b) => b - a);
  const began = workDone();
  const outcome = until(
    () => workDone() - began > MOST_WORK,
    () => {
      for (const item of free) tryWithout([item]);
    },
  );
  // Those that added nothing when they were picked are the likeliest, and take one more try.
  const gainless = selected.filter((item, step) => !included.has(item) && values[step + 1] === values[step]);
  if (outcome === 'stopped' && gainless.length > 0) tryWithout(gainless);
  return selected.filter((item) => idle.has(item));
}
