import { countWork } from '../../base/work';
import { ExactSum } from '../exact-sum';
import type { LinearFunction } from '../objective';
import { multipliedSlack } from '../relaxations/multiplier';
import type { Relaxation } from '../set-function';
import { Constraint, type ConstraintTracker, type Penalty, type PenaltyScale, RecomputedPenalty } from './constraint';
import { type Row, rowAlong } from './rows';
import { lenientLeast, lenientTerm } from './tolerance';

/** The mean size of the entries that are not 0, or else 1. */
export function typicalSize(values: Float64Array): number {
  let [sum, count] = [0, 0];
  for (const value of values) {
    if (value === 0 || !Number.isFinite(value)) continue;
    sum += Math.abs(value);
    count++;
  }
  return count > 0 && Number.isFinite(sum) ? sum / count : 1;
}

/** The picks' amounts, of either sign, add up to at least so much. The sum is exact: any tolerance is in the numbers. */
export class TotalFloor extends Constraint {
  readonly isHereditary: boolean;
  override readonly isRising: boolean;
  override readonly isWhole: boolean;
  override readonly suitsMultipliers = true;

  constructor(
    readonly amounts: Float64Array,
    readonly least: number,
  ) {
    super();
    this.isHereditary = amounts.every((amount) => amount <= 0);
    this.isRising = amounts.every((amount) => amount >= 0);
    this.isWhole = amounts.every(Number.isSafeInteger);
  }

  override rows(): Row[] {
    return [rowAlong({ values: this.amounts }, this.least)];
  }

  track(): ConstraintTracker {
    const { amounts, least, isHereditary } = this;
    const slack = new ExactSum();
    slack.add(-least);
    const isMetWith = (item: number): boolean => {
      const rough = slack.value + amounts[item];
      if (Math.abs(rough) > Number.EPSILON * Math.abs(slack.value)) return rough > 0;
      slack.add(amounts[item]);
      const isMet = slack.value >= 0;
      slack.add(-amounts[item]);
      return isMet;
    };
    return {
      get violation() {
        return slack.value >= 0 ? 0 : -slack.value;
      },
      admits: isHereditary ? isMetWith : () => true,
      mayBeMetWith: isMetWith,
      usage: (item) => Math.max(0, -amounts[item]),
      add: (item) => slack.add(amounts[item]),
      remove: (item) => slack.add(-amounts[item]),
    };
  }

  override penalty(n: number, scale: PenaltyScale): Penalty {
    const { amounts, least } = this;
    const unit = scale === 'exact' ? 1 : Math.min(typicalSize(amounts), Math.abs(least) || Infinity);
    const missing = new ExactSum();
    missing.add(least);
    const followed = {
      add: (item: number): void => missing.add(-amounts[item]),
      remove: (item: number): void => missing.add(amounts[item]),
    };
    return new RecomputedPenalty(n, followed, {
      value: () => Math.max(0, missing.value) / unit,
      fill(violationDrops, isPicked, from, to) {
        const { value } = missing;
        for (let item = from; item < to; item++)
          violationDrops[item] = reliefOf(value, isPicked[item] ? -amounts[item] : amounts[item]) / unit;
        countWork(to - from);
      },
    });
  }

  override relax(): Relaxation | undefined {
    return multipliedSlack(this.least, {
      majorant: (vector) => {
        vector.set(this.amounts);
        return 0;
      },
      improve: () => undefined,
    });
  }
}

/** By how much a shortfall falls if the sum rises by `step`. It is below 0 where the set has more than it needs. */
export const reliefOf = (shortfall: number, step: number): number =>
  shortfall > 0 ? Math.min(shortfall, step) : Math.min(0, step - shortfall);

/** At least so many picks. */
export class SizeFloor extends TotalFloor {
  override readonly sizes: { least: number; most: number };

  constructor(n: number, least: number) {
    super(new Float64Array(n).fill(1), least);
    this.sizes = { least, most: Number.POSITIVE_INFINITY };
  }

  /** The bounds keep this one exactly. */
  override relax(): undefined {
    return undefined;
  }
}

/** f ≥ least, to within rounding. */
export function totalFloorOf({ constant, amounts, magnitudes }: LinearFunction, least: number): TotalFloor {
  const isWhole = amounts.every(Number.isSafeInteger);
  return new TotalFloor(
    isWhole ? amounts : amounts.map((amount, item) => lenientTerm(amount, magnitudes[item])),
    lenientLeast(least - constant, isWhole, Math.abs(least) + Math.abs(constant)),
  );
}
