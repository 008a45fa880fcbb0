import { count, formatNumber } from '../../base/wording';
import { Associations, groupedRSquared } from '../../engine/functions/grouped-r-squared';
import * as engine from '../../engine/functions/r-squared';
import { toDense } from '../../engine/matrices/measures';
import { eigenvalueRange } from '../../engine/matrices/spectrum';
import type { StatedFacts } from '../../theory/facts';
import { AT_LEAST_ZERO } from '../builtin';
import { reject } from '../call';
import { defineBuiltin } from '../define';
import { warnIfTargetIsCandidate } from '../warnings/target';
import { atom } from './atom';
import { linearFit } from './linear-fit';
import { predictorsOf, variableOf } from './predictors';

const MOST_COLUMNS_TO_MEASURE = 1000;

function measureFacts(all: engine.Correlations, ridge: number, hasLevels: boolean): StatedFacts {
  // A constant column gains 0 whatever else is picked, so it has no say in γ.
  const varying = all.variables.filter(({ values }) => values.some((value) => value !== 0));
  const correlations = varying.length === all.rows ? all : new engine.Correlations(varying);
  const isMeasured = varying.length <= MOST_COLUMNS_TO_MEASURE;
  const lowest = varying.length < 2 ? 1 : isMeasured ? eigenvalueRange(toDense(correlations), varying.length).low : 0;
  const lambda = lowest > 1e-10 ? Math.min(1, lowest) : 0;
  const gamma = (lambda + ridge) / (1 + ridge);
  const cause = isMeasured
    ? 'some of these depend on others'
    : `that is measured only up to ${count(MOST_COLUMNS_TO_MEASURE)} columns${hasLevels ? ', counting the levels of text' : ''}`;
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
  summary:
    "The share of the target's variance that a linear fit on the picked columns explains. A ridge takes a penalty for large coefficients off that share. A text column enters with all its levels at once.",
  formula:
    'bᵀ (C + ridge · I)⁻¹ b on S, for correlations C among the columns and b with the target; a text column stands for an orthonormal basis of its centred indicator columns',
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
    const prepare = call.defer(() => {
      const predictors = predictorsOf(features, g.span);
      let next = 0;
      const groups = predictors.map((variables) => variables.map(() => next++));
      const correlations = new engine.Correlations(predictors.flat());
      const hasLevels = correlations.rows > groups.length;
      return {
        correlations,
        groups,
        hasLevels,
        matrix: hasLevels ? new Associations(correlations, groups) : correlations,
      };
    }, 'correlations');
    return atom(
      call,
      { items, geometry: { matrix: () => prepare().matrix } },
      () => {
        const [{ correlations, groups, hasLevels }, response] = [prepare(), variableOf(target.value.numbers())];
        if (response.values.every((value) => value === 0))
          reject(target, 'bad-argument', 'The target is the same in every row, so there is nothing to explain.');
        return {
          setFunction: groupedRSquared(correlations, groups, response, ridge),
          state: () => measureFacts(correlations, ridge, hasLevels),
        };
      },
      {
        subject: () => target.value.name,
        isPenalized: ridge > 0,
        fitOn: (picks) =>
          linearFit(
            { ...features, columns: () => picks.map((at) => features.columns()[at]) },
            g.span,
            target.value,
            ridge,
          ),
      },
    );
  },
});
