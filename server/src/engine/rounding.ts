/**
 * An allowance for rounding belongs to one comparison. It is a share of the *magnitude* of that comparison's own
 * terms, which is the sum of their absolute values, and never of anything else in the data.
 */

/** What a long sum of computed terms may lose, as a share of their magnitude. */
export const ROUNDING = 1e-12;

/** What a few operations may lose. */
export const LAST_DIGITS = 4 * Number.EPSILON;

/** An error up to this share of a number is not worth computing the number again. */
export const NEGLIGIBLE_ERROR = 1e-10;

/** What a caller's own arithmetic, often in single precision, may have done to a value of a given function. */
export const noiseIn = (value: number, atEmpty: number): number => 1e-6 * Math.abs(value - atEmpty);

/** A bound, raised by what rounding may have taken from it. */
export const withAllowance = (bound: number, magnitude = Math.abs(bound)): number =>
  Number.isNaN(bound) ? Number.POSITIVE_INFINITY : bound + ROUNDING * magnitude;

/** Terms that cancel must give exactly 0: a root or a quotient would magnify what rounding leaves. */
export const zeroIfCancelled = (sum: number, magnitude: number): number =>
  Math.abs(sum) < LAST_DIGITS * magnitude ? 0 : sum;

/** Whether an error matters beside its number. One that is not a number does. */
export const isSignificant = (error: number, value: number): boolean => !(error <= NEGLIGIBLE_ERROR * Math.abs(value));
