import { count, formatNumber } from '../../base/wording';
import * as engine from '../../engine/functions/log-det';
import type { Matrix } from '../../engine/matrices/matrix';
import { toDense } from '../../engine/matrices/measures';
import * as spectrum from '../../engine/matrices/spectrum';
import type { StatedFacts } from '../../theory/facts';
import { AT_LEAST_ZERO } from '../builtin';
import { defineBuiltin } from '../define';
import { requireSymmetric } from '../matrices/checks';
import { atom, BETWEEN_ITEMS } from './atom';

const MOST_ITEMS_TO_MEASURE = 2000;

/** Whether s + shift · I is positive definite or, unless `isStrict`, semidefinite but for rounding. */
function isPositive(matrix: Matrix, shift: number, isStrict: boolean): boolean {
  if (matrix.traits.semidefinite && (isStrict ? shift > 0 : shift >= 0)) return true;
  return matrix.rows <= MOST_ITEMS_TO_MEASURE && spectrum.isPositive(toDense(matrix), matrix.rows, shift, isStrict);
}

function measureFacts(matrix: Matrix, ridge: number): StatedFacts {
  if (isPositive(matrix, ridge - 1, false)) {
    return {
      rule: 'monotone and submodular, as s + (ridge − 1)·I is positive semidefinite',
      monotone: true,
      submodular: true,
    };
  }
  const submodular = isPositive(matrix, ridge, true);
  const finding =
    matrix.rows > MOST_ITEMS_TO_MEASURE
      ? `that is tested only up to ${count(MOST_ITEMS_TO_MEASURE)} items`
      : `with ridge ${formatNumber(ridge)} it is not`;
  return {
    rule: submodular
      ? 'submodular, as s + ridge·I is positive definite'
      : 's + ridge·I is not known to be positive definite',
    submodular,
    failedPremise: {
      message: `log_det stays ≥ 0 only if s + (ridge − 1)·I is positive semidefinite, and ${finding}.`,
      hint:
        matrix.traits.semidefinite || (submodular && ridge === 0)
          ? 'Write ridge: 1.'
          : 'Use ridge: 1 with cosine, exponential, or gaussian of euclidean.',
    },
  };
}

export const logDet = defineBuiltin({
  name: 'log_det',
  returns: 'function',
  summary:
    'How much independent information the picks hold. An item that would make the matrix singular is never picked.',
  formula: 'ln det(s_SS + ridge · I)',
  facts:
    'Submodular if s + ridge·I is positive definite. Also monotone and non-negative if s + (ridge − 1)·I is positive semidefinite.',
  parameters: [
    BETWEEN_ITEMS,
    { name: 'ridge', type: 'number', default: 1, range: AT_LEAST_ZERO, doc: 'Added to the diagonal.' },
  ],
  make: ({ s, ridge: { value: ridge } }, call) =>
    atom(call, s.value, () => {
      const matrix = requireSymmetric(call, s);
      return { setFunction: engine.logDet(matrix, ridge), state: () => measureFacts(matrix, ridge) };
    }),
});
