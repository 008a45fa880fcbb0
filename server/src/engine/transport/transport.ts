import { countWork, uncounted } from '../../base/work';
import type { Matrix } from '../matrices/matrix';
import { storedPairs } from '../matrices/reach';
import { LAST_DIGITS } from '../rounding';
import { type Account, type Allocation, accountOf, allocationOf } from './allocation';
import { Flow } from './flow';
import { type Arcs, Network } from './network';

const KEPT_DIVISIONS = 8;

export interface TransportData {
  /** Distances where there are `limits`, and else similarities. */
  matrix: Matrix;
  limits?: Float64Array;
  weights: Float64Array;
  demands: Float64Array;
  capacities: Float64Array;
  /** Whether each target goes whole to one pick. */
  isWhole: boolean;
}

/** The cheapest allocation for a set, where targets may be divided, with the price of each pick's room. */
export interface Division extends Account {
  allocation: Allocation;
  prices: Map<number, number>;
}

function arcsIn({ matrix, limits, weights, demands, capacities, isWhole }: TransportData, item: number): Arcs {
  const { values, indices } = (limits ? storedPairs(matrix) : matrix).row(item);
  const order = indices && Int32Array.from(indices.keys()).sort((a, b) => indices[a] - indices[b]);
  const targets = new Int32Array(values.length);
  const costs = new Float64Array(values.length);
  let count = 0;
  for (let rank = 0; rank < values.length; rank++) {
    const at = order ? order[rank] : rank;
    const target = indices ? indices[at] : at;
    const serves = limits ? Number.isFinite(values[at]) && values[at] <= limits[target] : values[at] > 0;
    if (!serves || (isWhole && demands[target] > capacities[item] * (1 + LAST_DIGITS))) continue;
    targets[count] = target;
    costs[count++] = weights[target] * (limits ? values[at] : -values[at]) + 0;
  }
  countWork(4 * values.length);
  return { targets: targets.slice(0, count), costs: costs.slice(0, count) };
}

export function divisionIn(network: Network, set: readonly number[]): Division {
  const flow = new Flow(
    network,
    set.toSorted((a, b) => a - b),
  );
  const allocation = allocationOf(flow);
  const prices = new Map(flow.sites.map(({ item, price }) => [item, price]));
  return { ...accountOf(network, allocation), allocation, prices };
}

/** A function with a capacity, as a network. Its value on a set is the negative of the least cost. */
export class Transport extends Network {
  private readonly divisions = new Map<string, Division>();

  constructor(readonly data: TransportData) {
    const { limits, weights, demands, capacities } = data;
    const unservedCosts = weights.map((weight, target) => {
      const limit = limits?.[target] ?? 0;
      return Number.isFinite(limit) ? weight * limit : weight > 0 || demands[target] > 0 ? limit : 0;
    });
    super(capacities, demands, unservedCosts, (item) => arcsIn(data, item));
  }

  /** It depends on the set alone, and not on its order or on what was asked before. */
  divisionOf(set: readonly number[]): Division {
    const { divisions } = this;
    const key = set.toSorted((a, b) => a - b).join();
    const division = divisions.get(key) ?? uncounted(() => divisionIn(this, set));
    countWork(20 * (set.length + 10) * this.demands.length);
    divisions.delete(key);
    divisions.set(key, division);
    if (divisions.size > KEPT_DIVISIONS) divisions.delete(divisions.keys().next().value as string);
    return division;
  }
}
