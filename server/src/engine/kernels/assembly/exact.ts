import { Slot } from './job';
import { slot } from './lanes';

function plusSquare(sum: v128, own: v128, other: v128): v128 {
  const difference = f64x2.sub(own, other);
  return f64x2.add(sum, f64x2.mul(difference, difference));
}

/** The squared distances from the query to the targets from `first` on, eight at a time and in double precision. */
export function exactKeys(first: usize): void {
  const query = slot(Slot.Query);
  const bytes: usize = 8 * slot(Slot.Dimensions);
  let panel = slot(Slot.Panels) + first * bytes;
  for (let target = first; target < slot(Slot.TargetCount); target += 8) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    let axis: usize = 0;
    do {
      const own = v128.load64_splat(query + axis);
      a = inline.always(plusSquare(a, own, v128.load(panel)));
      b = inline.always(plusSquare(b, own, v128.load(panel, 16)));
      c = inline.always(plusSquare(c, own, v128.load(panel, 32)));
      d = inline.always(plusSquare(d, own, v128.load(panel, 48)));
      panel += 64;
      axis += 8;
    } while (axis < bytes);
    const out = slot(Slot.Results) + 8 * target;
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out, c, 32);
    v128.store(out, d, 48);
  }
}
