import { feature, mesh } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import { short } from './numbers';
import { type Box, kilometresAt, sheetY, type View, wrapped } from './view';

/** What lies under the dots: the earth, or a grid. */

/** The coast is right to a few kilometres. Any nearer, it would put a town in the sea. */
const MOST_PIXELS_TO_A_KILOMETRE = 5;

type Line = Box & { xy: Float64Array };

export interface World {
  coasts: Line[];
  borders: Line[];
}

export type Inks = Record<'sea' | 'land' | 'coast' | 'muted' | 'dot', string>;

/** In one piece across 180°. A ring that goes round the earth is Antarctica's, and is closed by way of the pole. */
function lineOf(positions: number[][]): Line {
  let previous = positions[0][0];
  const points = positions.map(([longitude, latitude]) => {
    previous = wrapped(longitude, previous - 180);
    return [previous, sheetY(latitude)];
  });
  if (Math.abs(previous - points[0][0]) > 359) points.push([previous, sheetY(-90)], [points[0][0], sheetY(-90)]);
  const box = { west: Infinity, east: -Infinity, south: Infinity, north: -Infinity };
  for (const [x, y] of points) {
    [box.west, box.east] = [Math.min(box.west, x), Math.max(box.east, x)];
    [box.south, box.north] = [Math.min(box.south, y), Math.max(box.north, y)];
  }
  return { ...box, xy: Float64Array.from(points.flat()) };
}

export function worldOf(atlas: Topology<Record<'land' | 'countries', GeometryCollection>>): World {
  const rings = feature(atlas, atlas.objects.land).features.flatMap(({ geometry }) =>
    geometry.type === 'MultiPolygon' ? geometry.coordinates.flat() : [],
  );
  const borders = mesh(atlas, atlas.objects.countries, (a, b) => a !== b).coordinates;
  return { coasts: rings.map(lineOf), borders: borders.map(lineOf) };
}

/** Leaves out what cannot be seen: steps of under two pixels, and those beyond one edge of the view. */
function trace(context: CanvasRenderingContext2D, lines: Line[], view: View): void {
  const { west, east, south, north } = view.box;
  const { width, height } = view;
  context.beginPath();
  for (const line of lines) {
    const { xy } = line;
    if (line.north < south || line.south > north) continue;
    if ((line.east - line.west + line.north - line.south) * view.scaleX < 1.5) continue;
    for (let turn = 360 * Math.ceil((west - line.east) / 360); line.west + turn <= east; turn += 360) {
      let [lastX, lastY] = [Infinity, Infinity];
      for (let at = 0; at < xy.length; at += 2) {
        const x = Math.max(-9, Math.min(width + 9, view.screenX(xy[at] + turn)));
        const y = Math.max(-9, Math.min(height + 9, view.screenY(xy[at + 1])));
        if (at === 0) context.moveTo(x, y);
        else if (Math.abs(x - lastX) + Math.abs(y - lastY) < 2 && at < xy.length - 2) continue;
        else {
          // A long straight border may cross the view from outside it, and must keep its slope.
          const isLong = (Math.abs(xy[at] - xy[at - 2]) + Math.abs(xy[at + 1] - xy[at - 1])) * view.scaleX > 8;
          if (isLong) {
            context.lineTo(view.screenX(xy[at - 2] + turn), view.screenY(xy[at - 1]));
            context.lineTo(view.screenX(xy[at] + turn), view.screenY(xy[at + 1]));
          }
          context.lineTo(x, y);
        }
        lastX = x;
        lastY = y;
      }
    }
  }
}

/** The largest of 1, 2 or 5 times a power of ten that is at most this. */
function roundBelow(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((factor) => factor * power <= most) ?? 1);
}

export function drawEarth(context: CanvasRenderingContext2D, view: View, world: World, inks: Inks): void {
  const pixelsToKilometre = view.scaleX / kilometresAt(view.y);
  const isTooNear = pixelsToKilometre > MOST_PIXELS_TO_A_KILOMETRE;
  context.fillStyle = isTooNear ? inks.land : inks.sea;
  context.fillRect(0, 0, view.width, view.height);
  if (!isTooNear) {
    Object.assign(context, {
      fillStyle: inks.land,
      strokeStyle: inks.coast,
      lineWidth: 1 / devicePixelRatio,
      lineJoin: 'bevel',
    });
    trace(context, world.coasts, view);
    context.fill('evenodd');
    context.stroke();
    trace(context, world.borders, view);
    context.stroke();
  }
}

export function drawScale(context: CanvasRenderingContext2D, view: View, inks: Inks, isGlobe: boolean): void {
  const pixelsToUnit = view.scaleX / (isGlobe ? kilometresAt(view.y) : 1);
  // Over a larger region no one scale is true.
  if (isGlobe && view.height / pixelsToUnit > 3000) return;
  const length = roundBelow(120 / pixelsToUnit);
  const [left, width] = [isGlobe ? 12 : 60, length * pixelsToUnit];
  const words = !isGlobe ? short(length) : length < 1 ? `${short(1000 * length)} m` : `${short(length)} km`;
  context.fillStyle = inks.land;
  context.fillRect(left - 5, 6, Math.max(width, context.measureText(words).width) + 10, 27);
  context.fillStyle = inks.muted;
  context.fillText(words, left, 18);
  context.fillRect(left, 26, width, 2);
  for (const end of [0, width - 1.5]) context.fillRect(left + end, 22, 1.5, 6);
}

/** A pair of NaN ends a line. */
export function drawOutlines(context: CanvasRenderingContext2D, view: View, xy: Float64Array, inks: Inks): void {
  Object.assign(context, { strokeStyle: inks.coast, lineWidth: 0.6, lineJoin: 'bevel' });
  context.beginPath();
  for (let at = 0; at < xy.length; at += 2) {
    const [x, y] = [view.screenX(xy[at]), view.screenY(xy[at + 1])];
    // A step of half the earth is across the map's seam.
    if (Math.abs(xy[at] - xy[at - 2]) < 180) context.lineTo(x, y);
    else context.moveTo(x, y);
  }
  context.stroke();
}

export function drawGrid(context: CanvasRenderingContext2D, view: View, inks: Inks, hasNumbers: boolean): void {
  context.fillStyle = inks.land;
  context.fillRect(0, 0, view.width, view.height);
  const { west, east, south, north } = view.box;
  const ticks = (low: number, high: number, scale: number): number[] => {
    const step = roundBelow(160 / scale);
    return Array.from({ length: Math.ceil((high - low) / step) }, (_, at) => (Math.ceil(low / step) + at) * step);
  };
  const [across, up] = [ticks(west, east, view.scaleX), ticks(south, north, view.scaleY)];
  context.fillStyle = inks.sea;
  for (const x of across) context.fillRect(Math.round(view.screenX(x)), 0, 1, view.height);
  for (const y of up) context.fillRect(0, Math.round(view.screenY(y)), view.width, 1);
  if (!hasNumbers) return;
  context.fillStyle = inks.muted;
  for (const x of across) context.fillText(short(x), view.screenX(x) + 3, view.height - 4);
  for (const y of up) if (view.screenY(y) < view.height - 16) context.fillText(short(y), 3, view.screenY(y) - 3);
}
