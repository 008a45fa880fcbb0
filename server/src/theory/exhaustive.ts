import { countWork, workDone } from '../base/work';
import { linearForm, prefixesOf } from '../engine/objective';
import { LAST_DIGITS, noiseIn, ROUNDING } from '../engine/rounding';
import { type Claim, type Counterexample, compare, errorAt, isAboutGains, mendingGamma, neededGains } from './claims';
import type { Formula } from './facts';

export const MOST_ITEMS_TO_VERIFY = 12;

/** Counted, never timed, so that a verdict is the same on every machine. */
const MOST_WORK_TO_VERIFY = 1_500_000_000;

const itemsOf = (set: number): number[] =>
  Array.from({ length: MOST_ITEMS_TO_VERIFY }, (_, item) => item).filter((item) => set & (1 << item));

/** A function's value on every set, where a set is the bits of its index. */
export class ValueTable {
  private constructor(
    private readonly values: Float64Array,
    private readonly errors: Float64Array,
  ) {}

  /** Undefined if there are too many sets, or valuing them is too much work. */
  static of(formula: Formula, n: number): ValueTable | undefined {
    if (n > MOST_ITEMS_TO_VERIFY) return undefined;
    const [values, errors] = [new Float64Array(2 ** n), new Float64Array(2 ** n)];
    const errorOf = errorAt(formula, n, ROUNDING);
    const chains = values.length / 2;
    // Every set is a prefix of one that ends with the last item. The first is the longest, and tells the work.
    for (let set = values.length - 1; set >= chains; set--) {
      const [items, began] = [itemsOf(set), workDone()];
      const prefixes = prefixesOf(formula, n, items);
      prefixes.values.forEach((value, length) => {
        const prefix = length === items.length ? set : set & ((1 << items[length]) - 1);
        values[prefix] = value;
        errors[prefix] = errorOf(prefixes.magnitudes[length]);
      });
      countWork(2000);
      if (items.length === n && ((workDone() - began) * chains) / 2 > MOST_WORK_TO_VERIFY) return undefined;
    }
    return new ValueTable(values, errors);
  }

  /** The same values, as those of a given function, whose own rounding is not known. */
  withNoise(): ValueTable {
    const { values, errors } = this;
    return new ValueTable(
      values,
      errors.map((error, set) => error + noiseIn(values[set], values[0])),
    );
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
    const comparison = compare(claim, A, B, (items) => {
      const set = items.reduce((bits, item) => bits | (1 << item), 0);
      return { value: this.values[set], error: this.errors[set] };
    });
    return { A, B, ...comparison };
  }

  /**
   * Whether a sum fails a claim by less than the rounding of its largest term. Each comparison is made term by term,
   * and a term that has no part in it adds no allowance.
   */
  static hasHiddenFailure({ formula, property, gamma }: Claim, n: number): boolean {
    const { terms } = linearForm(formula);
    if (terms.length < 2 || gamma < 1 || !(property === 'monotone' || isAboutGains(property))) return false;
    const tables = terms.map(([term]) => ValueTable.of(term, n));
    const isNegative = (added: number[], taken: number[]): boolean => {
      let most = 0;
      for (const [at, table] of tables.entries()) {
        if (!table) return true;
        const { values, errors } = table;
        const difference = added.reduce((sum, set, place) => sum + (values[set] - values[taken[place]]), 0);
        const error = [...added, ...taken].reduce((sum, set) => sum + errors[set], 0);
        if (Math.abs(difference) <= error) continue;
        const factor = terms[at][1];
        most += factor * difference + Math.abs(factor) * (error + LAST_DIGITS * Math.abs(difference));
      }
      return most < 0;
    };
    for (let A = 0; A < 2 ** n; A++) {
      for (let one = 1; one < 2 ** n; one *= 2) {
        if (A & one) continue;
        if (property === 'monotone' && isNegative([A | one], [A])) return true;
        for (let other = 1; property !== 'monotone' && other < one; other *= 2)
          if (!(A & other) && isNegative([A | one, A | other], [A, A | one | other])) return true;
      }
    }
    return false;
  }

  private negative(): number[] | undefined {
    const set = this.values.findIndex((value, at) => value < -this.errors[at]);
    return set < 0 ? undefined : [set, 0];
  }

  private fall(): number[] | undefined {
    const { values, errors } = this;
    for (let A = 0; A < values.length; A++) {
      for (let item = 1; item < values.length; item *= 2) {
        if (values[A | item] < values[A] - errors[A] - errors[A | item]) return [A, item];
      }
    }
    return undefined;
  }

  private disproportion(): number[] | undefined {
    const { values } = this;
    const errors = this.errors.map((error, set) => error + LAST_DIGITS * Math.abs(values[set]));
    const sizes = Uint8Array.from(values, (_, set) => itemsOf(set).length);
    for (let B = 0; B < values.length; B++) {
      for (let A = 0; A < B; A++) {
        const left = sizes[A] * values[B] + sizes[B] * values[A];
        const right = sizes[A & B] * values[A | B] + sizes[A | B] * values[A & B];
        if (left >= right) continue;
        const leftError = sizes[A] * errors[B] + sizes[B] * errors[A];
        if (left < right - leftError - sizes[A & B] * errors[A | B] - sizes[A | B] * errors[A & B]) return [A, B];
      }
      countWork(4 * B);
    }
    return undefined;
  }

  private worstGains(claim: Claim): number[] | undefined {
    const { values, errors } = this;
    // Below 1, pseudo submodularity fails on any single loss, and that is the failure that no lower γ mends.
    const fall = claim.property === 'pseudo_submodular' ? this.fall() : undefined;
    if (fall && claim.gamma < 1) return fall;
    const [ownGains, ownErrors] = [new Float64Array(values.length), new Float64Array(values.length)];
    let worst: number[] | undefined;
    let lowestGamma = Number.POSITIVE_INFINITY;
    for (let A = 0; A < values.length; A++) {
      const rest = values.length - 1 - A;
      for (let B = -rest & rest; B !== 0; B = (B - rest) & rest) {
        const one = A | (B & -B);
        const gain = values[one] - values[A];
        ownGains[B] = ownGains[B & (B - 1)] + gain;
        ownErrors[B] = ownErrors[B & (B - 1)] + errors[one] + errors[A] + LAST_DIGITS * Math.abs(gain);
        const jointGain = values[A | B] - values[A];
        const needed = neededGains(claim, jointGain - errors[A | B] - errors[A]);
        if (ownGains[B] >= needed - ownErrors[B] - LAST_DIGITS * Math.abs(needed)) continue;
        const gamma = mendingGamma(claim.property, ownGains[B], jointGain);
        if (gamma < lowestGamma) [worst, lowestGamma] = [[A, B], gamma];
      }
      countWork(2000);
    }
    return worst;
  }
}
