import { largestMagnitude } from '../matrices/matrix';
import { LAST_DIGITS } from '../rounding';
import type { Oracle, SetFunction } from '../set-function';

/** Any function of a few items: `values[m]` is f of the set whose items are the bits of m. */
export function tabulated(values: Float64Array): SetFunction {
  const largestError = LAST_DIGITS * largestMagnitude(values);
  return {
    oracle(): Oracle {
      let set = 0;
      const gains = new Float64Array(Math.log2(values.length));
      const flip = (item: number): void => {
        set ^= 1 << item;
      };
      return {
        largestError,
        valueError: 0,
        get value() {
          return values[set];
        },
        get gains() {
          for (let item = 0; item < gains.length; item++) gains[item] = values[set | (1 << item)] - values[set];
          return gains;
        },
        add: flip,
        remove: flip,
        loss: (item) => values[set] - values[set ^ (1 << item)],
        error: (item) => LAST_DIGITS * Math.max(Math.abs(values[set]), Math.abs(values[set | (1 << item)])),
        settle: () => undefined,
      };
    },
    prefixes(order) {
      const sets = [0];
      for (const item of order) sets.push(sets[sets.length - 1] | (1 << item));
      const reached = Float64Array.from(sets, (set) => values[set]);
      return { values: reached, magnitudes: reached.map(Math.abs) };
    },
    isWhole: () => values.every(Number.isSafeInteger),
    ceiling: () => values.reduce((most, value) => Math.max(most, value)),
  };
}
