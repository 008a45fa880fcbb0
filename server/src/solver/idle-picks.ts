import { unlessFault } from '../base/diagnostic';
import { countWork, until, workDone } from '../base/work';
import { givenIn, trueValueOn } from '../engine/objective';
import { ROUNDING } from '../engine/rounding';
import type { Answer } from './answer';
import { instanceOf, type Problem, wholeTransportOf } from './problem';
import { costOfOwners, valueAtCost } from './whole';

/** About a twentieth of a second. Each pick that is tried costs a valuing of the whole set. */
const MOST_WORK = 20_000_000;

/** Picks that can be dropped together with no loss and no constraint broken. In a large problem it may miss some. */
export function idlePicksOf(problem: Problem, { selected, values, owners }: Answer): number[] {
  const instance = instanceOf(problem);
  const { objective, n, region } = instance;
  if (selected.length <= region.leastSize() || givenIn(objective, n).length > 0) return [];
  const transport = wholeTransportOf(instance);
  // Where targets go whole, only a pick that is sent none can go with the assignment as it is.
  const worthOf = (rest: number[]): number =>
    transport && owners
      ? valueAtCost(instance, rest, costOfOwners(transport, rest, owners))
      : trueValueOn(objective, n, rest);
  const worth = (problem.sense === 'maximize' ? 1 : -1) * values[selected.length];
  const idle = new Set<number>();
  const tryWithout = (items: number[]): void => {
    const rest = selected.filter((item) => !idle.has(item) && !items.includes(item));
    countWork(n + 100 * rest.length);
    const value = region.contains(rest) ? unlessFault(() => worthOf(rest)) : undefined;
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
