import { countWork } from '../../base/work';

/** A number in single precision tells apart all decimals of six digits, and most of seven. */
const DIGITS = 7;

/** The decimal of few digits that this number in single precision stands for, if there is one. */
function decimalOf(single: number): number | undefined {
  if (Number.isInteger(single) || !Number.isFinite(single)) return single;
  for (const digits of [DIGITS - 1, DIGITS]) {
    const decimal = Number(single.toPrecision(digits));
    if (Math.fround(decimal) === single) return decimal;
  }
  return undefined;
}

/**
 * Where a column in single precision holds only short decimals, gives those: 0.1, and not 0.10000000149. Sums of them
 * then meet a limit as they would from a CSV file. Any other column stays as it is.
 */
export function restoreDecimals(values: Float64Array, offset = 0, stride = 1): void {
  const decimals: number[] = [];
  for (let at = offset; at < values.length; at += stride) {
    const decimal = decimalOf(values[at]);
    if (decimal === undefined) return;
    decimals.push(decimal);
    countWork(100);
  }
  for (const [row, decimal] of decimals.entries()) values[offset + row * stride] = decimal;
}
