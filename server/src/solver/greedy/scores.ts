import type { Gains } from '../../engine/set-function';
import type { Selection } from '../selection';

/** What the greedy algorithms rank by, where that is not the gain itself. */

/** The gain for the money. A free item that gains comes before all that cost something, and no yield overflows. */
export function yieldsOf(oracle: Gains, costs: Float64Array, selection: Selection): Gains {
  const yieldOf = (gain: number, item: number): number => {
    if (!Number.isFinite(gain)) return gain;
    if (costs[item] > 0) return Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, gain / costs[item]));
    return Math.abs(gain) <= oracle.error(item) ? 0 : Math.sign(gain) * Number.MAX_VALUE;
  };
  let cheapest = Number.POSITIVE_INFINITY;
  for (let item = 0; item < costs.length; item++) {
    if (costs[item] > 0) cheapest = Math.min(cheapest, costs[item]);
    else if (selection.fits(item)) settleSign(oracle, item);
  }
  const gains = oracle.gains.map(yieldOf);
  return {
    gains,
    largestError: 2 * (oracle.largestError / cheapest || 0),
    error: (item) => (costs[item] > 0 ? (2 * oracle.error(item)) / costs[item] : 0),
    settle(item) {
      oracle.settle(item);
      gains[item] = yieldOf(oracle.gains[item], item);
    },
  };
}

/** The net gain, less a share of the gross one. */
export function distortedGains(net: Gains, gross: Gains, discount: number): Gains {
  const grossGains = gross.gains;
  const gains = net.gains.map((gain, item) => gain - discount * grossGains[item]);
  return {
    gains,
    largestError: net.largestError + gross.largestError,
    error: (item) => net.error(item) + gross.error(item),
    settle(item) {
      net.settle(item);
      gross.settle(item);
      gains[item] = net.gains[item] - discount * gross.gains[item];
    },
  };
}

/** Settles a gain whose sign is in doubt, and tells whether it is above 0 by more than rounding. */
export function settleSign(oracle: Gains, item: number): boolean {
  const error = oracle.error(item);
  if (error > 0 && !(Math.abs(oracle.gains[item]) > error)) oracle.settle(item);
  return oracle.gains[item] > oracle.error(item);
}
