import { countWork } from '../../base/work';
import { BUDGET_ROUNDING } from '../../engine/constraints/budget';
import type { Knapsack, Partition } from '../../engine/constraints/constraint';
import { SizeLimit } from '../../engine/constraints/size-limit';
import { ExactSum } from '../../engine/exact-sum';
import { BestOf } from '../../engine/heap';
import { withAllowance } from '../../engine/rounding';
import type { Choice } from '../../engine/set-function';
import type { FeasibleRegion } from '../region';

/** The most that a linear function reaches, with its allowance for rounding, and where. */
export interface LinearMaximum extends Choice {
  total: number;
}

/** Each takes a sort, at every step of greedy. Leaving out the rest only loosens. */
const MOST_BUDGETS = 12;

const whole = (items: number[]): Choice => ({ items, shares: items.map(() => 1) });

const neededPicks = (region: FeasibleRegion): number =>
  Math.min(region.freePicks, region.leastSize() - region.included.length);

function underSize(region: FeasibleRegion, values: Float64Array, floor: number): Choice {
  const isCandidate = region.isCandidate();
  const highest = (count: number, above: number): number[] => {
    const best = new BestOf(count, above);
    if (count > 0) best.scan(values, (item) => isCandidate[item] === 1 && !Number.isNaN(values[item]));
    return best.kept();
  };
  const [gaining, needed] = [highest(region.freePicks, floor), neededPicks(region)];
  return whole(gaining.length >= needed ? gaining : highest(needed, Number.NEGATIVE_INFINITY));
}

function bestFirst(region: FeasibleRegion, scores: Float64Array, floor: number): Int32Array {
  const items = region.candidates().filter((item) => scores[item] > floor);
  countWork(30 * items.length);
  return items.sort((a, b) => scores[b] - scores[a] || a - b);
}

/** A quota and k make a matroid, so the greedy choice is the best. */
function underQuota(region: FeasibleRegion, quota: Partition, values: Float64Array, floor: number): Choice {
  const selection = region.start([new SizeLimit(region.largestSize()), quota]);
  for (const item of bestFirst(region, values, neededPicks(region) > 0 ? Number.NEGATIVE_INFINITY : floor)) {
    if (values[item] <= floor && selection.items.length >= region.leastSize()) break;
    if (selection.fits(item)) selection.add(item);
  }
  return whole(selection.items.slice(region.included.length));
}

/** The fractional knapsack: the budget alone, where an item may be bought in part. */
function underBudget(region: FeasibleRegion, { costs, most }: Knapsack, values: Float64Array): Choice {
  const choice: Choice = { items: [], shares: [] };
  // No less than the budget itself admits, however that rounds.
  const left = new ExactSum();
  left.add(most * BUDGET_ROUNDING ** 2);
  for (const item of region.included) left.add(-costs[item]);
  const yields = values.map((value, item) => value / costs[item]);
  for (const item of bestFirst(region, yields, 0)) {
    const share = costs[item] === 0 ? 1 : Math.min(1, left.value / costs[item]);
    if (share <= 0) break;
    choice.items.push(item);
    choice.shares.push(share);
    left.add(-costs[item]);
  }
  return choice;
}

/**
 * At least the largest sum of `values` over a feasible set: the least of those under each quota or budget alone.
 * `isFull` asks for a set of the largest size, whatever its values' signs, and needs a region that is a matroid.
 */
export function maximizeLinear(region: FeasibleRegion, values: Float64Array, isFull = false): LinearMaximum {
  const { included, quotas, budgets } = region;
  const floor = isFull ? Number.NEGATIVE_INFINITY : 0;
  const choices = [
    ...(quotas.length === 0 ? [underSize(region, values, floor)] : []),
    ...quotas.map((quota) => underQuota(region, quota, values, floor)),
    ...budgets.slice(0, MOST_BUDGETS).map((budget) => underBudget(region, budget, values)),
  ];
  const maxima = choices.map((choice): LinearMaximum => {
    const items = [...included, ...choice.items];
    const shares = [...included.map(() => 1), ...choice.shares];
    return { items, shares, total: items.reduce((sum, item, at) => sum + withAllowance(shares[at] * values[item]), 0) };
  });
  countWork(2 * values.length);
  return maxima.reduce((lower, other) => (other.total < lower.total ? other : lower));
}
