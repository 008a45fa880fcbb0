import { countWork } from '../../base/work';
import { levelsAt, scalesOf } from '../../engine/relaxations/transport';
import { type Filling, Knapsacks } from '../../engine/transport/knapsack';
import type { TransportCosts } from '../search/transport-search';
import type { FacilityModel } from './facility-model';
import { MOMENTUM, PriceRelaxation, type Sizes } from './price-relaxation';

/** With capacities. What an item saves is a continuous knapsack, whether it is open or free. */
export class TransportRelaxation extends PriceRelaxation {
  private readonly knapsacks: Knapsacks;
  private readonly fillings: Filling[] = [];
  /** The prices, in the transport's own units. */
  private readonly levels: Float64Array;
  private readonly unserved: Float64Array;

  constructor(
    model: FacilityModel,
    sizes: Sizes,
    private readonly costs: TransportCosts,
  ) {
    const { transport, factor } = costs;
    super(model, sizes, scalesOf(transport));
    this.knapsacks = new Knapsacks(transport);
    this.levels = new Float64Array(transport.demands.length);
    this.unserved = new Float64Array(transport.demands.length);
    this.ceilings.set(transport.unservedCosts.map((cost) => factor * cost));
  }

  firstPrices(set: readonly number[]): Float64Array {
    return levelsAt(this.costs.transport, set).map((level) => this.costs.factor * level);
  }

  protected restrictTargets(): boolean {
    const { transport } = this.costs;
    const { capacities } = transport;
    const largest = Float64Array.from(this.free, (item) => capacities[item])
      .sort()
      .reverse();
    let room = this.open.reduce((sum, item) => sum + capacities[item], 0);
    let needed = 0;
    while (room < transport.leastRoom() && needed <= largest.length) room += largest[needed++] ?? 0;
    this.least = Math.max(this.least, needed);
    return true;
  }

  protected findSavings(prices: Float64Array): void {
    const { levels, fillings, savings } = this;
    const { factor } = this.costs;
    for (let target = 0; target < levels.length; target++) levels[target] = prices[target] / factor;
    for (const item of [...this.open, ...this.free]) {
      fillings[item] = this.knapsacks.fill(item, levels);
      savings[item] = factor * fillings[item].saving;
    }
  }

  protected aim(prices: Float64Array): { cost: number; hasGrown: boolean } {
    const { directions, ceilings, unserved } = this;
    unserved.fill(1);
    for (const item of [...this.open, ...this.chosen])
      this.knapsacks.addParts(item, this.levels, this.fillings[item], -1, unserved);
    for (let target = 0; target < directions.length; target++) {
      const direction = unserved[target] + MOMENTUM * directions[target];
      directions[target] = direction > 0 && prices[target] >= ceilings[target] ? 0 : direction;
    }
    countWork(4 * directions.length);
    // Valuing the chosen set takes a flow, which is left to the search.
    return { cost: Number.POSITIVE_INFINITY, hasGrown: false };
  }
}
