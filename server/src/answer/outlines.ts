/** The shapes of the file's GeoJSON tables, as lines under a map. */

import { unlessFault } from '../base/diagnostic';
import type { Geometry } from '../data/json/centroid';
import type { ProblemStatement } from '../model/problem';

/** Steps shorter than this share of a shape's size are left out, and more of them where there would be too many points. */
const FINEST_STEP = 0.005;
const MOST_POINTS = 150_000;
const MOST_SHAPES = 30_000;

type Path = number[][];

function pathsOf(geometry: Geometry | null): Path[] {
  if (geometry?.type === 'GeometryCollection') return geometry.geometries.flatMap(pathsOf);
  if (geometry?.type === 'LineString') return [geometry.coordinates];
  if (geometry?.type === 'MultiPolygon') return geometry.coordinates.flat();
  return geometry?.type === 'Polygon' || geometry?.type === 'MultiLineString' ? geometry.coordinates : [];
}

function thinned(path: Path, share: number): Path {
  const extent = (axis: number): number =>
    path.reduce((most, point) => Math.max(most, Math.abs(point[axis] - path[0][axis])), 0);
  const step = share * Math.max(extent(0), extent(1));
  let last = path[0];
  return path.filter((point, at) => {
    const isKept = at === 0 || at === path.length - 1 || Math.hypot(point[0] - last[0], point[1] - last[1]) >= step;
    if (isKept) last = point;
    return isKept;
  });
}

/** Longitude, latitude, and so on, with a pair of NaN after each line. */
export function outlinesOf({ written }: ProblemStatement): Float32Array | undefined {
  const shapes = new Set<string>();
  for (const { table } of written.tables()) {
    const shapeAt = unlessFault(table.original)?.find(({ shape }) => shape)?.shape;
    const rows = (shapeAt && unlessFault(table.items.ids)?.count) || 0;
    if (shapeAt && rows <= MOST_SHAPES) for (let row = 0; row < rows; row++) shapes.add(shapeAt(row));
  }
  const paths = [...shapes].flatMap((shape) => pathsOf(JSON.parse(shape))).filter(({ length }) => length > 1);
  for (let share = FINEST_STEP; share < 1 && paths.length > 0; share *= 3) {
    const points = paths.flatMap((path) => [...thinned(path, share), [Number.NaN, Number.NaN]]);
    if (points.length <= MOST_POINTS) return Float32Array.from(points.flatMap((point) => point.slice(0, 2)));
  }
  return undefined;
}
