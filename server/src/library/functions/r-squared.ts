import { reserve } from '../../base/limits';
import { count, formatNumber } from '../../base/wording';
import { standardized } from '../../data/vectors';
import type { Variable } from '../../engine/functions/least-squares';
import * as engine from '../../engine/functions/r-squared';
import { toDense } from '../../engine/matrices/measures';
import { eigenvalueRange } from '../../engine/matrices/spectrum';
import type { StatedFacts } from '../../theory/facts';
import { AT_LEAST_ZERO } from '../builtin';
import { reject } from '../call';
import { defineBuiltin } from '../define';
import { mapColumns } from '../vectors';
import { warnIfTargetIsCandidate } from '../warnings/target';
import { atom } from './atom';

const MOST_COLUMNS_TO_MEASURE = 1000;

/** The least magnitude of a column that was rounded, perhaps before it was scaled or saved with 15 digits. */
const ROUNDED_MAGNITUDE = 64;

/** A whole number, or one that leaves the last 8 bits of a double free, as 0.5 does and 0.1 does not. */
const isUnrounded = (value: number): boolean =>
  Number.isSafeInteger(value) || 257 * value - (257 * value - value) === value;

/** Other numbers were rounded at their own size, which centring does not shrink. */
function variableOf(numbers: Float64Array): Variable {
  const values = standardized(numbers);
  const isExact = numbers.every(isUnrounded);
  const other = values.findIndex((value) => value !== values[0]);
  if (isExact || other < 0) return { values, magnitude: 1 };
  const deviation = (numbers[other] - numbers[0]) / (values[other] - values[0]);
  return { values, magnitude: ROUNDED_MAGNITUDE + Math.abs(numbers[0]) / deviation / 4 };
}

function measureFacts(all: engine.Correlations, ridge: number): StatedFacts {
  // A constant column gains 0 whatever else is picked, so it has no say in γ.
  const varying = all.variables.filter(({ values }) => values.some((value) => value !== 0));
  const correlations = varying.length === all.rows ? all : new engine.Correlations(varying);
  const isMeasured = varying.length <= MOST_COLUMNS_TO_MEASURE;
  const lowest = varying.length < 2 ? 1 : isMeasured ? eigenvalueRange(toDense(correlations), varying.length).low : 0;
  const lambda = lowest > 1e-10 ? Math.min(1, lowest) : 0;
  const gamma = (lambda + ridge) / (1 + ridge);
  const cause = isMeasured
    ? 'some of these depend on others'
    : `that is measured only up to ${count(MOST_COLUMNS_TO_MEASURE)} columns`;
  return {
    rule: `γ = (λ_min + ridge) / (1 + ridge), with λ_min ${isMeasured ? '=' : '≥'} ${formatNumber(lambda, 4)} (Das and Kempe 2011)`,
    monotone: true,
    ratios: gamma > 0 ? [{ kind: 'constant', gamma }] : [],
    failedPremise: {
      message: `r_squared needs columns that are linearly independent, and ${cause}.`,
      hint: 'Add a ridge, as in ridge: 0.1.',
    },
  };
}

export const rSquared = defineBuiltin({
  name: 'r_squared',
  returns: 'function',
  summary: "The share of the target's variance that a linear fit on the picked columns explains.",
  formula: 'bᵀ (C + ridge · I)⁻¹ b on S, for correlations C among the columns and b with the target',
  facts: 'Monotone and non-negative, with γ = (λ_min(C) + ridge) / (1 + ridge).',
  parameters: [
    { name: 'g', type: 'table', doc: 'A ground set made by columns(…).' },
    { name: 'target', type: 'numbers', named: true, doc: 'The column to predict.' },
    { name: 'ridge', type: 'number', default: 0, range: AT_LEAST_ZERO, doc: 'Added to the diagonal of C.' },
  ],
  make({ g, target, ridge: { value: ridge } }, call) {
    const { items, features } = g.value;
    if (!features)
      reject(
        g,
        'wrong-type',
        "r_squared picks among a table's columns.",
        'Write ground predictors = columns(t[a..z]).',
      );
    if (target.value.table.items.key !== features.table.items.key) {
      reject(
        target,
        'wrong-table',
        'The target must come from the same rows as the columns.',
        'If you use drop_missing, name its result, and take both from that.',
      );
    }
    warnIfTargetIsCandidate(call, target, features);
    const prepareCorrelations = call.defer(() => {
      reserve(
        8 * features.columns().length * features.table.items.ids().count,
        'These columns',
        'Use fewer columns or rows.',
      );
      return new engine.Correlations(mapColumns(features, g.span, variableOf));
    }, 'correlations');
    return atom(call, { items, geometry: { matrix: prepareCorrelations } }, () => {
      const [correlations, response] = [prepareCorrelations(), variableOf(target.value.numbers())];
      if (response.values.every((value) => value === 0))
        reject(target, 'bad-argument', 'The target is the same in every row, so there is nothing to explain.');
      return {
        setFunction: engine.rSquared(correlations, response, ridge),
        state: () => measureFacts(correlations, ridge),
      };
    });
  },
});
