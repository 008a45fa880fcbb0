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

/** Gives each name the first side of its pin that is free. One that finds none waits for a nearer view. */
function labeller(
  context: CanvasRenderingContext2D,
  view: View,
  pins: { x: number; y: number }[],
  radius: number,
): (x: number, y: number, label: string) => SVGElement[] {
  const taken: Rectangle[] = [
    ...pins.map(({ x, y }): Rectangle => [x - radius, y - radius, x + radius, y + radius]),
    // The scale and the buttons.
    [0, 0, 190, 36],
    [view.width - 210, 0, view.width, 38],
  ];
  const isFree = ([left, top, right, bottom]: Rectangle): boolean =>
    left >= 0 &&
    top >= 0 &&
    right <= view.width &&
    bottom <= view.height &&
    taken.every((other) => left >= other[2] || right <= other[0] || top >= other[3] || bottom <= other[1]);
  return (x, y, label) => {
    const [width, gap] = [context.measureText(label).width, radius + 3];
    const beside = [0, -gap, gap].flatMap((down) => [gap, -gap - width].map((across) => [across, down]));
    const sides = [...beside.slice(0, 2), [-width / 2, -gap - 6], [-width / 2, gap + 6], ...beside.slice(2)];
    const rectangleOf = ([across, down]: number[]): Rectangle => [
      x + across,
      y + down - 7,
      x + across + width,
      y + down + 7,
    ];
    const side = sides.find((one) => isFree(rectangleOf(one)));
    if (!side) return [];
    taken.push(rectangleOf(side));
    return [element('text', { class: 'name', x: side[0], y: side[1] + 4 }, label)];
  };
}

const fullnessRing = (share: number): SVGElement[] =>
  [1, share].map((part, at) =>
    element('circle', {
      class: at === 0 ? 'room' : 'used',
      r: RADIUS + 3,
      pathLength: 1,
      'stroke-dasharray': `${part} 1`,
      transform: 'rotate(-90)',
    }),
  );

const NEW_BADGE = 'M-17 -11a6 6 0 1 1 0 .01';
const [PLUS, CROSSED_SQUARE] = ['M-14.5 -11h7M-11 -14.5v7', 'M-6 -6h12v12h-12zM-6 -6l12 12M6 -6l-12 12'];

/** The picks, and today's that go, as text that can be searched. */
export function pinsOf(
  context: CanvasRenderingContext2D,
  view: View,
  data: Pick<MapData, 'picks' | 'closed'>,
  scene: Record<'picks' | 'closed', Float64Array>,
  chosen: number,
): SVGElement[] {
  const inView = <T>(marks: T[], xy: Float64Array): (T & { step: number; x: number; y: number })[] =>
    marks
      .map((mark, step) => ({ ...mark, step, x: view.screenX(xy[2 * step]), y: view.screenY(xy[2 * step + 1]) }))
      .filter(({ x, y }) => x >= 0 && x <= view.width && y >= 0 && y <= view.height);
  const seen = inView(data.picks, scene.picks).sort((a, b) => Number(b.step === chosen) - Number(a.step === chosen));
  const closed = inView(data.closed, scene.closed).slice(0, MOST_PINS);
  const at = (x: number, y: number, name: string, parts: SVGElement[]): SVGElement => {
    const group = element('g', { class: name, transform: `translate(${x} ${y})` });
    group.append(...parts);
    return group;
  };
  const square = (): SVGElement => element('path', { d: CROSSED_SQUARE });
  if (seen.length > MOST_NUMBERED) {
    const rings = seen.map(({ x, y, step }) => {
      const radius = step === chosen ? 8 : seen.length > MOST_PINS ? 2 : 4;
      return `M${(x - radius).toFixed(1)} ${y.toFixed(1)}a${radius} ${radius} 0 1 1 0 .01`;
    });
    return [
      ...closed.map(({ x, y }) => at(x, y, 'closed', [square()])),
      element('path', { class: 'rings', d: rings.join(' ') }),
    ];
  }
  const hasRings = data.picks[0]?.fullness !== undefined;
  const labelled = labeller(context, view, [...seen, ...closed], RADIUS + (hasRings ? 5 : 1));
  const pins = seen.map(({ x, y, step, label, colour, isNew, fullness }) =>
    at(x, y, `pin colour-${colour}`, [
      ...(fullness === undefined ? [] : fullnessRing(fullness)),
      element('circle', { class: 'disc', r: step === chosen ? RADIUS + 3 : RADIUS }),
      element('text', { class: 'step', y: 4 }, String(step + 1)),
      ...(isNew ? [element('path', { class: 'new', d: NEW_BADGE + PLUS })] : []),
      ...labelled(x, y, fullness === undefined ? label : `${label} ${Math.floor(100 * fullness + 1e-9)}%`),
    ]),
  );
  return [
    ...closed.map(({ x, y, label }) => at(x, y, 'closed', [square(), ...labelled(x, y, label)])),
    ...pins.reverse(),
  ];
}
