import { countWork } from '../../base/work';
import { ROUNDING } from '../rounding';
import type { Relaxation } from '../set-function';

/** For a constraint g ≥ least: λ (g − least) is ≥ 0 on every feasible set, for any λ ≥ 0. `inner` lies above g. */
export function multipliedSlack(least: number, inner: Relaxation): Relaxation {
  let multiplier = 0;
  let own: Float64Array | undefined;
  let offset = 0;
  return {
    majorant(vector) {
      own ??= new Float64Array(vector.length);
      const constant = inner.majorant(own);
      offset = constant - least + ROUNDING * (Math.abs(constant) + Math.abs(least));
      for (let item = 0; item < vector.length; item++) vector[item] = multiplier > 0 ? multiplier * own[item] : 0;
      countWork(vector.length);
      return multiplier * offset;
    },
    improve(choice, excess, slopes) {
      const amounts = own as Float64Array;
      const slack = choice.items.reduce((sum, item, at) => sum + choice.shares[at] * amounts[item], offset);
      // A slack near 0 would ask for a huge step, so one item's amount is the least that is counted.
      const grain = choice.items.reduce((sum, item) => sum + Math.abs(amounts[item]), 0) / (choice.items.length || 1);
      if (multiplier > 0) inner.improve(choice, excess / (2 * multiplier), slopes);
      const step = (excess * slack) / (slack * slack + grain * grain);
      if (Number.isFinite(step)) multiplier = Math.max(0, multiplier - step);
    },
  };
}
