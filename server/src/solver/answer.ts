import { NotFinite, prefixesOf } from '../engine/objective';
import type { AssignedSet, Owners } from '../engine/transport/allocation';
import type { Instance } from './problem';
import { instanceOf, type Problem, wholeTransportOf } from './problem';
import { costOfOwners, valueAtCost } from './whole';

export interface Answer {
  /** The last two have no set. `infeasible` is proven, and `unknown` is not. */
  status: 'optimal' | 'feasible' | 'infeasible' | 'unknown';
  /** In the order of picking, from the included items on. */
  selected: readonly number[];
  /** The objective after each pick, from the empty set on, by its plain formula. NaN where it is infinite. */
  values: number[];
  /** Where targets go whole: the assignment that the value is of. The earlier values are then NaN. */
  owners?: Owners;
  /** No feasible set is better than this. It is infinite where nothing is known. */
  bound: number;
}

/** What an algorithm found. Its bound is on what it maximized. */
export interface Finding {
  selected: readonly number[] | undefined;
  owners?: Owners;
  /** It may follow from the value of the set. */
  upperBound(value: number): number;
  /** Whether no feasible set is worth more than this value. */
  proves(value: number): boolean;
}

/** Undefined where targets go whole, and the assignment is missing or breaks a constraint. */
function valuesOf(
  { objective, itemCount, sense }: Problem,
  instance: Instance,
  { selected, owners }: AssignedSet,
): number[] | undefined {
  const transport = wholeTransportOf(instance);
  if (transport) {
    const cost = owners ? costOfOwners(transport, selected, owners) : Number.POSITIVE_INFINITY;
    const worth = Number.isFinite(cost) ? valueAtCost(instance, selected, cost) : Number.NaN;
    return Number.isFinite(worth)
      ? [...selected.map(() => Number.NaN), sense === 'maximize' ? worth : 0 - worth]
      : undefined;
  }
  const prefixes = prefixesOf(objective, itemCount, selected);
  if (prefixes.finiteFrom > selected.length) throw new NotFinite(objective, Number.POSITIVE_INFINITY, selected);
  return Array.from(prefixes.values).fill(Number.NaN, 0, prefixes.finiteFrom);
}

/** The one way out of the solver: a set leaves only if it passes every constraint's own check. */
export function answerOf(problem: Problem, { selected, owners, upperBound, proves }: Finding): Answer {
  const sign = problem.sense === 'maximize' ? 1 : -1;
  const instance = instanceOf(problem);
  const values = selected && instance.region.contains(selected) && valuesOf(problem, instance, { selected, owners });
  if (!selected || !values) {
    const status = proves(Number.NEGATIVE_INFINITY) ? 'infeasible' : 'unknown';
    return { status, selected: [], values: [], bound: sign * upperBound(Number.NEGATIVE_INFINITY) };
  }
  const value = values[selected.length];
  const bound = upperBound(sign * value);
  const isOptimal = proves(sign * value);
  return {
    status: isOptimal ? 'optimal' : 'feasible',
    selected,
    values,
    owners,
    bound: isOptimal ? value : sign * bound + 0,
  };
}
