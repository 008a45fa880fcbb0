import { lazy } from '../../base/lazy';
import { nearestOnly, withCurve, withinOwnRadius } from '../../engine/matrices/kinds/similarities';
import type { Matrix } from '../../engine/matrices/matrix';
import type { Curve } from '../../engine/matrices/points/curves';
import { largestFinite } from '../../engine/matrices/reach';
import { AT_LEAST_ZERO, COUNTING, POSITIVE } from '../builtin';
import type { Call } from '../call';
import { type DeclaredParameter, defineBuiltin } from '../define';
import { targetAmounts } from '../functions/weights';
import type { MatrixData, MatrixValue } from '../values';
import { numbersOf, vectorsOf } from '../vectors';

function derived(call: Call, source: MatrixValue, derive: (data: MatrixData) => Partial<MatrixData>): MatrixValue {
  const data = call.defer(() => ({ ...source.data(), gaps: undefined, ...derive(source.data()) }));
  return { type: 'matrix', key: call.key, kind: 'similarity', items: source.items, data, geometry: source.geometry };
}

const curved = (call: Call, d: MatrixValue, curveOf: (distances: Matrix) => Curve): MatrixValue =>
  derived(call, d, ({ matrix: distances }) => {
    const curve = curveOf(distances);
    const radius = curve.kind === 'within' ? curve.radius : undefined;
    const limits = curve.kind === 'closeness' && { shift: curve.limit, isCapped: !curve.isLargest };
    return {
      matrix: withCurve(distances, curve),
      under: { distances, radius, ...limits },
    };
  });

const closenessCurve = (distances: Matrix, limit: number | undefined): Curve => ({
  kind: 'closeness',
  limit: limit === undefined ? lazy(() => largestFinite(distances)) : () => limit,
  isLargest: limit === undefined,
});

const D = {
  name: 'd',
  type: 'distance',
  doc: 'The distances. An unreachable pair gets the similarity 0.',
} as const satisfies DeclaredParameter;

export const SIMILARITIES = [
  defineBuiltin({
    name: 'gaussian',
    returns: 'similarity',
    summary: 'Similarity that stays near 1 for close pairs, then falls quickly.',
    formula: 'exp(−d² / 2 width²)',
    parameters: [
      D,
      {
        name: 'width',
        type: 'number',
        named: true,
        range: POSITIVE,
        doc: 'The distance at which the similarity is about 0.6.',
      },
    ],
    make: ({ d, width }, call) => curved(call, d.value, () => ({ kind: 'gaussian', width: width.value })),
  }),
  defineBuiltin({
    name: 'exponential',
    returns: 'similarity',
    summary: 'Similarity that falls by the same factor with each step of distance.',
    formula: 'exp(−d / scale)',
    parameters: [
      D,
      {
        name: 'scale',
        type: 'number',
        named: true,
        range: POSITIVE,
        doc: 'The distance at which the similarity is about 0.37.',
      },
    ],
    make: ({ d, scale }, call) => curved(call, d.value, () => ({ kind: 'exponential', scale: scale.value })),
  }),
  defineBuiltin({
    name: 'closeness',
    returns: 'similarity',
    summary: 'Similarity that falls in a straight line. With facility_location it minimises the total distance.',
    formula: 'max(0, limit − d)',
    parameters: [
      D,
      {
        name: 'limit',
        type: 'number',
        named: true,
        optional: true,
        range: AT_LEAST_ZERO,
        doc: 'The distance at which it reaches 0. By default, the largest finite entry of d.',
      },
    ],
    make: ({ d, limit }, call) => curved(call, d.value, (distances) => closenessCurve(distances, limit?.value)),
  }),
  defineBuiltin({
    name: 'within',
    returns: 'similarity',
    summary: 'Whether a target is in reach. The matrix is stored sparsely.',
    formula: '1 if d ≤ radius, else 0',
    parameters: [
      D,
      {
        name: 'radius',
        type: 'limit',
        named: true,
        range: AT_LEAST_ZERO,
        doc: "The reach, in the units of d. A column of the items' table is each pick's own reach. One of the targets' table is how far each will go.",
      },
    ],
    make({ d, radius }, call) {
      const { value, span } = radius;
      if (value.type === 'number')
        return { ...curved(call, d.value, () => ({ kind: 'within', radius: value.value })), isBinary: true };
      const ofItems = value.table.items.key === d.value.items.key;
      const reach = derived(call, d.value, (data) => {
        const radii = ofItems
          ? numbersOf(vectorsOf(value), span, 'radii must be ≥ 0')
          : targetAmounts(data, radius, 'radii');
        return { matrix: withinOwnRadius(data.matrix, radii, ofItems), under: { distances: data.matrix } };
      });
      return { ...reach, isBinary: true };
    },
  }),
  defineBuiltin({
    name: 'nearest',
    returns: 'similarity',
    summary: "Keeps each target's most similar items, with ties to the earlier item. The matrix is stored sparsely.",
    formula: "s for a target's m most similar items, else 0",
    parameters: [
      { name: 's', type: 'similarity', doc: 'The similarities.' },
      { name: 'm', type: 'number', range: COUNTING, doc: 'How many items each target keeps.' },
      {
        name: 'search',
        type: 'text',
        default: 'exact',
        choices: ['exact', 'approximate'],
        doc: 'With "approximate", large tables of embeddings are searched far sooner, and some neighbours are missed.',
      },
    ],
    make({ s, m, search }, call) {
      const isApproximate = search.value === 'approximate';
      const found = call.defer(() => nearestOnly(s.value.data().matrix, m.value, isApproximate), 'found');
      const kept = derived(call, s.value, ({ under }) => ({
        matrix: found().matrix,
        under: under && { distances: under.distances },
      }));
      return isApproximate ? { ...kept, recall: () => found().recall() } : kept;
    },
  }),
];
