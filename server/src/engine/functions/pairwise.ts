import { lazy } from '../../base/lazy';
import { inStage } from '../../base/work';
import { type Matrix, sumOf } from '../matrices/matrix';
import { diversityRelaxation } from '../relaxations/diversity';
import type { Form, SetFunction } from '../set-function';
import { formulaOf } from './pairwise-formula';
import { CutOracle, DiversityOracle, singlesOf } from './pairwise-oracles';
import { RunningValue } from './running-value';

function pairwise(matrix: Matrix, form: Form): SetFunction {
  const singles = lazy(() => inStage('First gains', () => singlesOf(matrix, form)));
  const ceiling = lazy(() => matrix.ceiling());
  const prefixes = formulaOf(matrix, form);
  return {
    structure: { kind: 'pairs', matrix, form },
    oracle: () =>
      form.across
        ? new CutOracle(matrix, form, new RunningValue(prefixes), singles())
        : new DiversityOracle(matrix, form, new RunningValue(prefixes), ceiling()),
    prefixes,
    isWhole: () => Number.isInteger(form.diagonal) && Number.isInteger(form.pair) && matrix.isWhole(),
  };
}

/** Σ_{i∈S, j∉S} s_ij */
export function cut(matrix: Matrix): SetFunction {
  const positiveWeight = (): number => {
    if (matrix.traits.low === 0 && !matrix.isSparse) {
      const oracle = base.oracle();
      return sumOf(oracle.gains.map((gain, item) => gain + oracle.error(item))) / 2;
    }
    let weight = 0;
    matrix.someEntry((value, item, target) => {
      if (value > 0 && item < target) weight += value;
      return false;
    });
    return weight;
  };
  const base = pairwise(matrix, { across: 1, pair: 0, diagonal: 0 });
  const isCheap = (): boolean => matrix.traits.low === 0 || matrix.isSparse || matrix.rows <= 2000;
  return {
    ...base,
    ceiling: () => (isCheap() ? positiveWeight() : Number.POSITIVE_INFINITY),
  };
}

/** A cut, with each pick's own entry. */
export const perimeter = (matrix: Matrix): SetFunction => pairwise(matrix, { across: 1, pair: 0, diagonal: 1 });

/** Σ_{i∈S, j∈E} s_ij − penalty · Σ_{i∈S, j∈S} s_ij */
export const graphCut = (matrix: Matrix, penalty: number): SetFunction =>
  pairwise(matrix, { across: 1, pair: 2 * (1 - penalty), diagonal: 1 - penalty });

/** Σ d_uv over unordered pairs in S */
export const diversity = (matrix: Matrix): SetFunction => ({
  ...pairwise(matrix, { across: 0, pair: 1, diagonal: 0 }),
  ceiling: (size) => ((size * (size - 1)) / 2) * matrix.ceiling(),
  relax: (start) => diversityRelaxation(matrix, start),
});
