import { countWork } from '../../base/work';
import type { FacilityModel } from './facility-model';
import { NearestLists } from './nearest-lists';
import { CLOSED, FREE, MOMENTUM, OPEN, PriceRelaxation, type Sizes } from './price-relaxation';

/** Without capacities. A price stays below its target's cap, its nearest open item, and the end of its list. */
export class FacilityRelaxation extends PriceRelaxation {
  override readonly firstStep = 0.5;
  private readonly lists: NearestLists;
  private readonly isCutShort: Uint8Array;
  /** The lists, cut down to the free items under the ceilings. */
  private readonly starts: Int32Array;
  private costs = new Float64Array(0);
  private items = new Int32Array(0);

  constructor(model: FacilityModel, sizes: Sizes, states: Uint8Array) {
    super(
      model,
      sizes,
      Float64Array.from(model.targets, ({ weight }) => weight),
    );
    const isAllowed = states.map((state) => Number(state !== CLOSED));
    this.lists = new NearestLists(model.targets, isAllowed, Math.ceil(8 + (2 * states.length) / sizes.usual));
    this.isCutShort = new Uint8Array(model.targets.length);
    this.starts = new Int32Array(model.targets.length + 1);
  }

  /** Halfway between what each target pays at its best pick and at the next. */
  firstPrices(set: readonly number[]): Float64Array {
    const { limits, costs, items } = this.lists;
    const picks = new Set(set);
    return limits.map((limit, target) => {
      const first = items[target].findIndex((item) => picks.has(item));
      const second = items[target].findIndex((item, at) => at > first && picks.has(item));
      const best = costs[target][first] ?? limit;
      const next = costs[target][second] ?? (Number.isFinite(limit) ? limit : best);
      return (best + next) / 2;
    });
  }

  protected restrictTargets(states: Uint8Array, prices: Float64Array): boolean {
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
    countWork(lists.entries + 10 * ceilings.length);
    return true;
  }

  protected findSavings(prices: Float64Array): void {
    const { starts, costs, items, savings } = this;
    let visited = 0;
    savings.fill(0);
    for (let target = 0; target < starts.length - 1; target++) {
      const price = prices[target];
      const end = starts[target + 1];
      let at = starts[target];
      for (; at < end && costs[at] < price; at++) savings[items[at]] += price - costs[at];
      visited += at - starts[target];
    }
    countWork(visited);
  }

  protected aim(prices: Float64Array): { cost: number; hasGrown: boolean } {
    const { starts, costs, items, isChosen, directions, ceilings } = this;
    let cost = 0;
    let [visited, hasGrown] = [0, false];
    for (let target = 0; target < ceilings.length; target++) {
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
    }
    countWork(visited);
    return { cost, hasGrown };
  }
}
