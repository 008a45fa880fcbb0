import { blame } from '../../base/diagnostic';
import { quoted } from '../../base/wording';
import { cellFault } from '../../data/table';
import type { Curve } from '../../engine/matrices/points/curves';
import { type Coordinates, Points } from '../../engine/matrices/points/point-rows';
import { PointMatrix } from '../../engine/matrices/points/points';
import { type Metric, onGlobe, Space } from '../../engine/matrices/points/space';
import type { Builtin } from '../builtin';
import { reject } from '../call';
import { defineBuiltin } from '../define';
import type { MatrixData, Spanned, Vectors } from '../values';
import { coordinatesOf } from '../vectors';
import { warnIfSwapped } from '../warnings/coordinates';
import { requireSameWidth } from './compared';

function requireTwoColumns(X: Spanned<Vectors>, width: number): void {
  if (width !== 2)
    reject(X, 'bad-argument', `haversine needs two columns, and this has ${width}.`, 'Write t[latitude, longitude].');
}

function requireDegrees(degrees: Coordinates, { columns }: Vectors): void {
  const at = degrees.findIndex((value, position) => Math.abs(value) > (position % 2 === 0 ? 90 : 360));
  if (at < 0) return;
  const [column, row] = [columns()[at % 2], at >> 1];
  const what = `${quoted(column.text(row))} is not a ${at % 2 === 0 ? 'latitude' : 'longitude'} in degrees.`;
  throw cellFault('bad-coordinate', column, row, what, 'haversine takes latitude first, then longitude.');
}

function pointsOf(metric: Metric, { value: vectors, span }: Spanned<Vectors>): Points {
  const numbers = coordinatesOf(vectors, span);
  return blame(span, () => {
    if (metric === 'haversine') {
      requireDegrees(numbers, vectors);
      return onGlobe(numbers);
    }
    const columns = vectors.columns();
    if (metric !== 'cosine_distance') return new Points(numbers, columns.length);
    const points = new Points(numbers, columns.length).toUnitLength();
    for (let row = 0; row < points.count; row++) {
      if (!Number.isNaN(points.at(row, 0))) continue;
      throw cellFault(
        'zero-vector',
        { ...columns[0], name: '' },
        row,
        'every number is 0, so this row has no direction for a cosine.',
        'Remove the row, or use euclidean.',
      );
    }
    return points;
  });
}

function betweenPoints(name: string, metric: Metric, summary: string, formula: string, curve?: Curve): Builtin {
  const kind = curve ? 'similarity' : 'distance';
  const isGlobe = metric === 'haversine';
  return defineBuiltin({
    name,
    returns: kind,
    summary,
    formula,
    parameters: [
      {
        name: 'X',
        type: 'vectors',
        doc: isGlobe ? "The items' latitude and longitude, in degrees." : "The items' vectors.",
      },
      {
        name: 'Y',
        type: 'vectors',
        optional: true,
        doc: "The targets' vectors. By default the targets are the items.",
      },
    ],
    make({ X, Y = X }, call) {
      const isTwoSets = Y.value.key !== X.value.key;
      const [items, targets] = [X.value, isTwoSets ? Y.value : X.value];
      // One column may hold lists, so only the data can tell that there are too few.
      if (isGlobe && items.width && items.width > 2) requireTwoColumns(X, items.width);
      if (isGlobe) warnIfSwapped(call, X);
      if (isGlobe && isTwoSets) warnIfSwapped(call, Y);
      const data = call.defer((): MatrixData => {
        const width = items.columns().length;
        if (isGlobe) requireTwoColumns(X, width);
        requireSameWidth(Y, width, targets.columns().length);
        const own = pointsOf(metric, X);
        const space = new Space(metric, own, isTwoSets ? pointsOf(metric, Y) : own);
        return {
          matrix: new PointMatrix(space, curve),
          targets: targets.table.items.key,
          targetName: targets.table.items.ids().at,
          unit: isGlobe ? 'km' : undefined,
        };
      });
      return {
        type: 'matrix',
        key: call.key,
        kind,
        items: items.table.items,
        data,
        geometry: { points: items, targets, isGlobe },
      };
    },
  });
}

export const DISTANCES = [
  betweenPoints('euclidean', 'euclidean', 'Straight-line distance.', '√Σ (x − y)²'),
  betweenPoints(
    'squared_euclidean',
    'squared_euclidean',
    'Squared straight-line distance. It is not a metric: σ = 2.',
    'Σ (x − y)²',
  ),
  betweenPoints('manhattan', 'manhattan', 'City-block distance.', 'Σ |x − y|'),
  betweenPoints(
    'haversine',
    'haversine',
    'Great-circle distance in kilometres.',
    '6371.0088 · the angle between x and y',
  ),
  betweenPoints(
    'cosine_distance',
    'cosine_distance',
    'How far apart two directions are. It is not a metric: σ = 2.',
    '1 − cos(x, y)',
  ),
  betweenPoints('cosine', 'cosine_distance', 'How alike two directions are. It may be negative.', 'cos(x, y)', {
    kind: 'cosine',
  }),
];
