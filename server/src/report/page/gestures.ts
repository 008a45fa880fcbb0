import type { View } from './view';

const STEP_PIXELS = 70;
const STEP_ZOOM = 1.6;

export interface Actions {
  /** The view has moved. */
  moved(): void;
  fit(name: 'all' | 'home'): void;
  /** Goes to the next pick, or the one before. With 0, to none. */
  step(by: number): void;
  point(left: number, top: number, isClick: boolean): void;
}

/** Mouse, touch, wheel, keys and buttons. */
export function listen(figure: HTMLElement, surface: HTMLElement, view: View, actions: Actions): void {
  const moving = (move: () => void) => (): void => {
    move();
    actions.moved();
  };
  const moves: Record<string, (() => void) | undefined> = {
    in: moving(() => view.zoom(STEP_ZOOM)),
    out: moving(() => view.zoom(1 / STEP_ZOOM)),
    all: () => actions.fit('all'),
    home: () => actions.fit('home'),
    arrowleft: moving(() => view.pan(STEP_PIXELS, 0)),
    arrowright: moving(() => view.pan(-STEP_PIXELS, 0)),
    arrowup: moving(() => view.pan(0, STEP_PIXELS)),
    arrowdown: moving(() => view.pan(0, -STEP_PIXELS)),
    n: () => actions.step(1),
    p: () => actions.step(-1),
    escape: () => actions.step(0),
  };
  for (const button of figure.querySelectorAll<HTMLElement>('[data-move]'))
    button.addEventListener('click', () => moves[button.dataset.move as string]?.());
  surface.addEventListener('keydown', (event) => {
    const move = moves[{ '+': 'in', '=': 'in', '-': 'out', '0': 'home' }[event.key] ?? event.key.toLowerCase()];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    move();
  });

  const onWheel = (event: WheelEvent): void => {
    // Someone who scrolls down the page is not caught by the map. A pinch on a touchpad comes with Ctrl.
    if (!figure.contains(document.activeElement) && !event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    view.zoom(2 ** (-event.deltaY * (event.deltaMode === 0 ? 0.004 : 0.1)), event.offsetX, event.offsetY);
    actions.moved();
  };
  surface.addEventListener('wheel', onWheel, { passive: false });
  surface.addEventListener('dblclick', ({ offsetX, offsetY }) => moving(() => view.zoom(2, offsetX, offsetY))());

  let drag: { pointer: number; x: number; y: number; travelled: number } | undefined;
  surface.addEventListener('pointerdown', ({ pointerId, clientX, clientY, button }) => {
    if (button !== 0) return;
    surface.setPointerCapture(pointerId);
    drag = { pointer: pointerId, x: clientX, y: clientY, travelled: 0 };
  });
  surface.addEventListener('pointermove', ({ pointerId, clientX: x, clientY: y, offsetX, offsetY }) => {
    if (drag?.pointer !== pointerId) return actions.point(offsetX, offsetY, false);
    view.pan(x - drag.x, y - drag.y);
    drag = { ...drag, x, y, travelled: drag.travelled + Math.hypot(x - drag.x, y - drag.y) };
    actions.moved();
  });
  surface.addEventListener('pointerup', ({ offsetX, offsetY }) => {
    if (drag && drag.travelled < 4) actions.point(offsetX, offsetY, true);
  });
  surface.addEventListener('lostpointercapture', () => {
    drag = undefined;
  });
  surface.addEventListener('pointerleave', () => actions.point(Infinity, Infinity, false));
}
