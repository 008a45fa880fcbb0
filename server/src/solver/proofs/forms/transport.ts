import { TooLarge } from '../../../engine/constraints/rows';
import { allocationTo, type Owners } from '../../../engine/transport/allocation';
import { UNSERVED } from '../../../engine/transport/network';
import type { Transport } from '../../../engine/transport/transport';
import { type AssignmentVariables, type IntegerProgram, LinearSum } from '../integer-program';
import type { FormOf } from './form';

/** Each arc has a variable and a row. With more, HiGHS would not end its first relaxation within a usual time limit. */
const MOST_ARCS = 30_000;
const MOST_PAIRS = 4_000_000;

type Option = { item: number; cost: number };

/** For each target, the items that may be picked and can serve it, the cheapest first. */
function optionsOf(program: IntegerProgram, transport: Transport): Option[][] {
  const items = [...program.region.included, ...program.candidates];
  if (items.length * transport.demands.length > MOST_PAIRS || transport.demands.length > MOST_ARCS)
    throw new TooLarge();
  const options = Array.from(transport.demands, (): Option[] => []);
  for (const item of items) {
    const { targets, costs } = transport.arcsOf(item);
    for (const [at, target] of targets.entries()) options[target].push({ item, cost: costs[at] });
  }
  return options.map((own) => own.sort((a, b) => a.cost - b.cost));
}

/**
 * A variable for each arc is the part of its target that goes that way. Past the program's depth, one more stands for any
 * other item, at the least cost of those and with no capacity, which only loosens.
 */
function addAssignment(program: IntegerProgram, transport: Transport): AssignmentVariables {
  const { demands, capacities, unservedCosts, data } = transport;
  const all = optionsOf(program, transport);
  const kept = all.map((own) => own.filter(({ cost }) => cost <= (own[program.depth - 1]?.cost ?? Infinity)));
  if (kept.reduce((sum, { length }) => sum + length, 0) > MOST_ARCS) throw new TooLarge();
  const cost = new LinearSum();
  const loads = new Map<number, LinearSum>();
  const columns = kept.map((own, target) => {
    const beyond = all[target][own.length];
    program.isShallow ||= beyond !== undefined;
    const rest = { item: UNSERVED, cost: beyond?.cost ?? unservedCosts[target] };
    const options = Number.isFinite(rest.cost) ? [...own, rest] : own;
    // With no cost below 0, nothing gains from serving a target twice.
    const least = options[0]?.cost ?? 0;
    const parts = new LinearSum();
    const byItem = new Map<number, number>();
    cost.shift(least);
    for (const { item, cost: own } of options) {
      const column = program.addChosen(data.isWhole ? 'whole' : 'fractional');
      byItem.set(item, column);
      parts.add(column, 1);
      cost.add(column, own - least);
      if (item === UNSERVED) continue;
      program.require(program.addItem(new LinearSum().add(column, -1), item, 1), 0, true);
      loads.set(item, (loads.get(item) ?? new LinearSum()).add(column, -demands[target]));
    }
    program.require(parts, 1, true);
    return byItem;
  });
  for (const [item, load] of loads)
    program.require(
      program.addItem(load, item, capacities[item] * (transport.isExact() ? 1 : 1 + 1e-12)),
      0,
      !data.isWhole,
    );
  return {
    cost,
    fill(solution, set, owners) {
      const { targets, items, parts } = owners ? allocationTo(owners) : transport.divisionOf(set).allocation;
      for (const [row, target] of targets.entries())
        solution[columns[target].get(items[row]) ?? (columns[target].get(UNSERVED) as number)] += parts[row];
    },
    ownersIn(ones): Owners | undefined {
      if (!data.isWhole) return undefined;
      const isOne = new Set(ones);
      return Int32Array.from(columns, (own) => [...own].find(([, column]) => isOne.has(column))?.[0] ?? UNSERVED);
    },
  };
}

/** However often a problem names the function, it has one assignment. */
export const transport: FormOf<'transport'> = {
  holds: (_, isRaised) => isRaised,
  add(program, sum, structure, factor) {
    program.assignment ??= addAssignment(program, structure.transport);
    const { constant, magnitude, terms } = program.assignment.cost;
    sum.shift(-factor * constant).magnitude += factor * magnitude;
    for (const [column, cost] of terms) sum.add(column, -factor * cost);
  },
};
