import { LAST_DIGITS } from '../rounding';

/** A constraint holds if it does to within the rounding of its own numbers: 7 meets `>= 0.07 * 100`. */

/** The lower limit that a sum must truly reach. `magnitude` is that of the terms that the limit was made from. */
export function lenientLeast(least: number, isWhole: boolean, magnitude = Math.abs(least)): number {
  if (isWhole && Number.isInteger(least)) return least;
  const lowered = least - LAST_DIGITS * magnitude;
  return isWhole ? Math.ceil(lowered) + 0 : lowered;
}

/** A term of a sum that has a lower limit. */
export const lenientTerm = (term: number, magnitude = Math.abs(term)): number => term + LAST_DIGITS * magnitude;
