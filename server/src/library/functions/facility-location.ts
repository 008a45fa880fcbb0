import * as engine from '../../engine/functions/facility-location';
import type { Builtin } from '../builtin';
import { ALWAYS_SUBMODULAR, alwaysSubmodular, atom, SIMILARITY, wholeMatrix } from './atom';
import { TARGET_WEIGHT, targetWeights } from './weights';

export const facilityLocation: Builtin = {
  name: 'facility_location',
  returns: 'function',
  summary: 'How well every target is served by its best pick: for sites, and for representative examples.',
  formula: 'Σ_t w_t max(0, max_{j∈S} s_jt)',
  facts: ALWAYS_SUBMODULAR,
  parameters: [SIMILARITY, TARGET_WEIGHT],
  make(call) {
    const weights = targetWeights(call);
    return atom(call, call.matrix('s'), () => alwaysSubmodular(engine.facilityLocation(wholeMatrix(call), weights())));
  },
};
