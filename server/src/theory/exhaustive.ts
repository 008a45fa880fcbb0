import { spend } from '../base/work';
import { oracleFor } from '../engine/compose';
import { largestMagnitude } from '../engine/matrices/matrix';
import { prefixValues, type Universe } from '../engine/objective';
import { NO_ITEM } from '../engine/set-function';
import { type Claim, type Counterexample, compare, mendingGamma, neededGains } from './claims';
import type { Formula } from './facts';

export const MOST_ITEMS_TO_VERIFY = 12;

/** A shortfall below this share of the values in an inequality is rounding. */
const TOLERANCE = 1e-12;

const itemsOf = (set: number): number[] =>
  Array.from({ length: MOST_ITEMS_TO_VERIFY }, (_, item) => item).filter((item) => set & (1 << item));

/** A function's value on every set, where a set is the bits of its index. */
export class ValueTable {
  private readonly values: Float64Array;
  /** What cancellation inside the function can leave, however small its values are. */
  private readonly noise: number;

  constructor(
    formula: Formula,
    private readonly universe: Universe,
  ) {
    const values = new Float64Array(2 ** universe.count);
    // Every set is a prefix of one that ends with the last item.
    for (let set = values.length / 2; set < values.length; set++) {
      const items = itemsOf(set);
      prefixValues(formula, universe, items).forEach((value, length) => {
        values[length === items.length ? set : set & ((1 << items[length]) - 1)] = value;
      });
      spend(2000);
    }
    this.values = values;
    this.noise = Number.EPSILON * largestMagnitude(values) + oracleFor(formula, universe.count).tolerance(NO_ITEM) / 10;
  }

  /** Tries every case. For a γ, the counterexample is the one that allows the least. */
  counterexample(claim: Claim): Counterexample | undefined {
    const { property } = claim;
    const failure =
      property === 'nonnegative'
        ? this.negative()
        : property === 'monotone'
          ? this.fall()
          : property === 'proportionally_submodular'
            ? this.disproportion()
            : this.worstGains(claim);
    if (!failure) return undefined;
    const [A, B] = failure.map(itemsOf);
    return { A, B, ...compare(claim, A, B, (set) => this.values[set.reduce((bits, item) => bits | (1 << item), 0)]) };
  }

  private isShort(left: number, right: number, magnitude: number): boolean {
    return left < right - TOLERANCE * magnitude - this.universe.count * this.noise;
  }

  private negative(): number[] | undefined {
    const set = this.values.findIndex((value) => this.isShort(value, 0, 0));
    return set < 0 ? undefined : [set, 0];
  }

  private fall(): number[] | undefined {
    const { values } = this;
    for (let A = 0; A < values.length; A++) {
      for (let item = 1; item < values.length; item *= 2) {
        if (this.isShort(values[A | item], values[A], Math.abs(values[A]))) return [A, item];
      }
    }
    return undefined;
  }

  private disproportion(): number[] | undefined {
    const { values } = this;
    const sizes = Uint8Array.from(values, (_, set) => itemsOf(set).length);
    for (let B = 0; B < values.length; B++) {
      for (let A = 0; A < B; A++) {
        const left = sizes[A] * values[B] + sizes[B] * values[A];
        const right = sizes[A & B] * values[A | B] + sizes[A | B] * values[A & B];
        if (left < right && this.isShort(left, right, Math.abs(left) + Math.abs(right))) return [A, B];
      }
      spend(4 * B);
    }
    return undefined;
  }

  private worstGains(claim: Claim): number[] | undefined {
    const { values } = this;
    // Below 1, pseudo submodularity fails on any single loss, and that is the failure that no lower γ mends.
    const fall = claim.property === 'pseudo_submodular' ? this.fall() : undefined;
    if (fall && claim.gamma < 1) return fall;
    const ownGains = new Float64Array(values.length);
    let worst: number[] | undefined;
    let lowestGamma = Number.POSITIVE_INFINITY;
    for (let A = 0; A < values.length; A++) {
      const rest = values.length - 1 - A;
      for (let B = -rest & rest; B !== 0; B = (B - rest) & rest) {
        ownGains[B] = ownGains[B & (B - 1)] + (values[A | (B & -B)] - values[A]);
        const jointGain = values[A | B] - values[A];
        if (
          !this.isShort(ownGains[B], neededGains(claim, jointGain), 4 * (Math.abs(values[A]) + Math.abs(values[A | B])))
        )
          continue;
        const gamma = mendingGamma(claim.property, ownGains[B], jointGain);
        if (gamma < lowestGamma) [worst, lowestGamma] = [[A, B], gamma];
      }
      spend(2000);
    }
    return worst;
  }
}
