import * as engine from '../../engine/functions/coverage';
import { findEntry, negativeEntry } from '../../engine/matrices/measures';
import { reject } from '../call';
import { defineBuiltin } from '../define';
import { entryText, matrixWithinPairLimit } from '../matrices/checks';
import { alwaysSubmodular, SIMILARITY } from './atom';
import { CAPACITY, SUBMODULAR_UNLESS_WHOLE, servedTargets } from './capacity';
import { serviceBy, TARGET_WEIGHT } from './weights';

export const coverage = defineBuiltin({
  name: 'coverage',
  returns: 'function',
  summary: 'How many targets the picks cover. Entries between 0 and 1 are chances.',
  formula: 'Σ_t w_t (1 − Π_{j∈S} (1 − s_jt))',
  facts: SUBMODULAR_UNLESS_WHOLE,
  parameters: [
    { ...SIMILARITY, doc: 'Whether each item covers each target: entries from 0 to 1.' },
    TARGET_WEIGHT,
    ...CAPACITY,
  ],
  make({ s, weight, ...room }, call) {
    return servedTargets(
      call,
      s.value,
      serviceBy(call, s.value, weight),
      room,
      () => {
        const matrix = matrixWithinPairLimit(call, s);
        const outside =
          (matrix.traits.high === 1 ? undefined : findEntry(matrix, (value) => value > 1)) ?? negativeEntry(matrix);
        if (outside) {
          const hint = 'Use within(…) or gaussian(…), or facility_location for similarities of any size.';
          reject(s, 'bad-entry', `coverage needs entries from 0 to 1; ${entryText(s.value, outside)}.`, hint);
        }
        const chance = room.capacity && !matrix.traits.binary && findEntry(matrix, (value) => value > 0 && value < 1);
        if (chance) {
          const hint = 'Use within(…), or facility_location for similarities of any size.';
          reject(
            s,
            'bad-entry',
            `With a capacity, coverage needs entries of 0 and 1; ${entryText(s.value, chance)}.`,
            hint,
          );
        }
        return [matrix];
      },
      (matrix, weights) => alwaysSubmodular(engine.coverage(matrix, weights)),
    );
  },
});
