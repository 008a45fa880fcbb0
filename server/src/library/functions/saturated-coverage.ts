import { formatNumber, quoted } from '../../base/wording';
import * as goals from '../../engine/functions/goals-met';
import * as engine from '../../engine/functions/saturated-coverage';
import { dot, type Matrix } from '../../engine/matrices/matrix';
import { negativeEntry } from '../../engine/matrices/measures';
import { AT_LEAST_ZERO, POSITIVE } from '../builtin';
import { type Call, reject } from '../call';
import { type DeclaredParameter, defineBuiltin } from '../define';
import { entryText, matrixWithinPairLimit } from '../matrices/checks';
import type { MatrixValue, Spanned } from '../values';
import { ALWAYS_SUBMODULAR, alwaysSubmodular, SHIFT_HINT, SIMILARITY, targetSum } from './atom';
import { serviceBy, TARGET_WEIGHT, targetAmounts } from './weights';

/** The functions that hold each target's sum against a goal. */

const AMOUNTS = {
  ...SIMILARITY,
  doc: 'How much each item gives each target: entries ≥ 0.',
} as const satisfies DeclaredParameter;

function amountsIn(call: Call, s: Spanned<MatrixValue>): Matrix {
  const matrix = matrixWithinPairLimit(call, s);
  const negative = negativeEntry(matrix);
  if (negative) reject(s, 'bad-entry', `${call.name} needs entries ≥ 0; ${entryText(s.value, negative)}.`, SHIFT_HINT);
  return matrix;
}

export const saturatedCoverage = defineBuiltin({
  name: 'saturated_coverage',
  returns: 'function',
  summary: 'What each target gets from the picks, counted until it has had enough.',
  formula: 'Σ_t w_t min(Σ_{j∈S} s_jt, goal_t), where goal_t is by default fraction · Σ_{j∈E} s_jt',
  facts: ALWAYS_SUBMODULAR,
  parameters: [
    AMOUNTS,
    {
      name: 'fraction',
      type: 'number',
      default: 0.1,
      range: AT_LEAST_ZERO,
      doc: "The share of a target's whole similarity that is enough.",
    },
    {
      name: 'goal',
      type: 'limit',
      named: true,
      optional: true,
      range: AT_LEAST_ZERO,
      doc: "What is enough, in place of fraction: a number, or a column of the targets' table.",
    },
    TARGET_WEIGHT,
  ],
  make({ s, fraction, goal, weight }, call) {
    if (goal && !fraction.isDefault)
      reject(fraction, 'bad-argument', 'fraction and goal both say what is enough.', 'Keep one of them.');
    return targetSum(
      call,
      s.value,
      serviceBy(call, s.value, weight),
      () => [amountsIn(call, s), goal && targetAmounts(s.value.data(), goal, 'goals')],
      (matrix, weights, given) => {
        const caps = given ? () => given : engine.capsAtFraction(matrix, fraction.value);
        const setFunction = engine.saturatedCoverage(matrix, weights, caps);
        return { ...alwaysSubmodular(setFunction), wholeWeight: () => dot(weights, caps()) };
      },
    );
  },
});

export const goalsMet = defineBuiltin({
  name: 'goals_met',
  returns: 'function',
  summary: 'How many targets get their whole goal from the picks, such as those that are covered twice.',
  formula: 'Σ_t w_t over the targets with Σ_{j∈S} s_jt ≥ goal_t',
  facts:
    'Monotone and non-negative. It has no submodularity ratio: two picks may meet a goal that neither meets alone.',
  parameters: [
    AMOUNTS,
    {
      name: 'goal',
      type: 'limit',
      named: true,
      range: POSITIVE,
      doc: "What each target needs: a number above 0, or a column of the targets' table.",
    },
    TARGET_WEIGHT,
  ],
  make: ({ s, goal, weight }, call) =>
    targetSum(
      call,
      s.value,
      serviceBy(call, s.value, weight),
      () => {
        const needs = targetAmounts(s.value.data(), goal, 'goals');
        const empty = needs.indexOf(0);
        if (empty >= 0) {
          const message = `A goal must be above 0, but that of ${quoted(s.value.data().targetName(empty))} is ${formatNumber(needs[empty])}.`;
          reject(
            goal,
            'bad-argument',
            message,
            'Every set would meet it. Leave that target out, or give it a goal and the weight 0.',
          );
        }
        return [amountsIn(call, s), needs];
      },
      (matrix, weights, needs) => ({
        setFunction: goals.goalsMet(matrix, weights, needs as Float64Array),
        state: () => ({
          rule: 'a goal that is met stays met as picks are added',
          monotone: true,
          failedPremise: {
            message: 'goals_met has no submodularity ratio, since two picks may meet a goal that neither meets alone.',
            hint: 'saturated_coverage, which gives credit for part of a goal, has a guarantee.',
          },
        }),
      }),
    ),
});
