import { NotFinite, prefixesOf } from '../engine/objective';
import { instanceOf, type Problem } from './problem';

export interface Answer {
  /** The last two have no set. `infeasible` is proven, and `unknown` is not. */
  status: 'optimal' | 'feasible' | 'infeasible' | 'unknown';
  /** In the order of picking, from the included items on. */
  selected: readonly number[];
  /** The objective after each pick, from the empty set on, by its plain formula. NaN where it is infinite. */
  values: number[];
  /** No feasible set is better than this. It is infinite where nothing is known. */
  bound: number;
}

/** What an algorithm found. Its bound is on what it maximized. */
export interface Finding {
  selected: readonly number[] | undefined;
  /** It may follow from the value of the set. */
  upperBound(value: number): number;
  /** Whether no feasible set is worth more than this value. */
  proves(value: number): boolean;
}

/** The one way out of the solver: a set leaves only if it passes every constraint's own check. */
export function answerOf(problem: Problem, { selected, upperBound, proves }: Finding): Answer {
  const sign = problem.sense === 'maximize' ? 1 : -1;
  if (!selected || !instanceOf(problem).region.contains(selected)) {
    const status = proves(Number.NEGATIVE_INFINITY) ? 'infeasible' : 'unknown';
    return { status, selected: [], values: [], bound: sign * upperBound(Number.NEGATIVE_INFINITY) };
  }
  const prefixes = prefixesOf(problem.objective, problem.itemCount, selected);
  if (prefixes.finiteFrom > selected.length) throw new NotFinite(problem.objective, Number.POSITIVE_INFINITY, selected);
  const values = Array.from(prefixes.values).fill(Number.NaN, 0, prefixes.finiteFrom);
  const value = values[selected.length];
  const bound = upperBound(sign * value);
  const isOptimal = proves(sign * value);
  return {
    status: isOptimal ? 'optimal' : 'feasible',
    selected,
    values,
    bound: isOptimal ? value : sign * bound + 0,
  };
}
