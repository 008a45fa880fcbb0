import { lazy } from '../base/lazy';
import type { Curve } from '../engine/matrices/curves';
import type { Matrix } from '../engine/matrices/matrix';
import { largestFinite } from '../engine/matrices/reach';
import { nearestOnly, withCurve } from '../engine/matrices/similarities';
import { AT_LEAST_ZERO, type Builtin, COUNTING, type Parameter, POSITIVE } from './builtin';
import type { Call } from './call';
import type { MatrixValue } from './values';

function derived(call: Call, name: string, derive: (matrix: Matrix) => Matrix): MatrixValue {
  const given = call.matrix(name);
  const data = call.defer(() => ({ ...given.data(), matrix: derive(given.data().matrix), gaps: undefined }));
  return { type: 'matrix', key: call.key, kind: 'similarity', items: given.items, data, geometry: given.geometry };
}

function ofDistance(
  name: string,
  summary: string,
  formula: string,
  setting: Omit<Parameter, 'type'>,
  curveOf: (call: Call, distances: Matrix) => Curve,
): Builtin {
  return {
    name,
    returns: 'similarity',
    summary,
    formula,
    parameters: [
      { name: 'd', type: 'distance', doc: 'The distances. An unreachable pair gets the similarity 0.' },
      { ...setting, type: 'number', named: true },
    ],
    make: (call) => derived(call, 'd', (distances) => withCurve(distances, curveOf(call, distances))),
  };
}

export const SIMILARITIES: Builtin[] = [
  ofDistance(
    'gaussian',
    'Similarity that stays near 1 for close pairs, then falls quickly.',
    'exp(−d² / 2 width²)',
    { name: 'width', range: POSITIVE, doc: 'The distance at which the similarity is about 0.6.' },
    (call) => ({ kind: 'gaussian', width: call.number('width') }),
  ),
  ofDistance(
    'exponential',
    'Similarity that falls by the same factor with each step of distance.',
    'exp(−d / scale)',
    { name: 'scale', range: POSITIVE, doc: 'The distance at which the similarity is about 0.37.' },
    (call) => ({ kind: 'exponential', scale: call.number('scale') }),
  ),
  ofDistance(
    'closeness',
    'Similarity that falls in a straight line. With facility_location it minimises the total distance.',
    'max(0, limit − d)',
    {
      name: 'limit',
      optional: true,
      range: AT_LEAST_ZERO,
      doc: 'The distance at which it reaches 0. By default, the largest finite entry of d.',
    },
    (call, distances) => {
      const limit = call.has('limit') ? call.number('limit') : undefined;
      return {
        kind: 'closeness',
        limit: limit === undefined ? lazy(() => largestFinite(distances)) : () => limit,
        isLargest: limit === undefined,
      };
    },
  ),
  ofDistance(
    'within',
    'Whether a target is in reach. The matrix is stored sparsely.',
    '1 if d ≤ radius, else 0',
    { name: 'radius', range: AT_LEAST_ZERO, doc: 'The reach, in the units of d.' },
    (call) => ({ kind: 'within', radius: call.number('radius') }),
  ),
  {
    name: 'nearest',
    returns: 'similarity',
    summary: "Keeps each target's most similar items, with ties to the earlier item. The matrix is stored sparsely.",
    formula: "s for a target's m most similar items, else 0",
    parameters: [
      { name: 's', type: 'similarity', doc: 'The similarities.' },
      { name: 'm', type: 'number', range: COUNTING, doc: 'How many items each target keeps.' },
    ],
    make: (call) => derived(call, 's', (similarities) => nearestOnly(similarities, call.number('m'))),
  },
];
