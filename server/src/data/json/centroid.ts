type Position = number[];

export type Geometry =
  | { type: 'Point'; coordinates: Position }
  | { type: 'MultiPoint' | 'LineString'; coordinates: Position[] }
  | { type: 'MultiLineString' | 'Polygon'; coordinates: Position[][] }
  | { type: 'MultiPolygon'; coordinates: Position[][][] }
  | { type: 'GeometryCollection'; geometries: Geometry[] };

const isPosition = (value: unknown): value is Position => Array.isArray(value) && typeof value[0] === 'number';

/** A shape whose parts lie near each other across the 180° meridian, as Fiji's do, is centred there. */
export function centroid(geometry: Geometry | null): Position | undefined {
  const centre = flatCentroid(geometry);
  if (!centre || (geometry?.type !== 'MultiPolygon' && geometry?.type !== 'MultiLineString')) return centre;
  const parts = geometry.coordinates.map(
    (part) => (geometry.type === 'MultiPolygon' ? part.flat() : part) as Position[],
  );
  const isOnSide =
    (sign: number) =>
    (part: Position[]): boolean =>
      part.every(([x]) => sign * x > 0 && sign * x <= 180);
  const [east, west] = [1, -1].map((sign) => parts.filter(isOnSide(sign)));
  const nearest = (side: Position[][]): number => side.flat().reduce((most, [x]) => Math.max(most, Math.abs(x)), 0);
  if (east.length + west.length < parts.length || Math.min(nearest(east), nearest(west)) < 170) return centre;
  const joined = JSON.parse(JSON.stringify(geometry), (_, value) =>
    isPosition(value) && value[0] < 0 ? [value[0] + 360, value[1]] : value,
  );
  const [x, y] = flatCentroid(joined) as Position;
  return [x > 180 ? x - 360 : x, y];
}

/** In the plane of its coordinates, from its parts of the highest dimension. Throws for a malformed shape. */
function flatCentroid(geometry: Geometry | null): Position | undefined {
  const [areas, lines, points] = [0, 1, 2].map(() => ({ weight: 0, x: 0, y: 0 }));
  const add = (sum: typeof areas, weight: number, x: number, y: number): void => {
    sum.weight += weight;
    sum.x += weight * x;
    sum.y += weight * y;
  };
  const point = ([x, y]: Position): void => {
    if (!Number.isFinite(x) || !Number.isFinite(y)) throw new TypeError('A position needs two numbers.');
    add(points, 1, x, y);
  };
  const line = (path: Position[]): void => {
    path.forEach(point);
    for (let at = 1; at < path.length; at++) {
      const [[a, b], [c, d]] = [path[at - 1], path[at]];
      add(lines, Math.hypot(c - a, d - b), (a + c) / 2, (b + d) / 2);
    }
  };
  const ring = (path: Position[], position: number): void => {
    line(path);
    const fan = { weight: 0, x: 0, y: 0 };
    for (let at = 2; at < path.length; at++) {
      const [[x, y], [a, b], [c, d]] = [path[0], path[at - 1], path[at]];
      add(fan, (a - x) * (d - y) - (c - x) * (b - y), (x + a + c) / 3, (y + b + d) / 3);
    }
    // Rings after the first are holes, whichever way they wind.
    if (fan.weight) add(areas, (position ? -1 : 1) * Math.abs(fan.weight), fan.x / fan.weight, fan.y / fan.weight);
  };
  const shape = (one: Geometry): void => {
    if (one.type === 'GeometryCollection') one.geometries.forEach(shape);
    else if (one.coordinates.length === 0) return;
    else if (one.type === 'Point') point(one.coordinates);
    else if (one.type === 'MultiPoint') one.coordinates.forEach(point);
    else if (one.type === 'LineString') line(one.coordinates);
    else if (one.type === 'MultiLineString') one.coordinates.forEach(line);
    else if (one.type === 'Polygon') one.coordinates.forEach(ring);
    else if (one.type === 'MultiPolygon') for (const rings of one.coordinates) rings.forEach(ring);
    else throw new TypeError('There is no such kind of shape.');
  };
  if (geometry) shape(geometry);
  const sum = [areas, lines, points].find(({ weight }) => weight > 0);
  return sum && [sum.x / sum.weight, sum.y / sum.weight];
}
