import type { Gains } from '../../engine/set-function';
import type { Selection } from '../selection';

/** What the greedy algorithms rank by, where that is not the gain itself. */

/** The gain for the money. A free item that gains comes before all that cost something, and no yield overflows. */
export class Yields implements Gains {
  private readonly current: Float64Array;
  private readonly cheapest: number;
  /** How many picks there were when `current` was. */
  private picks = Number.NaN;

  constructor(
    private readonly oracle: Gains,
    private readonly costs: Float64Array,
    /** It only grows. */
    private readonly selection: Selection,
  ) {
    this.current = new Float64Array(costs.length);
    this.cheapest = costs.reduce((least, cost) => (cost > 0 ? Math.min(least, cost) : least), Infinity);
  }

  get gains(): Float64Array {
    if (this.picks !== this.selection.items.length) this.refresh(this.current.keys());
    return this.current;
  }

  get largestError(): number {
    return 2 * (this.oracle.largestError / this.cheapest || 0);
  }

  error(item: number): number {
    return this.costs[item] > 0 ? (2 * this.oracle.error(item)) / this.costs[item] : 0;
  }

  settle(item: number): void {
    this.oracle.settle(item);
    this.current[item] = this.yieldOf(this.oracle.gains[item], item);
  }

  changedItems(): readonly number[] | undefined {
    const changed = this.oracle.changedItems?.();
    if (changed && this.picks + 1 === this.selection.items.length) this.refresh(changed);
    return changed;
  }

  private refresh(items: Iterable<number>): void {
    const { oracle, costs, selection, current } = this;
    const { gains } = oracle;
    for (const item of items) {
      if (!(costs[item] > 0) && selection.fits(item)) settleSign(oracle, item);
      current[item] = this.yieldOf(gains[item], item);
    }
    this.picks = selection.items.length;
  }

  private yieldOf(gain: number, item: number): number {
    const cost = this.costs[item];
    if (!Number.isFinite(gain)) return gain;
    if (cost > 0) return Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, gain / cost));
    return Math.abs(gain) <= this.oracle.error(item) ? 0 : Math.sign(gain) * Number.MAX_VALUE;
  }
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
