import { lazy } from '../base/lazy';
import { countWork, workDone } from '../base/work';
import { linearForm, prefixesOf } from '../engine/objective';
import { LAST_DIGITS, noiseIn, ROUNDING } from '../engine/rounding';
import { type Claim, type Counterexample, compare, errorAt, isAboutGains, mendingGamma, neededGains } from './claims';
import type { Formula } from './facts';

export const MOST_ITEMS_TO_VERIFY = 12;

/** Counted, never timed, so that a verdict is the same on every machine. */
const MOST_WORK_TO_VERIFY = 1_500_000_000;

const MOST_ERROR_OF_RANGE = 1e-3;

const itemsOf = (set: number): number[] =>
  Array.from({ length: MOST_ITEMS_TO_VERIFY }, (_, item) => item).filter((item) => set & (1 << item));

const sizesOfSets = lazy(() => Uint8Array.from({ length: 2 ** MOST_ITEMS_TO_VERIFY }, (_, set) => itemsOf(set).length));

/** A function's value on every set, where a set is the bits of its index. */
export class ValueTable {
  private constructor(
    private readonly values: Float64Array,
    private readonly errors: Float64Array,
    private readonly isAtom: boolean,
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
    return new ValueTable(values, errors, formula.kind === 'atom');
  }

  /** The same values, as those of a given function, whose own rounding is not known. */
  withNoise(): ValueTable {
    const { values, errors } = this;
    return new ValueTable(
      values,
      errors.map((error, set) => error + noiseIn(values[set], values[0])),
      this.isAtom,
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

  /** Whether rounding is large beside all that the items change, as under a huge constant. Any claim would then pass. */
  get isDrowned(): boolean {
    const { values, errors } = this;
    const range = Math.max(...values) - Math.min(...values);
    return (range > 0 || !this.isAtom) && Math.max(...errors) > MOST_ERROR_OF_RANGE * range;
  }

  /** Of a monotone function: a row for each a, of the largest γ(a, b) ≤ 1 that holds, from b = 1 on. */
  localRatios(): number[][] {
    const sizes = sizesOfSets();
    const n = sizes[this.values.length - 1];
    const rows = Array.from({ length: n }, (_, a) => new Array<number>(n - a).fill(1));
    this.eachPair((A, B, ownGains, ownError, jointGain, jointError) => {
      if (ownGains + ownError >= jointGain - jointError) return;
      const [row, at] = [rows[sizes[A]], sizes[B] - 1];
      row[at] = Math.min(row[at], Math.max(0, ownGains - ownError) / (jointGain + jointError));
    });
    return rows;
  }

  /**
   * Whether a sum fails a claim by less than the rounding of its largest term. Each comparison is made term by term,
   * and a term that has no part in it adds no allowance.
   */
  static hasHiddenFailure({ formula, property, gamma, ratio }: Claim, n: number): boolean {
    const { terms } = linearForm(formula);
    if (terms.length < 2 || gamma < 1 || ratio || !(property === 'monotone' || isAboutGains(property))) return false;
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
    const sizes = sizesOfSets();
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
    // Below 1, pseudo submodularity fails on any single loss, and that is the failure that no lower γ mends.
    const fall = claim.property === 'pseudo_submodular' ? this.fall() : undefined;
    if (fall && claim.gamma < 1) return fall;
    const sizes = sizesOfSets();
    let worst: number[] | undefined;
    let lowestGamma = Number.POSITIVE_INFINITY;
    this.eachPair((A, B, ownGains, ownError, jointGain, jointError) => {
      const needed = neededGains(claim, jointGain - jointError, sizes[A], sizes[B]);
      if (ownGains >= needed - ownError - LAST_DIGITS * Math.abs(needed)) return;
      const gamma = mendingGamma(claim.property, ownGains, jointGain);
      if (gamma < lowestGamma) [worst, lowestGamma] = [[A, B], gamma];
    });
    return worst;
  }

  /** Visits all disjoint A and B, with Σ_{e∈B} f_A(e) and f_A(B), and the error of each. */
  private eachPair(
    visit: (A: number, B: number, ownGains: number, ownError: number, jointGain: number, jointError: number) => void,
  ): void {
    const { values, errors } = this;
    const [ownGains, ownErrors] = [new Float64Array(values.length), new Float64Array(values.length)];
    for (let A = 0; A < values.length; A++) {
      const rest = values.length - 1 - A;
      for (let B = -rest & rest; B !== 0; B = (B - rest) & rest) {
        const one = A | (B & -B);
        const gain = values[one] - values[A];
        ownGains[B] = ownGains[B & (B - 1)] + gain;
        ownErrors[B] = ownErrors[B & (B - 1)] + errors[one] + errors[A] + LAST_DIGITS * Math.abs(gain);
        visit(A, B, ownGains[B], ownErrors[B], values[A | B] - values[A], errors[A | B] + errors[A]);
      }
      countWork(2000);
    }
  }
}
