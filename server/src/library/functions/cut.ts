import * as engine from '../../engine/functions/pairwise';
import { negativeEntry } from '../../engine/matrices/measures';
import { defineBuiltin } from '../define';
import { entryText, matrixWithinPairLimit, requireSymmetric } from '../matrices/checks';
import { selfEdgesWarning } from '../warnings/matrices';
import { atom, EDGE_WEIGHTS, SHIFT_HINT } from './atom';

export const cut = defineBuiltin({
  name: 'cut',
  returns: 'function',
  summary: 'The weight of the edges between the picks and the rest.',
  formula: 'Σ_{i∈S, j∉S} s_ij',
  facts: 'Submodular and non-negative if no entry off the diagonal is negative. It is not monotone.',
  parameters: [EDGE_WEIGHTS],
  make({ s }, call) {
    call.warn({ code: 'self-edges', span: s.span, find: () => selfEdgesWarning(s.value) });
    return atom(call, s.value, () => {
      const matrix = matrixWithinPairLimit(call, s);
      requireSymmetric(call, s);
      return {
        setFunction: engine.cut(matrix),
        state() {
          const negative = negativeEntry(matrix, 'ignored');
          if (!negative)
            return {
              rule: 'a cut with weights ≥ 0 is submodular, but not monotone',
              submodular: true,
              nonnegative: true,
            };
          return {
            rule: 'a cut with negative weights',
            failedPremise: { message: `cut needs weights ≥ 0; ${entryText(s.value, negative)}.`, hint: SHIFT_HINT },
          };
        },
      };
    });
  },
});
