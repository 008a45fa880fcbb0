import * as engine from '../../engine/functions/coverage';
import { findEntry, negativeEntry } from '../../engine/matrices/measures';
import { reject } from '../call';
import { defineBuiltin } from '../define';
import { entryText, matrixWithinPairLimit } from '../matrices/checks';
import { ALWAYS_SUBMODULAR, alwaysSubmodular, SIMILARITY, targetSum } from './atom';
import { serviceBy, TARGET_WEIGHT } from './weights';

export const coverage = defineBuiltin({
  name: 'coverage',
  returns: 'function',
  summary: 'How many targets the picks cover. Entries between 0 and 1 are chances.',
  formula: 'Σ_t w_t (1 − Π_{j∈S} (1 − s_jt))',
  facts: ALWAYS_SUBMODULAR,
  parameters: [{ ...SIMILARITY, doc: 'Whether each item covers each target: entries from 0 to 1.' }, TARGET_WEIGHT],
  make({ s, weight }, call) {
    return targetSum(
      call,
      s.value,
      serviceBy(call, s.value, weight),
      () => {
        const matrix = matrixWithinPairLimit(call, s);
        const outside =
          (matrix.traits.high === 1 ? undefined : findEntry(matrix, (value) => value > 1)) ?? negativeEntry(matrix);
        if (outside) {
          const hint = 'Use within(…) or gaussian(…), or facility_location for similarities of any size.';
          reject(s, 'bad-entry', `coverage needs entries from 0 to 1; ${entryText(s.value, outside)}.`, hint);
        }
        return [matrix];
      },
      (matrix, weights) => alwaysSubmodular(engine.coverage(matrix, weights)),
    );
  },
});
