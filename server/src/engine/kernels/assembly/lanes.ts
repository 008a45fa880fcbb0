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

/** V8 builds a literal vector anew at each use, but moves this product out of a do–while loop. `one` comes from memory. */
export function constant(one: v128, value: f32): v128 {
  return f32x4.mul(one, f32x4.splat(value));
}

function timesPlus(one: v128, a: v128, b: v128, c: f32): v128 {
  return f32x4.add(f32x4.mul(a, b), constant(one, c));
}

/** 2^x for x ≤ 0, within 4e-7. It stops falling at 2^−60, before numbers get small enough to be slow. */
export function twoToThe(x: v128, one: v128): v128 {
  const power = f32x4.pmax(x, constant(one, -60));
  // Adding 1.5 · 2²³ rounds to a whole number, and leaves that number in the lowest bits.
  const shifted = f32x4.add(power, constant(one, 12582912));
  const rest = f32x4.sub(power, f32x4.sub(shifted, constant(one, 12582912)));
  // A least-squares fit on [−½, ½], summed in pairs so that few steps wait for each other.
  const square = f32x4.mul(rest, rest);
  const low = timesPlus(one, rest, constant(one, 0.693146944), 1.0000001192);
  const middle = timesPlus(one, rest, constant(one, 0.0555074252), 0.2402212172);
  const high = timesPlus(one, rest, constant(one, 0.001326697), 0.0096754599);
  const fit = f32x4.add(low, f32x4.mul(square, f32x4.add(middle, f32x4.mul(square, high))));
  return i32x4.add(fit, i32x4.shl(shifted, 23));
}

/** asin(√x) for 0 ≤ x ≤ 1. Above 30° it uses asin(s) = π/2 − 2 asin(√((1 − s)/2)), where the series is quick. */
export function arc(x: v128, one: v128): v128 {
  const sine = f32x4.sqrt(x);
  const isWide = f32x4.gt(x, constant(one, 0.25));
  const square = v128.bitselect(timesPlus(one, sine, constant(one, -0.5), 0.5), x, isWide);
  let series = timesPlus(one, square, constant(one, 6435.0 / 557056), 143.0 / 10240);
  series = timesPlus(one, series, square, 231.0 / 13312);
  series = timesPlus(one, series, square, 63.0 / 2816);
  series = timesPlus(one, series, square, 35.0 / 1152);
  series = timesPlus(one, series, square, 5.0 / 112);
  series = timesPlus(one, series, square, 3.0 / 40);
  series = timesPlus(one, series, square, 1.0 / 6);
  const angle = f32x4.mul(timesPlus(one, series, square, 1), f32x4.sqrt(square));
  return v128.bitselect(timesPlus(one, angle, constant(one, -2), <f32>(Math.PI / 2)), angle, isWide);
}

/** ln(1 + y) for y ≥ 0, within 1e-6 of itself, also where y is tiny. */
export function logOfOnePlus(y: v128, one: v128): v128 {
  const sum = f32x4.add(y, one);
  // sum = 2^exponent · m, with m between √½ and √2; and ln m = 2 atanh((m − 1)/(m + 1)).
  const exponent = i32x4.shr_s(i32x4.sub(sum, i32x4.splat(0x3f3504f3)), 23);
  const m = i32x4.sub(sum, i32x4.shl(exponent, 23));
  const excess = v128.bitselect(y, f32x4.sub(m, one), i32x4.eq(exponent, i32x4.splat(0)));
  const t = f32x4.div(excess, f32x4.add(excess, constant(one, 2)));
  const square = f32x4.mul(t, t);
  const series = timesPlus(
    one,
    timesPlus(one, timesPlus(one, square, constant(one, 2.0 / 7), 2.0 / 5), square, 2.0 / 3),
    square,
    2,
  );
  return f32x4.add(f32x4.mul(series, t), f32x4.mul(f32x4.convert_i32x4_s(exponent), constant(one, <f32>Math.LN2)));
}
