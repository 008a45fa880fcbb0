import { RunningSum } from '../running-sum';
import { NO_ITEM, type Oracle, ROUNDING, runningValues, type SetFunction } from '../set-function';

/** The sum of the picked items' amounts. */
export function modular(amounts: Float64Array): SetFunction {
  return {
    oracle: () => new ModularOracle(amounts),
    prefixValues: (order) => runningValues(order, (item) => amounts[item]),
    isWhole: () => amounts.every(Number.isSafeInteger),
  };
}

class ModularOracle implements Oracle {
  readonly error = 0;
  private readonly sum = new RunningSum();

  constructor(readonly gains: Float64Array) {}

  get value(): number {
    return this.sum.value;
  }

  add(item: number): void {
    this.sum.add(this.gains[item]);
  }

  remove(item: number): void {
    this.sum.add(-this.gains[item]);
  }

  loss(item: number): number {
    return this.gains[item];
  }

  /** An amount is as the user wrote it, so only its last digits are in doubt. */
  tolerance(item: number): number {
    return item === NO_ITEM ? 0 : (ROUNDING / 1000) * Math.abs(this.gains[item]);
  }
}
