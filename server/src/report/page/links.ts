/** What ties the picks to their targets on the map: each trip, and how far a pick reaches. */

import { type DividedPart, type MapData, MOST_JOINED, MOST_NUMBERED } from '../page-data';
import { sheetY, type View } from './view';

const RADIANS = Math.PI / 180;
const EARTH_RADIUS_KM = 6371.0088;
const CORNERS = 72;

export interface Links {
  context: CanvasRenderingContext2D;
  view: View;
  scene: { picks: Float64Array; targets: Float64Array; places: Int32Array };
  colourOf(place: number): string;
}

/** Among many targets, only the chosen pick's are joined to it. */
export function drawTrips({ context, view, scene, colourOf }: Links, parts: DividedPart[], chosen: number): void {
  const { picks, targets, places } = scene;
  const join = (dot: number, place: number): void => {
    context.strokeStyle = colourOf(place);
    context.beginPath();
    context.moveTo(view.screenX(targets[2 * dot]), view.screenY(targets[2 * dot + 1]));
    context.lineTo(view.screenX(picks[2 * place]), view.screenY(picks[2 * place + 1]));
    context.stroke();
  };
  const divided = new Set(parts.map(({ dot }) => dot));
  Object.assign(context, { globalAlpha: 0.3, lineWidth: 0.8 });
  let drawn = 0;
  if (chosen >= 0 || places.length <= MOST_JOINED)
    for (const [dot, place] of places.entries())
      if (place >= 0 && (chosen < 0 || place === chosen) && !divided.has(dot) && drawn++ < MOST_JOINED)
        join(dot, place);
  Object.assign(context, { globalAlpha: 1, lineWidth: 1.4 });
  context.setLineDash([4, 3]);
  for (const { dot, place } of parts) if (place >= 0) join(dot, place);
  context.setLineDash([]);
}

/** The place on the sheet at so many km from another, by the great circle that leaves it at this bearing. */
function travelled(x: number, y: number, kilometres: number, bearing: number): [number, number] {
  const [from, angle] = [Math.atan(Math.sinh(y * RADIANS)), kilometres / EARTH_RADIUS_KM];
  const to = Math.asin(Math.sin(from) * Math.cos(angle) + Math.cos(from) * Math.sin(angle) * Math.cos(bearing));
  const east = Math.atan2(
    Math.sin(bearing) * Math.sin(angle) * Math.cos(from),
    Math.cos(angle) - Math.sin(from) * Math.sin(to),
  );
  return [x + east / RADIANS, sheetY(to / RADIANS)];
}

export function drawRadii(
  { context, view, scene: { picks }, colourOf }: Links,
  { length, isDiamond }: NonNullable<MapData['radius']>,
  isGlobe: boolean,
): void {
  const corners = isDiamond ? 4 : CORNERS;
  Object.assign(context, { lineWidth: 1.2, globalAlpha: 0.7 });
  context.setLineDash([1.5, 3]);
  const { west, east, south, north } = view.box;
  const all = Array.from({ length: picks.length / 2 }, (_, place) => [place, picks[2 * place], picks[2 * place + 1]]);
  const seen =
    all.length > MOST_NUMBERED ? all.filter(([, x, y]) => x > west && x < east && y > south && y < north) : all;
  for (const [place, x, y] of seen.length > 5 * MOST_NUMBERED ? [] : seen) {
    context.strokeStyle = colourOf(place);
    context.beginPath();
    for (let corner = 0; corner <= corners; corner++) {
      const bearing = (2 * Math.PI * corner) / corners;
      const [across, up] = isGlobe
        ? travelled(x, y, length, bearing)
        : [x + length * Math.sin(bearing), y + length * Math.cos(bearing)];
      context.lineTo(view.screenX(across), view.screenY(up));
    }
    context.stroke();
  }
  context.setLineDash([]);
  context.globalAlpha = 1;
}
