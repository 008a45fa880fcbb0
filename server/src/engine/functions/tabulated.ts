import { largestMagnitude } from '../matrices/matrix';
import { type Oracle, ROUNDING, type SetFunction } from '../set-function';

/** Any function of a few items: `values[m]` is f of the set whose items are the bits of m. */
export function tabulated(values: Float64Array): SetFunction {
  const tolerance = (ROUNDING / 1000) * largestMagnitude(values);
  return {
    oracle(): Oracle {
      let set = 0;
      const gains = new Float64Array(Math.log2(values.length));
      const flip = (item: number): void => {
        set ^= 1 << item;
      };
      return {
        error: 0,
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
        tolerance: () => tolerance,
      };
    },
    prefixValues(order) {
      const sets = [0];
      for (const item of order) sets.push(sets[sets.length - 1] | (1 << item));
      return Float64Array.from(sets, (set) => values[set]);
    },
    isWhole: () => values.every(Number.isSafeInteger),
    ceiling: () => values.reduce((most, value) => Math.max(most, value)),
  };
}
