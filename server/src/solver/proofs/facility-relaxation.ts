import { countWork } from '../../base/work';
import { BestOf } from '../../engine/heap';
import { ROUNDING } from '../../engine/rounding';
import type { FacilityModel } from './facility-model';
import type { NearestLists } from './nearest-lists';
import { RowMultipliers } from './row-multipliers';

export const [FREE, OPEN, CLOSED] = [0, 1, 2];

const MOMENTUM = 0.6;

/**
 * The Lagrangian bound where some items are open and some closed. With a price u for each target, no set costs less
 * than Σ u plus the least sum of its items' reduced costs: an item's own, less what it would save each target below u.
 * After the targets' prices come the multipliers of the side rows.
 */
export class FacilityRelaxation {
  /** The free items of the set that attains the bound. */
  chosen: number[] = [];
  /** How many more items may and must open. */
  most = 0;
  least = 0;
  free: Int32Array = new Int32Array(0);
  private readonly reduced: Float64Array;
  private readonly savings: Float64Array;
  private readonly isChosen: Uint8Array;
  private readonly directions: Float64Array;
  /** A price stays below its target's cap, its nearest open item, and the end of its list. */
  private readonly ceilings: Float64Array;
  private readonly isCutShort: Uint8Array;
  /** The lists, cut down to the free items under those ceilings. */
  private readonly starts: Int32Array;
  private costs = new Float64Array(0);
  private items = new Int32Array(0);
  private open: number[] = [];
  private states: Uint8Array = new Uint8Array(0);
  private readonly ownCosts: Float64Array;
  private readonly multipliers: RowMultipliers;
  /** The reduced costs of the dearest item that is chosen, and of the cheapest that is not. */
  private dearest = 0;
  private next = 0;

  constructor(
    private readonly model: FacilityModel,
    private readonly lists: NearestLists,
    private readonly sizes: { least: number; most: number; usual: number },
  ) {
    const [n, m] = [model.fixedCosts.length, model.targets.length];
    this.reduced = new Float64Array(n);
    this.savings = new Float64Array(n);
    this.isChosen = new Uint8Array(n);
    this.directions = new Float64Array(m);
    this.ceilings = new Float64Array(m);
    this.isCutShort = new Uint8Array(m);
    this.starts = new Int32Array(m + 1);
    this.ownCosts = new Float64Array(n);
    const weightOfOnePick = model.targets.reduce((sum, { weight }) => sum + weight, 0) / sizes.usual;
    this.multipliers = new RowMultipliers(model.rows, weightOfOnePick);
  }

  /** Returns false if some target that must be reached cannot be, or the number of picks cannot be met. */
  restrict(states: Uint8Array, prices: Float64Array): boolean {
    const { lists, ceilings, starts, model } = this;
    if (this.costs.length < lists.entries) {
      this.costs = new Float64Array(Math.ceil(1.3 * lists.entries));
      this.items = new Int32Array(this.costs.length);
    }
    const { costs, items } = this;
    let count = 0;
    for (let target = 0; target < ceilings.length; target++) {
      const listed = lists.items[target];
      const listedCosts = lists.costs[target];
      let at = 0;
      for (; at < listed.length && states[listed[at]] !== OPEN; at++) {
        costs[count] = listedCosts[at];
        items[count] = listed[at];
        count += Number(states[listed[at]] === FREE);
      }
      ceilings[target] = at < listed.length ? listedCosts[at] : lists.limits[target];
      this.isCutShort[target] = Number(at === listed.length && lists.limits[target] < model.targets[target].cap);
      if (count === starts[target] && ceilings[target] === Number.POSITIVE_INFINITY) return false;
      starts[target + 1] = count;
      // Below its cheapest item, a higher price only raises the bound.
      const lowest = count > starts[target] ? costs[starts[target]] : ceilings[target];
      prices[target] = Math.min(ceilings[target], Math.max(lowest, prices[target]));
    }
    countWork(lists.entries + 10 * ceilings.length + 4 * states.length);
    const [free, open]: number[][] = [[], []];
    for (let item = 0; item < states.length; item++)
      if (states[item] !== CLOSED) (states[item] === FREE ? free : open).push(item);
    [this.free, this.open, this.states] = [Int32Array.from(free), open, states];
    this.most = Math.min(free.length, this.sizes.most - open.length);
    this.least = Math.max(0, this.sizes.least - open.length);
    return this.least <= this.most;
  }

  forgetDirection(): void {
    this.directions.fill(0);
    this.multipliers.forgetDirection();
  }

  /** The bound at these prices, lowered by its allowance for rounding. */
  evaluate(prices: Float64Array): number {
    const { starts, costs, items, savings, reduced, free, model, ownCosts } = this;
    const { length } = model.targets;
    ownCosts.set(model.fixedCosts);
    const relaxed = this.multipliers.addTo(ownCosts, prices.subarray(length));
    let sum = model.constant + relaxed;
    let magnitude = Math.abs(model.constant) + Math.abs(relaxed);
    for (const item of this.open) {
      sum += ownCosts[item];
      magnitude += Math.abs(model.fixedCosts[item]) + Math.abs(ownCosts[item]);
    }
    let visited = 0;
    for (let at = 0; at < free.length; at++) savings[free[at]] = 0;
    for (let target = 0; target < length; target++) {
      const price = prices[target];
      const end = starts[target + 1];
      let at = starts[target];
      for (; at < end && costs[at] < price; at++) savings[items[at]] += price - costs[at];
      visited += at - starts[target];
      sum += price;
      magnitude += Math.abs(price);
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
    countWork(visited + 6 * prices.length + 6 * free.length + 40 * ranked.length);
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

  /**
   * Moves the prices so as to raise the last bound by `rise`. Returns what the chosen set costs at least, and whether
   * a price was stopped by the end of its list, which has then grown.
   */
  step(prices: Float64Array, rise: number): { cost: number; hasGrown: boolean } {
    const { starts, costs, items, isChosen, directions, ceilings, model } = this;
    const [{ length }, { states }] = [model.targets, this];
    const multipliers = prices.subarray(length);
    let cost = [...this.open, ...this.chosen].reduce((sum, item) => sum + model.fixedCosts[item], model.constant);
    let steepness = this.multipliers.aim(
      multipliers,
      (item) => isChosen[item] === 1 || states[item] === OPEN,
      MOMENTUM,
    );
    let [visited, hasGrown] = [0, false];
    for (let target = 0; target < length; target++) {
      const price = prices[target];
      const first = starts[target];
      const end = starts[target + 1];
      let at = first;
      while (at < end && isChosen[items[at]] === 0) at++;
      cost += at < end ? costs[at] : ceilings[target];
      let servers = 0;
      for (; at < end && costs[at] < price; at++) servers += isChosen[items[at]];
      visited += at - first;
      let direction = 1 - servers + MOMENTUM * directions[target];
      if (direction > 0 && price >= ceilings[target]) {
        direction = 0;
        if (this.isCutShort[target] && servers === 0) {
          this.lists.extend(target);
          this.isCutShort[target] = 0;
          hasGrown = true;
        }
      }
      directions[target] = direction;
      steepness += model.targets[target].weight * direction * direction;
    }
    const stride = steepness > 0 ? rise / steepness : 0;
    this.multipliers.move(multipliers, stride);
    for (let target = 0; target < length; target++)
      prices[target] = Math.min(
        ceilings[target],
        prices[target] + stride * model.targets[target].weight * directions[target],
      );
    countWork(visited + 12 * prices.length);
    return { cost, hasGrown };
  }
}
