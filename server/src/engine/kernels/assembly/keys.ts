import { Form, Kind, MOST_BLOCK_ITEMS, RUN_TERMS, Shape, Slot } from './job';
import { arc, constant, slot, slotLanes, sumOfLanes, twoToThe } from './lanes';

export const ROW_BYTES: usize = 4 * MOST_BLOCK_ITEMS;

function term(form: Form, sum: v128, item: v128, target: v128): v128 {
  if (form === Form.DotProduct) return f32x4.add(sum, f32x4.mul(item, target));
  const difference = f32x4.sub(item, target);
  return f32x4.add(sum, form === Form.Manhattan ? f32x4.abs(difference) : f32x4.mul(difference, difference));
}

function addRun(out: usize, lower: v128, upper: v128, isFirst: bool): void {
  v128.store(out, isFirst ? lower : f32x4.add(v128.load(out), lower));
  v128.store(out, isFirst ? upper : f32x4.add(v128.load(out, 16), upper), 16);
}

/** Four targets against eight items at a time, which just fills the sixteen vector registers. */
function tiles(form: Form, four: usize, firstItem: usize, items: usize, rows: usize): void {
  const axisBytes: usize = 4 * slot(Slot.Dimensions);
  const stride: usize = 4 * slot(Slot.Stride);
  const a = slot(Slot.Targets) + load<usize>(four) * stride;
  const b = slot(Slot.Targets) + load<usize>(four, 4) * stride;
  const c = slot(Slot.Targets) + load<usize>(four, 8) * stride;
  const d = slot(Slot.Targets) + load<usize>(four, 12) * stride;
  let panel = slot(Slot.Panels) + firstItem * axisBytes;
  for (let out = rows, axis: usize = 0; out < rows + 4 * items; ) {
    const isFirst = axis === 0;
    const end = min(axis + 4 * RUN_TERMS, axisBytes);
    let a0 = f32x4.splat(0);
    let a1 = a0;
    let b0 = a0;
    let b1 = a0;
    let c0 = a0;
    let c1 = a0;
    let d0 = a0;
    let d1 = a0;
    do {
      const left = v128.load(panel);
      const right = v128.load(panel, 16);
      let target = v128.load32_splat(a + axis);
      a0 = inline.always(term(form, a0, left, target));
      a1 = inline.always(term(form, a1, right, target));
      target = v128.load32_splat(b + axis);
      b0 = inline.always(term(form, b0, left, target));
      b1 = inline.always(term(form, b1, right, target));
      target = v128.load32_splat(c + axis);
      c0 = inline.always(term(form, c0, left, target));
      c1 = inline.always(term(form, c1, right, target));
      target = v128.load32_splat(d + axis);
      d0 = inline.always(term(form, d0, left, target));
      d1 = inline.always(term(form, d1, right, target));
      panel += 32;
      axis += 4;
    } while (axis < end);
    inline.always(addRun(out, a0, a1, isFirst));
    inline.always(addRun(out + ROW_BYTES, b0, b1, isFirst));
    inline.always(addRun(out + 2 * ROW_BYTES, c0, c1, isFirst));
    inline.always(addRun(out + 3 * ROW_BYTES, d0, d1, isFirst));
    if (axis < axisBytes) continue;
    axis = 0;
    out += 32;
  }
}

/** Writes four rows: the keys from the four targets listed at `four` to a block of items. */
export function fourRowsOfKeys(four: usize, firstItem: usize, items: usize, rows: usize): void {
  // Each form is inlined as a constant, so that the inner loop has no branch.
  const form = <Form>slot(Slot.Form);
  if (form === Form.Manhattan) inline.always(tiles(Form.Manhattan, four, firstItem, items, rows));
  if (form === Form.Differences) inline.always(tiles(Form.Differences, four, firstItem, items, rows));
  if (form !== Form.DotProduct) return;
  inline.always(tiles(Form.DotProduct, four, firstItem, items, rows));
  const itemNorms = slot(Slot.ItemNorms) + 4 * firstItem;
  for (let row: usize = 0; row < 4; row++) {
    const targetNorm = v128.load32_splat(slot(Slot.TargetNorms) + 4 * load<usize>(four + 4 * row));
    const keys = rows + row * ROW_BYTES;
    for (let at: usize = 0; at < 4 * items; at += 16) {
      const product = v128.load(keys + at);
      const key = f32x4.sub(f32x4.add(targetNorm, v128.load(itemNorms + at)), f32x4.add(product, product));
      v128.store(keys + at, f32x4.pmax(key, f32x4.splat(0)));
    }
  }
}

export function keyBetween(form: Form, a: usize, b: usize, bytes: usize): f32 {
  let sum = f32x4.splat(0);
  for (let at: usize = 0; at < bytes; at += 16)
    sum = inline.always(term(form, sum, v128.load(a + at), v128.load(b + at)));
  return sumOfLanes(sum);
}

/** Turns keys into similarities, in place. */
export function applyCurve(start: usize, count: usize): void {
  const end = start + 4 * count;
  const one = slotLanes(Slot.One);
  const shape = <Shape>slot(Slot.Shape);
  if (shape === Shape.Root) for (let at = start; at < end; at += 16) v128.store(at, f32x4.sqrt(v128.load(at)));
  if (shape === Shape.Arc || shape === Shape.ArcSquared) {
    const chordScale = slotLanes(Slot.ChordScale);
    let at = start;
    do {
      v128.store(at, inline.always(arc(f32x4.pmin(f32x4.mul(v128.load(at), chordScale), one), one)));
      at += 16;
    } while (at < end);
  }
  if (shape === Shape.Square || shape === Shape.ArcSquared) {
    for (let at = start; at < end; at += 16) v128.store(at, f32x4.mul(v128.load(at), v128.load(at)));
  }
  const scale = slotLanes(Slot.Scale);
  if (slot(Slot.IsExponential)) {
    const rate = f32x4.mul(scale, constant(one, <f32>-Math.LOG2E));
    let at = start;
    do {
      v128.store(at, inline.always(twoToThe(f32x4.mul(v128.load(at), rate), one)));
      at += 16;
    } while (at < end);
  } else {
    for (let at = start; at < end; at += 16) v128.store(at, f32x4.sub(one, f32x4.mul(v128.load(at), scale)));
  }
}

/** Four targets at a time, so that no sum waits for the one before it. Their rows are padded for that. */
function keysFrom(form: Form, first: usize, count: usize): void {
  const query = slot(Slot.Query);
  const results = slot(Slot.Results) + 4 * first;
  const bytes: usize = 4 * slot(Slot.Stride);
  let a = slot(Slot.Targets) + first * bytes;
  for (let out = results, end = results + 4 * count; out < end; out += 16, a += 4 * bytes) {
    const b = a + bytes;
    const c = b + bytes;
    const d = c + bytes;
    let keys = f32x4.splat(0);
    let at: usize = 0;
    do {
      const runEnd = min(at + 16 * RUN_TERMS, bytes);
      let toA = f32x4.splat(0);
      let toB = toA;
      let toC = toA;
      let toD = toA;
      do {
        const own = v128.load(query + at);
        toA = inline.always(term(form, toA, own, v128.load(a + at)));
        toB = inline.always(term(form, toB, own, v128.load(b + at)));
        toC = inline.always(term(form, toC, own, v128.load(c + at)));
        toD = inline.always(term(form, toD, own, v128.load(d + at)));
        at += 16;
      } while (at < runEnd);
      const ab = f32x4.add(v128.shuffle<f32>(toA, toB, 0, 4, 1, 5), v128.shuffle<f32>(toA, toB, 2, 6, 3, 7));
      const cd = f32x4.add(v128.shuffle<f32>(toC, toD, 0, 4, 1, 5), v128.shuffle<f32>(toC, toD, 2, 6, 3, 7));
      const run = f32x4.add(v128.shuffle<f32>(ab, cd, 0, 1, 4, 5), v128.shuffle<f32>(ab, cd, 2, 3, 6, 7));
      keys = f32x4.add(keys, run);
    } while (at < bytes);
    v128.store(out, keys);
  }
}

/** The keys, or the similarities, of the query to one part of the targets. */
export function queryPart(part: usize): void {
  const first = part * slot(Slot.QueryPart);
  const count = min(slot(Slot.QueryPart), slot(Slot.TargetCount) - first);
  if (<Form>slot(Slot.Form) === Form.Manhattan) inline.always(keysFrom(Form.Manhattan, first, count));
  else inline.always(keysFrom(Form.Differences, first, count));
  if (slot(Slot.Kind) === Kind.QuerySimilarities) applyCurve(slot(Slot.Results) + 4 * first, count);
}
