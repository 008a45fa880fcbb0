import { advance } from '../../base/work';
import type { Penalty } from '../../engine/constraints/constraint';
import { type LinearFunction, linearFunctionOf } from '../../engine/objective';
import { NO_ITEM } from '../../engine/set-function';
import type { Instance } from '../problem';
import type { Picks } from './algorithms';
import { LazyQueue } from './lazy-queue';
import { Shortfall } from './shortfall';

const exactShortfall = ({ n, region }: Instance): Shortfall =>
  new Shortfall(
    n,
    region.others.map((limit): Penalty => limit.penalty(n, 'exact')),
  );

/** Wolsey's m: the most that one item meets of all that the limits ask. */
export const largestCoverGain = (instance: Instance): number =>
  exactShortfall(instance).violationDrops.reduce((most, relief) => Math.max(most, relief), 0);

/** Wolsey's greedy for the cheapest set that meets lower limits. The picks that turn out not to be needed are dropped. */
export function coverGreedy(instance: Instance): Picks {
  const { amounts, constant } = linearFunctionOf(instance.objective, instance.n) as LinearFunction;
  const costs = amounts.map((amount) => 0 - amount);
  const selection = instance.region.start();
  const shortfall = exactShortfall(instance);
  const whole = shortfall.value;
  // What meets the most for its cost comes first, and free items before all.
  const queue = new LazyQueue(instance.n, (item) => {
    const drop = shortfall.dropOf(item);
    if (drop < 0.5 || !selection.isOpen(item)) return undefined;
    return costs[item] === 0 ? [0, drop] : [-costs[item] / drop, 0];
  });
  while (shortfall.value > 0) {
    const item = queue.take();
    if (item === NO_ITEM) break;
    selection.add(item);
    shortfall.add(item);
    advance(1 - shortfall.value / whole);
  }
  const order = [...selection.items];
  for (const item of order.toReversed().sort((a, b) => costs[b] - costs[a])) {
    if (shortfall.value > 0 || shortfall.dropOf(item) < -0.5) continue;
    selection.remove(item);
    if (selection.isFeasible) shortfall.remove(item);
    else selection.add(item);
  }
  const selected = order.filter((item) => !selection.isOpen(item));
  return { selected, value: selected.reduce((sum, item) => sum + amounts[item], constant), dummies: 0 };
}
