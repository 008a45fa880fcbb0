import { sumOf } from '../matrices/matrix';
import { ROUNDING } from '../rounding';
import type { Relaxation } from '../set-function';
import { Flow } from '../transport/flow';
import { type Filling, Knapsacks } from '../transport/knapsack';
import { FlowLevels } from '../transport/levels';
import type { Network } from '../transport/network';
import { Levels } from './lagrangian';

/** What the targets pay with this set, which is where their levels begin. */
export const levelsAt = (network: Network, set: readonly number[]): Float64Array =>
  new FlowLevels(new Flow(network, set)).values;

/** How far each target's level should move in a step, beside the others. */
export function scalesOf({ demands }: Network): Float64Array {
  const meanDemand = sumOf(demands) / demands.length || 1;
  return demands.map((demand) => demand / meanDemand || 1);
}

/** If each target pays a level up to what it costs unserved, no set costs less than all that, less its picks' knapsacks. */
export function transportRelaxation(network: Network, start: readonly number[]): Relaxation {
  const first = levelsAt(network, start);
  const negated = (values: Float64Array): Float64Array => values.map((value) => -value);
  const worths = new Levels(negated(first), scalesOf(network), Number.POSITIVE_INFINITY, negated(network.standIns()));
  const knapsacks = new Knapsacks(network);
  const fillings: Filling[] = [];
  let levels = first;
  return {
    majorant(vector) {
      levels = negated(worths.values);
      for (let item = 0; item < vector.length; item++) {
        fillings[item] = knapsacks.fill(item, levels);
        vector[item] = fillings[item].saving;
      }
      return sumOf(worths.values) + ROUNDING * sumOf(levels.map(Math.abs));
    },
    improve({ items, shares }, excess) {
      const subgradient = new Float64Array(levels.length).fill(1);
      for (const [at, item] of items.entries())
        knapsacks.addParts(item, levels, fillings[item], -shares[at], subgradient);
      worths.descend(subgradient, excess);
    },
  };
}
