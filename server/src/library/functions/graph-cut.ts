import { formatNumber } from '../../base/wording';
import * as engine from '../../engine/functions/pairwise';
import { negativeEntry } from '../../engine/matrices/measures';
import { AT_LEAST_ZERO } from '../builtin';
import { defineBuiltin } from '../define';
import { entryText, matrixWithinPairLimit, requireSymmetric } from '../matrices/checks';
import { atom, EDGE_WEIGHTS, SHIFT_HINT } from './atom';

export const graphCut = defineBuiltin({
  name: 'graph_cut',
  returns: 'function',
  summary: 'Similarity to all the items, less a penalty for similarity among the picks.',
  formula: 'Σ_{i∈S, j∈E} s_ij − penalty · Σ_{i∈S, j∈S} s_ij',
  facts: 'If no entry is negative: submodular; non-negative if penalty ≤ 1; monotone if penalty ≤ ½.',
  parameters: [
    EDGE_WEIGHTS,
    { name: 'penalty', type: 'number', named: true, range: AT_LEAST_ZERO, doc: 'How much similar picks cost.' },
  ],
  make: ({ s, penalty: { value: penalty } }, call) =>
    atom(call, s.value, () => {
      const matrix = matrixWithinPairLimit(call, s);
      requireSymmetric(call, s);
      return {
        setFunction: engine.graphCut(matrix, penalty),
        state() {
          const negative = negativeEntry(matrix);
          if (negative) {
            return {
              rule: 'a graph cut with negative weights',
              failedPremise: {
                message: `graph_cut needs weights ≥ 0; ${entryText(s.value, negative)}.`,
                hint: SHIFT_HINT,
              },
            };
          }
          return {
            rule: `submodular for weights ≥ 0, and ${penalty <= 0.5 ? 'monotone as the penalty is at most ½' : 'not known to be monotone as the penalty is above ½'}`,
            submodular: true,
            nonnegative: penalty <= 1,
            monotone: penalty <= 0.5,
            failedPremise: {
              message: `graph_cut stays ≥ 0 only for a penalty ≤ 1, and this is ${formatNumber(penalty)}.`,
              hint: 'Write penalty: 1, or 0.5 for a better guarantee.',
            },
          };
        },
      };
    }),
});
