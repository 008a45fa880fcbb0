import * as engine from '../../engine/functions/saturated-coverage';
import { negativeEntry } from '../../engine/matrices/measures';
import { AT_LEAST_ZERO } from '../builtin';
import { reject } from '../call';
import { defineBuiltin } from '../define';
import { entryText, matrixWithinPairLimit } from '../matrices/checks';
import { ALWAYS_SUBMODULAR, alwaysSubmodular, atom, SHIFT_HINT, SIMILARITY } from './atom';
import { serviceBy } from './weights';

export const saturatedCoverage = defineBuiltin({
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
  make: ({ s, fraction }, call) =>
    atom(
      call,
      s.value,
      () => {
        const matrix = matrixWithinPairLimit(call, s);
        const negative = negativeEntry(matrix);
        if (negative)
          reject(s, 'bad-entry', `saturated_coverage needs entries ≥ 0; ${entryText(s.value, negative)}.`, SHIFT_HINT);
        return alwaysSubmodular(engine.saturatedCoverage(matrix, fraction.value));
      },
      { service: serviceBy(call, s.value) },
    ),
});
