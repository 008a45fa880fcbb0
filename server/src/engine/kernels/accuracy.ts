import { type Curve, curveAt } from '../matrices/points/curves';
import { Form } from './assembly/job';
import { type Frame, SINGLE_ROUNDING } from './packed';

/** Similarities below this are left out of the sums, and counted as error. */
export const NEGLIGIBLE = 1e-7;

const SAMPLED_TARGETS = 15;
const SAMPLED_ITEMS = 256;

const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

/** The most by which a similarity from the kernels can be wrong. */
function entryError(frame: Frame, curve: Curve, form: Form): number {
  const { space, keyUnit } = frame;
  const similarity = (key: number): number => curveAt(curve, space.distanceOf(Math.max(0, key)));
  const largestKey = Math.min((space.isManhattan ? 2 : 4) * keyUnit, space.keyOf(Number.POSITIVE_INFINITY));
  let worst = 0;
  // The curves are smooth, so twice the worst change on a fine scale of keys covers the keys between.
  for (let key = largestKey; key > largestKey * 1e-18; key /= 1.05) {
    const error = frame.keyError(key, form);
    worst = Math.max(worst, similarity(key - error) - similarity(key), similarity(key) - similarity(key + error));
  }
  return 2 * worst + (32 * SINGLE_ROUNDING + NEGLIGIBLE) * similarity(0);
}

/** What a typical target gets from its best item, and how much less it gets from a nearby one. */
function scalesThatMatter({ space }: Frame, curve: Curve): { best: number; contrast: number } {
  const similarity = (key: number): number => curveAt(curve, space.distanceOf(key));
  const nearestKey = (target: number, items: number, above: number): number => {
    let nearest = Number.POSITIVE_INFINITY;
    for (let at = 0; at < items; at++) {
      const key = space.key(Math.floor((at * space.rows) / items), target);
      if (key > above && key < nearest) nearest = key;
    }
    return nearest;
  };
  const targets = Array.from({ length: SAMPLED_TARGETS }, (_, at) =>
    Math.floor(((at + 0.5) * space.columns) / SAMPLED_TARGETS),
  );
  return {
    best: space.isSymmetric
      ? similarity(0)
      : median(targets.map((target) => similarity(nearestKey(target, space.rows, -1)))),
    contrast: median(targets.map((target) => similarity(0) - similarity(nearestKey(target, SAMPLED_ITEMS, 0)))),
  };
}

/** The fastest way to compute keys that is accurate enough for these points, if single precision is at all. */
export function chooseForm(frame: Frame, curve: Curve): { form: Form; entryError: number } | undefined {
  const { best, contrast } = scalesThatMatter(frame, curve);
  const isWide = !frame.space.isManhattan && frame.space.dimensions > 8;
  return [...(isWide ? [Form.DotProduct] : []), frame.exactForm]
    .map((form) => ({ form, entryError: entryError(frame, curve, form) }))
    .find(({ entryError: error }) => error <= Math.min(1e-3 * best, 0.02 * contrast));
}
