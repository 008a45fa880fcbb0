import { Slot } from './job';

export function slot(name: Slot): usize {
  return load<usize>(<usize>name * 4);
}

export function slotLanes(name: Slot): v128 {
  return v128.load32_splat(<usize>name * 4);
}

export function sumOfLanes(x: v128): f32 {
  return f32x4.extract_lane(x, 0) + f32x4.extract_lane(x, 1) + f32x4.extract_lane(x, 2) + f32x4.extract_lane(x, 3);
}

export function lowHalf(x: v128): v128 {
  return f64x2.promote_low_f32x4(x);
}

export function highHalf(x: v128): v128 {
  return f64x2.promote_low_f32x4(v128.shuffle<f32>(x, x, 2, 3, 2, 3));
}

function timesPlus(a: v128, b: v128, c: f32): v128 {
  return f32x4.add(f32x4.mul(a, b), f32x4.splat(c));
}

/** e^−x for x ≥ 0, within 4e-7. It stops falling at e^−40, before numbers get small enough to be slow. */
export function decay(x: v128): v128 {
  const power = f32x4.mul(f32x4.pmin(x, f32x4.splat(40)), f32x4.splat(<f32>-Math.LOG2E));
  // Adding 1.5 · 2²³ rounds to a whole number, and leaves that number in the lowest bits.
  const shifted = f32x4.add(power, f32x4.splat(12582912));
  const r = f32x4.mul(f32x4.sub(power, f32x4.sub(shifted, f32x4.splat(12582912))), f32x4.splat(<f32>Math.LN2));
  let series = timesPlus(r, f32x4.splat(1.0 / 720), 1.0 / 120);
  series = timesPlus(series, r, 1.0 / 24);
  series = timesPlus(series, r, 1.0 / 6);
  series = timesPlus(series, r, 0.5);
  series = timesPlus(timesPlus(series, r, 1), r, 1);
  return i32x4.add(series, i32x4.shl(shifted, 23));
}

/** asin(√x) for 0 ≤ x ≤ 1. Above 30° it uses asin(s) = π/2 − 2 asin(√((1 − s)/2)), where the series is quick. */
export function arc(x: v128): v128 {
  const sine = f32x4.sqrt(x);
  const isWide = f32x4.gt(x, f32x4.splat(0.25));
  const square = v128.bitselect(timesPlus(sine, f32x4.splat(-0.5), 0.5), x, isWide);
  let series = timesPlus(square, f32x4.splat(6435.0 / 557056), 143.0 / 10240);
  series = timesPlus(series, square, 231.0 / 13312);
  series = timesPlus(series, square, 63.0 / 2816);
  series = timesPlus(series, square, 35.0 / 1152);
  series = timesPlus(series, square, 5.0 / 112);
  series = timesPlus(series, square, 3.0 / 40);
  series = timesPlus(series, square, 1.0 / 6);
  const angle = f32x4.mul(timesPlus(series, square, 1), f32x4.sqrt(square));
  return v128.bitselect(timesPlus(angle, f32x4.splat(-2), <f32>(Math.PI / 2)), angle, isWide);
}

/** ln(1 + y) for y ≥ 0, within 1e-6 of itself, also where y is tiny. */
export function logOfOnePlus(y: v128): v128 {
  const sum = f32x4.add(y, f32x4.splat(1));
  // sum = 2^exponent · m, with m between √½ and √2; and ln m = 2 atanh((m − 1)/(m + 1)).
  const exponent = i32x4.shr_s(i32x4.sub(sum, i32x4.splat(0x3f3504f3)), 23);
  const m = i32x4.sub(sum, i32x4.shl(exponent, 23));
  const excess = v128.bitselect(y, f32x4.sub(m, f32x4.splat(1)), i32x4.eq(exponent, i32x4.splat(0)));
  const t = f32x4.div(excess, f32x4.add(excess, f32x4.splat(2)));
  const square = f32x4.mul(t, t);
  const series = timesPlus(timesPlus(timesPlus(square, f32x4.splat(2.0 / 7), 2.0 / 5), square, 2.0 / 3), square, 2);
  return f32x4.add(f32x4.mul(series, t), f32x4.mul(f32x4.convert_i32x4_s(exponent), f32x4.splat(<f32>Math.LN2)));
}
