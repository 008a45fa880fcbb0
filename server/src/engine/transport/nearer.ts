/** Of equally good allocations, people expect the one with the shorter ways. */

import { countWork } from '../../base/work';
import type { Matrix } from '../matrices/matrix';
import { ROUNDING } from '../rounding';
import { type Allocation, accountOf, allocationTo, type Owners } from './allocation';
import { Network, UNSERVED } from './network';
import { divisionIn, type Transport } from './transport';

/** All the ways together may count for this share of the cost: enough to break ties, and too little to do more. */
const TIE_BREAK = 1e-9;

const waysOf = (distances: Matrix, set: readonly number[]): Map<number, Float64Array> =>
  new Map(set.map((item) => [item, distances.row(item).values.slice()]));

export function nearerDivision(transport: Transport, set: readonly number[], distances: Matrix): Allocation {
  const { demands, capacities } = transport;
  const plain = transport.divisionOf(set);
  const ways = waysOf(distances, set);
  let longest = 0;
  for (const own of ways.values()) for (const way of own) if (way > longest && way < Infinity) longest = way;
  const sizes = demands.map((demand) => demand || 1);
  const rate = (TIE_BREAK * (plain.magnitude || 1)) / (longest * sizes.reduce((sum, size) => sum + size, 0));
  if (!Number.isFinite(rate)) return plain.allocation;
  const unservedCosts = transport.standIns().map((cost, target) => cost + 2 * rate * longest * sizes[target]);
  const nudged = new Network(capacities, demands, unservedCosts, (item) => {
    const { targets, costs } = transport.arcsOf(item);
    const own = ways.get(item) as Float64Array;
    return { targets, costs: costs.map((cost, at) => cost + rate * own[targets[at]] * sizes[targets[at]]) };
  });
  const { allocation } = divisionIn(nudged, set);
  const { cost, shortfall, fits } = accountOf(transport, allocation);
  const isAsGood = fits && shortfall <= plain.shortfall && cost <= plain.cost + ROUNDING * plain.magnitude;
  return isAsGood ? allocation : plain.allocation;
}

/** Moves one target at a time, where that changes no cost. */
export function nearerOwners(
  transport: Transport,
  set: readonly number[],
  given: Owners,
  distances: Matrix,
): Allocation {
  const { demands, capacities } = transport;
  const owners = given.slice();
  const ways = waysOf(distances, set);
  const costs = new Map([UNSERVED, ...set].map((item) => [item, transport.costsOf(item)]));
  const rooms = capacities.slice();
  for (const [target, owner] of owners.entries()) if (owner !== UNSERVED) rooms[owner] -= demands[target];
  const isBetter = (item: number, target: number): boolean =>
    costs.get(item)?.[target] === costs.get(owners[target])?.[target] &&
    rooms[item] >= demands[target] &&
    (ways.get(item) as Float64Array)[target] < (ways.get(owners[target])?.[target] ?? Infinity);
  for (let hasMoved = true; hasMoved; countWork(20 * set.length * owners.length)) {
    hasMoved = false;
    for (const item of set.toSorted((a, b) => a - b)) {
      for (let target = 0; target < owners.length; target++) {
        if (!isBetter(item, target)) continue;
        if (owners[target] !== UNSERVED) rooms[owners[target]] += demands[target];
        rooms[item] -= demands[target];
        owners[target] = item;
        hasMoved = true;
      }
    }
  }
  return allocationTo(accountOf(transport, allocationTo(owners)).fits ? owners : given);
}
