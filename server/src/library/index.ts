import type { Builtin } from './builtin';
import { coverage } from './functions/coverage';
import { cut, perimeter } from './functions/cut';
import { maxDistance, minDistance, totalDistance } from './functions/distances';
import { diversity } from './functions/diversity';
import { each } from './functions/each';
import { facilityLocation } from './functions/facility-location';
import { featureBased } from './functions/feature-based';
import { graphCut } from './functions/graph-cut';
import { logDet } from './functions/log-det';
import { mean } from './functions/mean';
import { picked } from './functions/picked';
import { rSquared } from './functions/r-squared';
import { goalsMet, saturatedCoverage } from './functions/saturated-coverage';
import { share } from './functions/share';
import { size } from './functions/size';
import { tabulated } from './functions/tabulated';
import { total } from './functions/total';
import { MAPS } from './maps';
import { DISTANCES } from './matrices/distances';
import { dot } from './matrices/dot';
import { gower } from './matrices/gower';
import { matrix } from './matrices/matrix';
import { graph, links } from './matrices/pairs';
import { shortestPaths } from './matrices/paths';
import { SIMILARITIES } from './matrices/similarities';
import { tags } from './matrices/tags';
import { TANIMOTO } from './matrices/tanimoto';
import { columns } from './tables/columns';
import { distinct } from './tables/distinct';
import { dropMissing } from './tables/drop-missing';
import { filter } from './tables/filter';
import { ifMissing } from './tables/if-missing';
import { join } from './tables/join';
import { load } from './tables/load';
import { standardize } from './tables/standardize';
import { transpose } from './tables/transpose';

export const SECTIONS: Record<string, Builtin[]> = {
  Tables: [load, filter, join, transpose, distinct, columns, dropMissing, ifMissing, standardize],
  Matrices: [...DISTANCES, dot, gower, ...TANIMOTO, shortestPaths, ...SIMILARITIES, tags, links, graph, matrix],
  'Set functions': [
    totalDistance,
    maxDistance,
    minDistance,
    facilityLocation,
    coverage,
    diversity,
    total,
    size,
    picked,
    mean,
    featureBased,
    saturatedCoverage,
    goalsMet,
    cut,
    perimeter,
    graphCut,
    logDet,
    rSquared,
    tabulated,
    share,
  ],
  Constraints: [each],
  Maps: MAPS,
};

export const BUILTINS = new Map(
  Object.values(SECTIONS).flatMap((section) => section.map((builtin) => [builtin.name, builtin])),
);
