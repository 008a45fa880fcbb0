import type { Builtin } from './builtin';
import { DISTANCES } from './distances';
import { coverage } from './functions/coverage';
import { cut } from './functions/cut';
import { diversity } from './functions/diversity';
import { facilityLocation } from './functions/facility-location';
import { featureBased } from './functions/feature-based';
import { graphCut } from './functions/graph-cut';
import { logDet } from './functions/log-det';
import { rSquared } from './functions/r-squared';
import { saturatedCoverage } from './functions/saturated-coverage';
import { size } from './functions/size';
import { tabulated } from './functions/tabulated';
import { total } from './functions/total';
import { GIVEN_MATRICES } from './given-matrices';
import { MAPS } from './operators';
import { SIMILARITIES } from './similarities';
import { TABLES } from './tables';

export const SECTIONS: Record<string, Builtin[]> = {
  Tables: TABLES,
  Matrices: [...DISTANCES, ...SIMILARITIES, ...GIVEN_MATRICES],
  'Set functions': [
    facilityLocation,
    coverage,
    diversity,
    total,
    size,
    featureBased,
    saturatedCoverage,
    cut,
    graphCut,
    logDet,
    rSquared,
    tabulated,
  ],
  Maps: MAPS,
};

export const BUILTINS = new Map(
  Object.values(SECTIONS).flatMap((section) => section.map((builtin) => [builtin.name, builtin])),
);
