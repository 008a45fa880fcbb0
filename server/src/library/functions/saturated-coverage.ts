import * as engine from '../../engine/functions/saturated-coverage';
import { negativeEntry } from '../../engine/matrices/measures';
import { AT_LEAST_ZERO, type Builtin } from '../builtin';
import { ALWAYS_SUBMODULAR, alwaysSubmodular, atom, entryText, SHIFT_HINT, SIMILARITY, wholeMatrix } from './atom';

export const saturatedCoverage: Builtin = {
  name: 'saturated_coverage',
  returns: 'function',
  summary: 'Similarity to each target, counted until that target has had enough.',
  formula: 'Σ_t min(Σ_{j∈S} s_jt, fraction · Σ_{j∈E} s_jt)',
  facts: ALWAYS_SUBMODULAR,
  parameters: [
    { ...SIMILARITY, doc: 'How well each item serves each target: entries ≥ 0.' },
    {
      name: 'fraction',
      type: 'number',
      default: 0.1,
      range: AT_LEAST_ZERO,
      doc: "The share of a target's whole similarity that is enough.",
    },
  ],
  make: (call) =>
    atom(call, call.matrix('s'), () => {
      const matrix = wholeMatrix(call);
      const negative = negativeEntry(matrix);
      if (negative)
        call.fail(
          's',
          'bad-entry',
          `saturated_coverage needs entries ≥ 0; ${entryText(call, 's', negative)}.`,
          SHIFT_HINT,
        );
      return alwaysSubmodular(engine.saturatedCoverage(matrix, call.number('fraction')));
    }),
};
