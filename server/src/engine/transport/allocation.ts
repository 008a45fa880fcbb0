import { ExactSum } from '../exact-sum';
import { ROUNDING } from '../rounding';
import type { Flow } from './flow';
import { type Network, UNSERVED } from './network';

/** Who goes where: a row for each part of a target, in the targets' order. The parts of one target add up to 1. */
export interface Allocation {
  targets: Int32Array;
  /** An item, or UNSERVED. */
  items: Int32Array;
  parts: Float64Array;
}

/** For each target, the one item that serves all of it, or UNSERVED. */
export type Owners = Int32Array;

/** A set with, where targets go whole, its assignment. */
export interface AssignedSet {
  selected: readonly number[];
  owners?: Owners;
}

export const allocationTo = (owners: Owners): Allocation => ({
  targets: owners.map((_, target) => target),
  items: owners,
  parts: new Float64Array(owners.length).fill(1),
});

/** No part that is left by rounding alone is as large as this. */
const LEAST_PART = 1e-7;

export function allocationOf(flow: Flow): Allocation {
  const { network, sites } = flow;
  const rows = Array.from(network.demands, (): [item: number, flow: number][] => []);
  for (const { item, members, flows } of [...sites.slice(1), sites[0]]) {
    for (const target of members) rows[target].push([item, flows[target]]);
  }
  const noise = network.isExact() ? 0 : (ROUNDING / 10) * network.demands.reduce((sum, demand) => sum + demand, 0);
  const [targets, items, parts]: number[][] = [[], [], []];
  for (const [target, demand] of network.demands.entries()) {
    const own = rows[target].filter(([, amount]) => amount > Math.min(noise, LEAST_PART * demand));
    if (demand === 0) own.push([flow.cheapestFor(target).item, 0]);
    for (const [item, amount] of own) {
      targets.push(target);
      items.push(item);
      parts.push(own.length === 1 ? 1 : amount / demand);
    }
  }
  return { targets: Int32Array.from(targets), items: Int32Array.from(items), parts: Float64Array.from(parts) };
}

export interface Account {
  /** With the stand-ins for what must be served and is not. It is infinite if a part goes where it cannot. */
  cost: number;
  magnitude: number;
  /** How much is unserved of what must be served: its demand, or 1 for a target with none. */
  shortfall: number;
  /** Whether no item gets more than it holds, to within the rounding of the sum. */
  fits: boolean;
}

/** By the plain formula, with nothing taken from how the allocation was found. */
export function accountOf(network: Network, { targets, items, parts }: Allocation): Account {
  const rowsOf = new Map<number, number[]>();
  for (const [row, item] of items.entries()) (rowsOf.get(item) ?? rowsOf.set(item, []).get(item))?.push(row);
  const sum = new ExactSum();
  const account = { cost: 0, magnitude: 0, shortfall: 0, fits: true };
  for (const [item, rows] of rowsOf) {
    const costs = item === UNSERVED ? network.standIns() : network.costsOf(item);
    const load = new ExactSum();
    let isDivided = false;
    for (const row of rows) {
      const target = targets[row];
      if (!Number.isFinite(costs[target])) return { ...account, cost: Number.POSITIVE_INFINITY, fits: false };
      sum.add(parts[row] * costs[target]);
      account.magnitude += Math.abs(parts[row] * costs[target]);
      load.add(parts[row] * network.demands[target]);
      isDivided ||= parts[row] < 1;
      if (item === UNSERVED && network.mustServe(target))
        account.shortfall += parts[row] * network.demands[target] || 1;
    }
    const rounding = isDivided || !network.isExact() ? ROUNDING : 0;
    account.fits &&= item === UNSERVED || load.value <= network.capacities[item] * (1 + rounding);
  }
  return { ...account, cost: sum.value };
}
