import { countWork } from '../../base/work';
import { BestOf } from '../../engine/heap';
import { ROUNDING } from '../../engine/rounding';
import type { FacilityModel } from './facility-model';
import { RowMultipliers } from './row-multipliers';

export const [FREE, OPEN, CLOSED] = [0, 1, 2];
export const MOMENTUM = 0.6;

/** How many picks a set may have, and how many the best so far has. */
export interface Sizes {
  least: number;
  most: number;
  usual: number;
}

/**
 * The Lagrangian bound where some items are open and some closed. With a price u for each target, no set costs less
 * than Σ u plus the least sum of its items' reduced costs: an item's own, less what it would save the targets below u.
 * After the targets' prices come the multipliers of the side rows.
 */
export abstract class PriceRelaxation {
  /** The root's first step, as a multiple of the gap. */
  readonly firstStep: number = 2;
  /** The free items of the set that attains the bound. */
  chosen: number[] = [];
  /** How many more items may and must open. */
  most = 0;
  least = 0;
  free: Int32Array = new Int32Array(0);
  protected open: number[] = [];
  protected readonly savings: Float64Array;
  protected readonly isChosen: Uint8Array;
  protected readonly directions: Float64Array;
  /** No price rises above these. */
  protected readonly ceilings: Float64Array;
  private readonly reduced: Float64Array;
  private states: Uint8Array = new Uint8Array(0);
  private readonly ownCosts: Float64Array;
  private readonly multipliers: RowMultipliers;
  /** The reduced costs of the dearest item that is chosen, and of the cheapest that is not. */
  private dearest = 0;
  private next = 0;

  constructor(
    protected readonly model: FacilityModel,
    private readonly sizes: Sizes,
    /** How far each target's price moves in a step, beside the others. */
    private readonly scales: Float64Array,
  ) {
    const n = model.fixedCosts.length;
    this.reduced = new Float64Array(n);
    this.savings = new Float64Array(n);
    this.isChosen = new Uint8Array(n);
    this.ownCosts = new Float64Array(n);
    this.directions = new Float64Array(scales.length);
    this.ceilings = new Float64Array(scales.length);
    this.multipliers = new RowMultipliers(model.rows, scales.reduce((sum, scale) => sum + scale, 0) / sizes.usual);
  }

  /** The targets' prices to begin with, from a good set. */
  abstract firstPrices(set: readonly number[]): Float64Array;
  /** Sets the ceilings, and may narrow `least`. Returns false if some target that must be served cannot be. */
  protected abstract restrictTargets(states: Uint8Array, prices: Float64Array): boolean;
  /** Fills in the savings of the free and the open items. */
  protected abstract findSavings(prices: Float64Array): void;
  /**
   * Turns each direction toward serving its target once. Returns what the targets cost at least with the chosen set, and
   * whether a price was stopped by a ceiling that can be raised.
   */
  protected abstract aim(prices: Float64Array): { cost: number; hasGrown: boolean };

  /** Returns false if no set has these states. */
  restrict(states: Uint8Array, prices: Float64Array): boolean {
    const [free, open]: number[][] = [[], []];
    for (let item = 0; item < states.length; item++)
      if (states[item] !== CLOSED) (states[item] === FREE ? free : open).push(item);
    countWork(4 * states.length);
    this.free = Int32Array.from(free);
    this.open = open;
    this.states = states;
    this.most = Math.min(free.length, this.sizes.most - open.length);
    this.least = Math.max(0, this.sizes.least - open.length);
    return this.restrictTargets(states, prices) && this.least <= this.most;
  }

  forgetDirection(): void {
    this.directions.fill(0);
    this.multipliers.forgetDirection();
  }

  /** The bound at these prices, lowered by its allowance for rounding. */
  evaluate(prices: Float64Array): number {
    const { savings, reduced, free, model, ownCosts } = this;
    const { length } = this.scales;
    ownCosts.set(model.fixedCosts);
    const relaxed = this.multipliers.addTo(ownCosts, prices.subarray(length));
    let sum = model.constant + relaxed;
    let magnitude = Math.abs(model.constant) + Math.abs(relaxed);
    this.findSavings(prices);
    for (const item of this.open) {
      sum += ownCosts[item] - savings[item];
      magnitude += Math.abs(model.fixedCosts[item]) + Math.abs(ownCosts[item]) + savings[item];
    }
    for (let target = 0; target < length; target++) {
      sum += prices[target];
      magnitude += Math.abs(prices[target]);
    }
    const best = new BestOf(Math.min(free.length, this.most + 1));
    for (let at = 0; at < free.length; at++) {
      const item = free[at];
      reduced[item] = ownCosts[item] - savings[item] - ROUNDING * (Math.abs(model.fixedCosts[item]) + savings[item]);
      if (-reduced[item] > best.bar) best.offer(-reduced[item], item);
    }
    for (const item of this.chosen) this.isChosen[item] = 0;
    const ranked = best.kept().sort((a, b) => reduced[a] - reduced[b] || a - b);
    let count = this.least;
    while (count < this.most && reduced[ranked[count]] < 0) count++;
    this.next = count < ranked.length ? reduced[ranked[count]] : Number.POSITIVE_INFINITY;
    this.dearest = count > 0 ? reduced[ranked[count - 1]] : Number.NEGATIVE_INFINITY;
    this.chosen = ranked.slice(0, count);
    for (const item of this.chosen) {
      this.isChosen[item] = 1;
      sum += reduced[item];
      magnitude += Math.abs(reduced[item]);
    }
    countWork(6 * prices.length + 6 * free.length + 40 * ranked.length);
    return sum - ROUNDING * magnitude;
  }

  /** By how much the last bound rises if a free item must go the other way than it did. */
  penaltyOf(item: number): { rise: number; state: number } {
    const { reduced, chosen, next, dearest } = this;
    const own = reduced[item];
    if (this.isChosen[item]) {
      const other = chosen.length > this.least ? Math.min(0, next) : next;
      return { rise: (other - own) * (1 - ROUNDING), state: OPEN };
    }
    const other = chosen.length < this.most ? Math.max(0, dearest) : dearest;
    return { rise: (own - other) * (1 - ROUNDING), state: CLOSED };
  }

  /** Moves the prices so as to raise the last bound by `rise`. Returns what `aim` does, with the items' own costs. */
  step(prices: Float64Array, rise: number): { cost: number; hasGrown: boolean } {
    const { isChosen, directions, ceilings, model, states, scales } = this;
    const multipliers = prices.subarray(scales.length);
    const own = [...this.open, ...this.chosen].reduce((sum, item) => sum + model.fixedCosts[item], model.constant);
    let steepness = this.multipliers.aim(
      multipliers,
      (item) => isChosen[item] === 1 || states[item] === OPEN,
      MOMENTUM,
    );
    const { cost, hasGrown } = this.aim(prices);
    for (let target = 0; target < scales.length; target++)
      steepness += scales[target] * directions[target] * directions[target];
    const stride = steepness > 0 ? rise / steepness : 0;
    this.multipliers.move(multipliers, stride);
    for (let target = 0; target < scales.length; target++)
      prices[target] = Math.min(ceilings[target], prices[target] + stride * scales[target] * directions[target]);
    countWork(12 * prices.length);
    return { cost: own + cost, hasGrown };
  }
}
