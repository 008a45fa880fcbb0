import { COLOUR_COUNT, type MapData, type Packed, whyLabel } from '../page-data';
import { drawEarth, drawGrid, drawOutlines, drawScale, type Inks, type World, worldOf } from './backdrop';
import { DotPainter, dotAt, type Style } from './dots';
import { listen } from './gestures';
import { drawRadii, drawTrips } from './links';
import { short } from './numbers';
import { unpack } from './packed';
import { pinsOf } from './pins';
import { boxesOf, seamOf, sheetY, View, wrapped } from './view';

interface Scene {
  /** Places on the sheet. */
  picks: Float64Array;
  closed: Float64Array;
  outlines: Float64Array;
  items: Float64Array;
  targets: Float64Array;
  itemNames: string[];
  targetNames: string[];
  places: Int32Array;
  entries: Float32Array;
  world?: World;
}

let sharedWorld: Promise<World> | undefined;

async function sceneOf({ kind, picks, closed, outlines, ids, items, targets, world }: MapData): Promise<Scene> {
  const bytes = async (place?: Packed): Promise<ArrayBuffer> =>
    place === undefined ? new ArrayBuffer(0) : unpack(place).arrayBuffer();
  const texts = async (place?: Packed): Promise<string[]> => (place === undefined ? [] : unpack(place).json());
  if (world !== undefined) sharedWorld ??= unpack(world).json().then(worldOf);
  const scene: Scene = {
    picks: Float64Array.from(picks.flatMap(({ x, y }) => [x, y])),
    closed: Float64Array.from(closed.flatMap(({ x, y }) => [x, y])),
    outlines: Float64Array.from(new Float32Array(await bytes(outlines))),
    items: new Float64Array(await bytes(items)),
    targets: new Float64Array(await bytes(targets?.xy)),
    itemNames: await texts(ids),
    targetNames: await texts(targets?.names),
    places: new Int32Array(await bytes(targets?.places)),
    entries: new Float32Array(await bytes(targets?.entries)),
  };
  if (kind !== 'globe') return scene;
  const layers = [scene.picks, scene.items, scene.targets];
  const seam = seamOf(Float64Array.from(layers.flatMap((xy) => [...xy.filter((_, at) => at % 2 === 0)])));
  for (const xy of [...layers, scene.closed, scene.outlines])
    xy.set(xy.map((value, at) => (at % 2 === 0 ? wrapped(value, seam) : sheetY(value))));
  return { ...scene, world: await sharedWorld };
}

/** A canvas knows no style sheet, so the theme's colours are read from an element. */
function themeOf(holder: HTMLElement): { inks: Inks; colours: string[]; font: string } {
  const probe = holder.appendChild(document.createElement('span'));
  const read = (className: string): string => getComputedStyle(Object.assign(probe, { className })).color;
  const names: (keyof Inks)[] = ['sea', 'land', 'coast', 'muted', 'dot'];
  const inks = Object.fromEntries(names.map((name) => [name, read(`ink-${name}`)])) as Inks;
  const colours = Array.from({ length: COLOUR_COUNT }, (_, at) => read(`colour-${at}`));
  probe.remove();
  return { inks, colours, font: getComputedStyle(holder).fontFamily };
}

function describeTarget({ picks, targets }: MapData, { targetNames, places, entries }: Scene, target: number): string {
  const parts = (targets?.parts ?? []).filter(({ dot }) => dot === target);
  const shares = parts.map(
    ({ place, part }) =>
      `${short(Number((100 * part).toPrecision(3)))}% ${picks[place] ? `to ${picks[place].label}` : 'not served'}`,
  );
  if (parts.length > 0) return `${targetNames[target]}: ${shares.join(', ')}`;
  const [pick, entry] = [picks[places[target]], short(Number(entries[target].toPrecision(4)))];
  const measure =
    targets?.measure === 'distance' ? [entry, targets.unit].filter(Boolean).join(' ') : `similarity ${entry}`;
  return `${targetNames[target]}: ${pick ? `served by ${pick.label}, at ${measure}` : 'not served'}`;
}

export async function showMap(figure: HTMLElement, data: MapData): Promise<void> {
  const [surface, readout] = ['.surface', '.readout'].map((name) => figure.querySelector(name) as HTMLElement);
  const [canvas, overlay] = [
    surface.querySelector('canvas') as HTMLCanvasElement,
    surface.querySelector('svg') as SVGElement,
  ];
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  const [scene, view, painter] = [await sceneOf(data), new View(data.isStretched), new DotPainter()];
  const boxes = boxesOf([scene.items, scene.targets], Float64Array.from([...scene.picks, ...scene.closed]));
  let theme = themeOf(surface);
  /** The box that the view follows through a resize, until the reader moves it. */
  let fitted: keyof typeof boxes | undefined = 'home';
  let [chosen, outside, pointedAt, isDue] = [-1, 0, '', false];

  const [itemStyles, targetStyles] = [new Uint8Array(scene.items.length / 2), new Uint8Array(scene.places.length)];
  const asking = figure.querySelector<HTMLElement>('.asking');
  /** Offers the question about a pick, or else about another item. */
  const offer = (pick: number, item = -1): void => {
    if (!asking) return;
    const id = data.picks[pick]?.id ?? scene.itemNames[item];
    asking.hidden = id === undefined;
    const [name, button] = asking.children as HTMLCollectionOf<HTMLElement>;
    name.textContent = data.picks[pick]?.label ?? id;
    button.textContent = whyLabel(data.picks.some((one) => one.id === id));
    button.dataset.why = id;
  };
  /** The styles are the unserved one and the colours, and then the same but faint, for other picks' targets. */
  const choose = (pick: number): void => {
    chosen = pick;
    for (const [target, place] of scene.places.entries())
      targetStyles[target] =
        (place < 0 ? 0 : 1 + data.picks[place].colour) + (pick < 0 || place === pick ? 0 : 1 + COLOUR_COUNT);
  };
  choose(-1);

  const say = (): void => {
    const beyond =
      outside > 0 && fitted ? `${short(outside)} ${outside === 1 ? 'dot lies' : 'dots lie'} outside this view.` : '';
    const text = pointedAt || data.picks[chosen]?.description || beyond;
    if (readout.textContent !== text) readout.textContent = text;
  };

  const draw = (): void => {
    isDue = false;
    const { clientWidth: width, clientHeight: height } = surface;
    if (width === 0) return;
    Object.assign(view, { width, height });
    if (fitted) view.fit(boxes[fitted]);
    const sharpness = document.body.classList.contains('printing') ? 3 : devicePixelRatio;
    const size = { width: Math.round(width * sharpness), height: Math.round(height * sharpness) };
    if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
    context.setTransform(size.width / width, 0, 0, size.height / height, 0, 0);
    const { inks, colours, font } = theme;
    context.font = `11px ${font}`;
    if (scene.world) drawEarth(context, view, scene.world, inks);
    else drawGrid(context, view, inks, data.kind === 'plane');
    drawOutlines(context, view, scene.outlines, inks);
    const links = { context, view, scene, colourOf: (place: number): string => colours[data.picks[place].colour] };
    drawTrips(links, data.targets?.parts ?? [], chosen);
    if (data.radius) drawRadii(links, data.radius, data.kind === 'globe');
    const plain: Style[] = [
      { colour: inks.dot, shape: 'cross' },
      ...colours.map((colour): Style => ({ colour, shape: 'disc' })),
    ];
    const styles = [...plain, ...plain.map((style) => ({ ...style, isFaint: true }))];
    // The sparser layer lies on top, so that neither hides the other.
    const layers = [
      () =>
        painter.paint(
          context,
          view,
          scene.items,
          [{ colour: inks.dot, shape: data.targets ? 'square' : 'disc' }],
          itemStyles,
        ),
      () => painter.paint(context, view, scene.targets, styles, targetStyles),
    ];
    if (scene.items.length < scene.targets.length) layers.reverse();
    outside = layers.reduce((sum, paint) => sum + paint(), 0);
    if (data.kind !== 'components' && !data.isStretched) drawScale(context, view, inks, data.kind === 'globe');
    context.font = `600 12px ${font}`;
    // Both layers keep their places if the page is scaled without being drawn again.
    overlay.setAttribute('viewBox', `0 0 ${width} ${height}`);
    overlay.replaceChildren(...pinsOf(context, view, data, scene, chosen));
    say();
  };
  const redraw = (): void => {
    if (!isDue) requestAnimationFrame(draw);
    isDue = true;
  };

  listen(figure, surface, view, {
    moved() {
      [fitted, pointedAt] = [undefined, ''];
      redraw();
    },
    fit(name) {
      fitted = name;
      redraw();
    },
    step(by) {
      const { length } = data.picks;
      choose(by === 0 || length === 0 ? -1 : (Math.max(chosen, by > 0 ? -1 : 0) + by + length) % length);
      offer(chosen);
      const [[x, y], { west, east, south, north }] = [scene.picks.subarray(2 * chosen), view.box];
      if (chosen >= 0 && (x < west || x > east || y < south || y > north)) Object.assign(view, { x, y });
      this.moved();
    },
    point(left, top, isClick) {
      const pick = dotAt(view, scene.picks, left, top, 11);
      const [target, item] = [scene.targets, scene.items].map((xy) => dotAt(view, xy, left, top, 7));
      // An item lies on top of the targets where they are many, and is what one would ask about.
      pointedAt =
        data.picks[pick]?.description ??
        (item >= 0 ? scene.itemNames[item] : target >= 0 ? describeTarget(data, scene, target) : '');
      say();
      if (!isClick) return;
      choose(pick === chosen ? -1 : pick);
      offer(chosen, pick >= 0 ? -1 : data.items === undefined ? target : item);
      redraw();
    },
  });
  const followTheme = (): void => {
    theme = themeOf(surface);
    redraw();
  };
  // The editor changes a theme by the root's variables and the body's class.
  for (const node of [document.documentElement, document.body])
    new MutationObserver(followTheme).observe(node, { attributes: true });
  for (const query of ['(prefers-color-scheme: dark)', '(forced-colors: active)'])
    matchMedia(query).addEventListener('change', followTheme);
  new ResizeObserver(redraw).observe(surface);
  surface.addEventListener('restyle', () => {
    theme = themeOf(surface);
    draw();
  });
}
