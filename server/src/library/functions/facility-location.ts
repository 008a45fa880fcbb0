import * as engine from '../../engine/functions/facility-location';
import { defineBuiltin } from '../define';
import { matrixWithinPairLimit } from '../matrices/checks';
import { ALWAYS_SUBMODULAR, alwaysSubmodular, SIMILARITY, targetSum } from './atom';
import { serviceBy, TARGET_WEIGHT } from './weights';

export const facilityLocation = defineBuiltin({
  name: 'facility_location',
  returns: 'function',
  summary: 'How well every target is served by its best pick: for sites, and for representative examples.',
  formula: 'Σ_t w_t max(0, max_{j∈S} s_jt)',
  facts: ALWAYS_SUBMODULAR,
  parameters: [SIMILARITY, TARGET_WEIGHT],
  make: ({ s, weight }, call) =>
    targetSum(
      call,
      s.value,
      serviceBy(call, s.value, weight),
      () => [matrixWithinPairLimit(call, s)],
      (matrix, weights) => alwaysSubmodular(engine.facilityLocation(matrix, weights)),
    ),
});
