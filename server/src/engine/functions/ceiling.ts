import { sumOf } from '../matrices/matrix';
import type { SetFunction } from '../set-function';

/** No more than `size` of these add up to more. */
export function largestSum(values: Float64Array, size: number): number {
  const positive = values.filter((value) => value > 0).sort();
  return sumOf(positive.subarray(Math.max(0, positive.length - size)));
}

/** A submodular function is at most its value on the empty set, plus its largest first gains. */
export function submodularCeiling(setFunction: SetFunction, size: number): number {
  const oracle = setFunction.oracle();
  const gains = oracle.gains.map((gain, item) => gain + oracle.error(item));
  return oracle.value + oracle.valueError + largestSum(gains, size);
}
