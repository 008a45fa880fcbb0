import { replaceWith } from '../../base/diagnostic';
import * as engine from '../../engine/functions/pairwise';
import { negativeEntry } from '../../engine/matrices/measures';
import type { Call } from '../call';
import { defineBuiltin } from '../define';
import { entryText, matrixWithinPairLimit, requireSymmetric } from '../matrices/checks';
import type { FunctionValue, MatrixValue, Spanned } from '../values';
import { selfEdgesWarning } from '../warnings/matrices';
import { atom, EDGE_WEIGHTS, SHIFT_HINT } from './atom';

const border = (call: Call, s: Spanned<MatrixValue>, name: 'cut' | 'perimeter'): FunctionValue =>
  atom(call, s.value, () => {
    const matrix = matrixWithinPairLimit(call, s);
    requireSymmetric(call, s);
    return {
      setFunction: name === 'cut' ? engine.cut(matrix) : engine.perimeter(matrix),
      state() {
        const negative = name === 'cut' ? negativeEntry(matrix, 'ignored') : negativeEntry(matrix);
        if (!negative)
          return {
            rule: `a ${name} with weights ≥ 0 is submodular, but not monotone`,
            submodular: true,
            nonnegative: true,
          };
        return {
          rule: `a ${name} with negative weights`,
          failedPremise: { message: `${name} needs weights ≥ 0; ${entryText(s.value, negative)}.`, hint: SHIFT_HINT },
        };
      },
    };
  });

export const cut = defineBuiltin({
  name: 'cut',
  returns: 'function',
  summary: 'The weight of the edges between the picks and the rest.',
  formula: 'Σ_{i∈S, j∉S} s_ij',
  facts: 'Submodular and non-negative if no entry off the diagonal is negative. It is not monotone.',
  parameters: [EDGE_WEIGHTS],
  make({ s }, call) {
    call.warn({
      code: 'self-edges',
      span: s.span,
      find: () => selfEdgesWarning(s.value),
      fixes: () => [replaceWith(call.nameSpan, 'perimeter')],
    });
    return border(call, s, 'cut');
  },
});

export const perimeter = defineBuiltin({
  name: 'perimeter',
  returns: 'function',
  summary: "The outline of the picks. An item's edge with itself is its outer border, as in Marxan's boundary file.",
  formula: 'Σ_{i∈S, j∉S} s_ij + Σ_{j∈S} s_jj',
  facts: 'Submodular and non-negative if no entry is negative. It is not monotone.',
  parameters: [EDGE_WEIGHTS],
  make: ({ s }, call) => border(call, s, 'perimeter'),
});
