/** What puts an answer in perspective on the report: the rules that cost something, and what chance would get. */

import type { Evaluation } from '../answer/evaluate';
import { evaluate } from '../answer/evaluate';
import type { Rule } from '../answer/question';
import { unlessFault } from '../base/diagnostic';
import { until, workDone } from '../base/work';
import { sumOf } from '../engine/matrices/matrix';
import { skipsIncluded } from '../model/setting';
import { streamFor } from '../solver/greedy/algorithms';
import { instanceOf, isCostly } from '../solver/problem';
import { searchProof } from '../solver/proofs/search-proof';
import { solve } from '../solver/solve';
import type { Knowledge } from '../theory/rules';
import type { CheckedProblem } from './check';
import type { Found } from './outcome';
import type { Chance } from './results';

/** About half a second, for all the rules of a problem. It is counted, so that a report repeats. */
const WORK_FOR_RULES = 200_000_000;
const WORK_FOR_CHANCE = 100_000_000;
const TURNS_FOR_A_RULE = 8;
const [LEAST_RANDOM_SETS, MOST_RANDOM_SETS] = [3, 30];

/** A rule binds if some plan without it beats the bound on all the plans with it. A short search may miss that plan. */
export function withBinding(
  rules: Rule[],
  { stated, problem }: CheckedProblem,
  found: Found,
  proven: Knowledge,
): Rule[] {
  const sign = problem.sense === 'maximize' ? 1 : -1;
  const all = stated.constraints();
  // Without the include, a `min_distance` would be another function.
  const restsOnIncluded = skipsIncluded(stated.formula(), problem.itemCount) || all.some((one) => one.skipsIncluded);
  const isOpen = (rule: Rule): boolean =>
    all.some(
      ({ text, constraint: { sizes, fixed } }) =>
        text === rule.text && !sizes && !(restsOnIncluded && fixed?.arePicked),
    );
  const open = Number.isFinite(found.bound) && !isCostly(instanceOf(problem)) ? rules.filter(isOpen) : [];
  const work = WORK_FOR_RULES / open.length / (stated.sweep?.values.length ?? 1);
  return rules.map((rule) => {
    if (!open.includes(rule)) return rule;
    const constraints = all.flatMap(({ text, constraint }) => (text === rule.text ? [] : constraint));
    const methods = [searchProof({ turns: TURNS_FOR_A_RULE })];
    const end = workDone() + work;
    const context = { proven, known: [found], starts: [], methods, isCancelled: (): boolean => workDone() > end };
    const freed = unlessFault(() => solve({ ...problem, constraints }, context));
    const value = freed?.values.at(-1);
    if (!freed || value === undefined || sign * (value - found.bound) <= 1e-6 * Math.abs(value)) return rule;
    return { ...rule, without: evaluate(stated, freed.selected, { value, owners: freed.owners }).standing };
  });
}

/** Random sets of the answer's size, where the size is all that limits it. */
export function chanceOf({ stated, problem }: CheckedProblem, answer: Evaluation): Chance | undefined {
  const instance = instanceOf(problem);
  const { region } = instance;
  const free = answer.selected.length - region.included.length;
  if (!region.isSizeOnly || instance.transport || isCostly(instance) || free === 0 || free >= region.candidateCount())
    return undefined;
  const [random, items] = [streamFor(stated.seed, -2), region.candidates().slice()];
  const sets: Evaluation[] = [];
  const end = workDone() + WORK_FOR_CHANCE / (stated.sweep?.values.length ?? 1);
  until(
    () => workDone() > end,
    () => {
      while (sets.length < MOST_RANDOM_SETS) {
        for (let at = 0; at < free; at++) {
          const other = at + Math.floor(random() * (items.length - at));
          [items[at], items[other]] = [items[other], items[at]];
        }
        sets.push(evaluate(stated, [...region.included, ...items.subarray(0, free)]));
      }
    },
  );
  const isAlike = ({ value, standing }: Evaluation): boolean =>
    Number.isFinite(value) && standing.kind === answer.standing.kind;
  if (sets.length < LEAST_RANDOM_SETS || !sets.every(isAlike)) return undefined;
  const sign = problem.sense === 'maximize' ? 1 : -1;
  const best = sets.reduce((one, other) => (sign * other.value > sign * one.value ? other : one));
  return {
    sets: sets.length,
    mean: sumOf(sets.map(({ standing }) => standing.value)) / sets.length,
    best: best.standing.value,
  };
}
