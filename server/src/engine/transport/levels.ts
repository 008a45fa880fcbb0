import { countWork } from '../../base/work';
import { LAST_DIGITS } from '../rounding';
import type { Flow } from './flow';
import type { Site } from './site';

/** What a flow's prices tell of its targets, until it changes. By duality, they limit what any other set can save. */
export class FlowLevels {
  /** What each target costs at its cheapest site, with the price of its room. */
  readonly values: Float64Array;
  /** No division of the targets among these picks costs less than the flow by more than this. */
  readonly gap: number;

  constructor(private readonly flow: Flow) {
    const { sites, network } = flow;
    const { demands } = network;
    const least = sites[0].rates.slice();
    for (const { rates, price } of sites.slice(1)) {
      for (let target = 0; target < least.length; target++) {
        const cost = demands[target] > 0 ? rates[target] + price : rates[target];
        if (cost < least[target]) least[target] = cost;
      }
    }
    let gap = 0;
    for (const { members, flows, rates, price, capacity, load } of sites) {
      for (const target of members)
        gap += flows[target] * (rates[target] + price - least[target] + LAST_DIGITS * Math.abs(least[target]));
      if (price > 0) gap += price * Math.abs(capacity - load);
    }
    countWork((sites.length + 8) * least.length);
    this.gap = gap;
    this.values = least.map((rate, target) => rate * (demands[target] || 1));
  }

  /** The least that closing a pick costs. It writes the levels that then rise into `values`. */
  without(site: Site, values?: Float64Array): number {
    const { flow } = this;
    const { demands } = flow.network;
    let loss = site.price * site.capacity;
    for (let target = 0; target < demands.length; target++) {
      if (demands[target] > 0 ? site.flows[target] === 0 : site.rates[target] > this.values[target]) continue;
      const { rates, price } = flow.cheapestFor(target, site);
      const level = demands[target] > 0 ? (rates[target] + price) * demands[target] : rates[target];
      loss += level - this.values[target];
      if (values) values[target] = level;
    }
    countWork(demands.length);
    return loss;
  }
}
