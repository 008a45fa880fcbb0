/**
 * Where targets go whole, a set has no value without an assignment. The algorithms see the function with targets divided,
 * which is never worse, and each set that they offer is then valued here.
 */

import { excluding, including } from '../engine/constraints/fixed-items';
import { Servable } from '../engine/constraints/servable';
import { capacitated } from '../engine/functions/capacitated';
import { valueOn } from '../engine/objective';
import type { AssignedSet } from '../engine/transport/allocation';
import { accountOf, allocationTo, type Owners } from '../engine/transport/allocation';
import { pinned } from '../engine/transport/pinned';
import type { Transport } from '../engine/transport/transport';
import { searchOwners } from '../engine/transport/whole';
import { atomOf } from '../theory/facts';
import { streamFor } from './greedy/algorithms';
import type { Instance, Problem } from './problem';
import { wholeTransportOf } from './problem';

const MOST_FURTHER_PICKS = 10;

/** The value of a set that is feasible with targets divided, if its assignment had this cost. It may be −∞. */
export function valueAtCost({ objective, n, region }: Instance, set: readonly number[], cost: number): number {
  const isMet = region.constraints.every(
    (limit) => limit.restated?.((formula) => pinned(formula, n, cost)).isMetBy(set) ?? true,
  );
  return isMet ? valueOn(pinned(objective, n, cost), n, set) : Number.NEGATIVE_INFINITY;
}

/** Infinite unless each target goes where it may, and no pick gets too much. */
export function costOfOwners(transport: Transport, set: readonly number[], owners: Owners): number {
  const picks = new Set(set);
  const { cost, shortfall, fits } = accountOf(transport, allocationTo(owners));
  return fits && shortfall === 0 && owners.every((item) => item < 0 || picks.has(item)) ? cost : Infinity;
}

/** Greedy's picks with an assignment. Where none is found, the roomiest items that fit are added until one is. */
export function assignedWhole(instance: Instance, picks: readonly number[]): Partial<AssignedSet> {
  const { region } = instance;
  const transport = wholeTransportOf(instance) as Transport;
  const selection = region.start();
  for (const item of picks) if (selection.isOpen(item)) selection.add(item);
  const further = [...region.candidates()].sort((a, b) => transport.capacities[a] - transport.capacities[b]);
  for (let tries = 0; tries <= MOST_FURTHER_PICKS; tries++) {
    const { items: selected } = selection;
    const owners = selection.isFeasible ? firstOwners(transport, selected) : undefined;
    const cost = owners ? costOfOwners(transport, selected, owners) : Infinity;
    if (cost < Infinity && valueAtCost(instance, selected, cost) > -Infinity) return { selected, owners };
    const item = further.findLast((one) => selection.fits(one));
    if (item === undefined) break;
    selection.add(item);
  }
  return {};
}

/** The problem of this set's best assignment. */
export function assigning(transport: Transport, set: readonly number[]): Problem {
  const objective = atomOf(capacitated(transport));
  const { length: itemCount } = transport.capacities;
  const others = [...transport.capacities.keys()].filter((item) => !set.includes(item));
  const needs = transport.unservedCosts.includes(Infinity) ? [new Servable(transport, objective)] : [];
  return { sense: 'maximize', itemCount, objective, constraints: [including(set), excluding(others), ...needs] };
}

/** A quick search, which is the same on every run. */
export const firstOwners = (transport: Transport, set: readonly number[]): Owners | undefined =>
  searchOwners(transport, set, { moves: 8, rounds: 10, random: streamFor(0, -3) });
