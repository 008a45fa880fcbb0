import { lazy } from '../../base/lazy';
import { countWork } from '../../base/work';
import { ExactSum } from '../exact-sum';
import { nearnessOf } from '../matrices/kinds/nearness';
import { largestMagnitude, type Matrix } from '../matrices/matrix';
import { isWholeWhereFinite, largestFinite } from '../matrices/reach';
import { bestOfRelaxation } from '../relaxations/lagrangian';
import type { Prefixes, SetFunction } from '../set-function';
import { firstGains } from './banded';
import { FacilityOracle } from './facility-location';

/**
 * −Σ_t w_t min(limit_t, min_{j∈S} d_jt), which is facility location on the negative distances. Where a limit is
 * infinite, the largest finite distance stands in for it.
 */
export function negatedTotalDistance(distances: Matrix, weights: Float64Array, limits: Float64Array): SetFunction {
  const isUnlimited = (target: number): boolean => limits[target] === Number.POSITIVE_INFINITY;
  const needsReach = (target: number): boolean => isUnlimited(target) && weights[target] > 0;
  const scaled = lazy(() => {
    const hasUnlimited = limits.includes(Number.POSITIVE_INFINITY);
    const farthest = hasUnlimited ? largestFinite(distances) : 0;
    const floors = limits.map((limit, target) => -(isUnlimited(target) ? farthest : limit));
    const matrix = nearnessOf(distances, largestMagnitude(floors), hasUnlimited);
    return { floors, matrix, first: firstGains(matrix, weights, undefined, floors) };
  });

  const prefixes = (order: readonly number[]): Prefixes => {
    const { matrix, floors } = scaled();
    const best = limits.map((limit) => -limit);
    const values = new Float64Array(order.length + 1);
    const sum = new ExactSum();
    let [unreached, finiteFrom] = [0, 0];
    for (let target = 0; target < best.length; target++) {
      sum.add(weights[target] * floors[target]);
      if (needsReach(target)) unreached++;
    }
    values[0] = sum.value;
    for (const [step, item] of order.entries()) {
      if (unreached > 0) finiteFrom++;
      const row = matrix.rowAbove(item, best);
      for (let at = 0; at < row.values.length; at++) {
        const target = row.indices ? row.indices[at] : at;
        if (!(row.values[at] > best[target])) continue;
        if (best[target] === Number.NEGATIVE_INFINITY && weights[target] > 0) unreached--;
        sum.add(weights[target] * row.values[at]);
        sum.add(-weights[target] * Math.max(best[target], floors[target]));
        best[target] = row.values[at];
      }
      values[step + 1] = sum.value;
      countWork(row.values.length);
    }
    return { values, magnitudes: values.map(Math.abs), finiteFrom: finiteFrom + Number(unreached > 0) };
  };

  return {
    structure: {
      kind: 'best-of',
      get matrix() {
        return scaled().matrix;
      },
      get floors() {
        return scaled().floors;
      },
      weights,
      cost: { distances, limits },
    },
    speedsUp: true,
    oracle: () => new FacilityOracle(scaled().first(), prefixes, weights, scaled().floors),
    prefixes,
    isWhole: () =>
      weights.every(Number.isSafeInteger) &&
      scaled().floors.every(Number.isSafeInteger) &&
      isWholeWhereFinite(distances),
    ceiling: () => 0,
    relax: (start) => bestOfRelaxation(scaled().matrix, weights, scaled().floors, start),
  };
}
