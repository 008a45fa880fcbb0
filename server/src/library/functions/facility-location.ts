import * as engine from '../../engine/functions/facility-location';
import { defineBuiltin } from '../define';
import { matrixWithinPairLimit } from '../matrices/checks';
import { alwaysSubmodular, SIMILARITY } from './atom';
import { CAPACITY, SUBMODULAR_UNLESS_WHOLE, servedTargets } from './capacity';
import { serviceBy, TARGET_WEIGHT } from './weights';

export const facilityLocation = defineBuiltin({
  name: 'facility_location',
  returns: 'function',
  summary: 'How well every target is served by its best pick: for sites, and for representative examples.',
  formula: 'Σ_t w_t max(0, max_{j∈S} s_jt)',
  facts: SUBMODULAR_UNLESS_WHOLE,
  parameters: [SIMILARITY, TARGET_WEIGHT, ...CAPACITY],
  make: ({ s, weight, ...room }, call) =>
    servedTargets(
      call,
      s.value,
      serviceBy(call, s.value, weight),
      room,
      () => [matrixWithinPairLimit(call, s)],
      (matrix, weights) => alwaysSubmodular(engine.facilityLocation(matrix, weights)),
    ),
});
