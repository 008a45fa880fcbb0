import { type MapData, MOST_NUMBERED } from '../page-data';
import type { View } from './view';

const MOST_PINS = 1500;
const RADIUS = 10;

type Rectangle = [left: number, top: number, right: number, bottom: number];

function element(name: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const made = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
  made.textContent = text;
  return made;
}

/** The picks, as text that can be searched. A name stands on the first side that is free, or waits for a nearer view. */
export function pinsOf(
  context: CanvasRenderingContext2D,
  view: View,
  picks: MapData['picks'],
  xy: Float64Array,
  chosen: number,
): SVGElement[] {
  const seen = picks
    .map((pick, step) => ({ ...pick, step, x: view.screenX(xy[2 * step]), y: view.screenY(xy[2 * step + 1]) }))
    .filter(({ x, y }) => x >= 0 && x <= view.width && y >= 0 && y <= view.height)
    .sort((a, b) => Number(b.step === chosen) - Number(a.step === chosen));
  if (seen.length > MOST_NUMBERED) {
    const rings = seen.map(({ x, y, step }, at) => {
      const radius = step === chosen ? 8 : seen.length > MOST_PINS ? 2 : 4;
      return `${at === 0 ? '' : ' '}M${(x - radius).toFixed(1)} ${y.toFixed(1)}a${radius} ${radius} 0 1 1 0 .01`;
    });
    return [element('path', { class: 'rings', d: rings.join('') })];
  }
  const taken = seen.map(({ x, y }): Rectangle => [x - RADIUS, y - RADIUS, x + RADIUS, y + RADIUS]);
  const isFree = ([left, top, right, bottom]: Rectangle): boolean =>
    left >= 0 &&
    top >= 0 &&
    right <= view.width &&
    bottom <= view.height &&
    taken.every((other) => left >= other[2] || right <= other[0] || top >= other[3] || bottom <= other[1]);
  return seen
    .map(({ x, y, step, label, colour }) => {
      const pin = element('g', { class: `pin colour-${colour}`, transform: `translate(${x} ${y})` });
      pin.append(
        element('circle', { r: step === chosen ? RADIUS + 3 : RADIUS }),
        element('text', { class: 'step', y: 4 }, String(step + 1)),
      );
      const [width, gap] = [context.measureText(label).width, RADIUS + 4];
      const sides = [
        [gap, 0],
        [-gap - width, 0],
        [-width / 2, -gap - 6],
        [-width / 2, gap + 6],
      ];
      const rectangleOf = ([across, down]: number[]): Rectangle => [
        x + across,
        y + down - 7,
        x + across + width,
        y + down + 7,
      ];
      const side = sides.find((one) => isFree(rectangleOf(one)));
      if (!side) return pin;
      taken.push(rectangleOf(side));
      pin.append(element('text', { class: 'name', x: side[0], y: side[1] + 4 }, label));
      return pin;
    })
    .reverse();
}
