import { advance, countWork } from '../../base/work';
import type { Penalty } from '../../engine/constraints/constraint';
import { type LinearFunction, linearFunctionOf } from '../../engine/objective';
import { NO_ITEM } from '../../engine/set-function';
import type { Instance } from '../problem';
import type { Picks } from './algorithms';
import { Shortfall } from './shortfall';

const exactShortfall = ({ n, region }: Instance): Shortfall =>
  new Shortfall(
    n,
    region.others.map((limit): Penalty => limit.penalty(n, 'exact')),
  );

/** Wolsey's m: the most that one item meets of all that the limits ask. */
export const largestCoverGain = (instance: Instance): number =>
  exactShortfall(instance).violationDrops.reduce((most, relief) => Math.max(most, relief), 0);

/** The item that meets the most for its cost. Free ones come first, and ties go to the earlier. */
function bestBuy(violationDrops: Float64Array, costs: Float64Array, isOpen: (item: number) => boolean): number {
  let [best, bestRelief, bestCost] = [NO_ITEM, 0, Number.POSITIVE_INFINITY];
  for (let item = 0; item < violationDrops.length; item++) {
    const relief = violationDrops[item];
    if (relief < 0.5) continue;
    const isBetter =
      best === NO_ITEM ||
      (costs[item] === 0 && bestCost === 0 ? relief > bestRelief : costs[item] / relief < bestCost / bestRelief);
    if (isBetter && isOpen(item)) [best, bestRelief, bestCost] = [item, relief, costs[item]];
  }
  countWork(violationDrops.length);
  return best;
}

/** Wolsey's greedy for the cheapest set that meets lower limits. The picks that turn out not to be needed are dropped. */
export function coverGreedy(instance: Instance): Picks {
  const { amounts, constant } = linearFunctionOf(instance.objective, instance.n) as LinearFunction;
  const costs = amounts.map((amount) => 0 - amount);
  const selection = instance.region.start();
  const shortfall = exactShortfall(instance);
  const whole = shortfall.value;
  while (shortfall.value > 0) {
    const item = bestBuy(shortfall.violationDrops, costs, (one) => selection.isOpen(one));
    if (item === NO_ITEM) break;
    selection.add(item);
    shortfall.add(item);
    advance(1 - shortfall.value / whole);
  }
  const order = [...selection.items];
  for (const item of order.toReversed().sort((a, b) => costs[b] - costs[a])) {
    if (shortfall.value > 0 || shortfall.violationDrops[item] < -0.5) continue;
    selection.remove(item);
    if (selection.isFeasible) shortfall.remove(item);
    else selection.add(item);
  }
  const selected = order.filter((item) => !selection.isOpen(item));
  return { selected, value: selected.reduce((sum, item) => sum + amounts[item], constant), dummies: 0 };
}
