import { lazy } from '../../base/lazy';
import { ExactSum } from '../exact-sum';
import { largestMagnitude } from '../matrices/matrix';
import { LAST_DIGITS, zeroIfCancelled } from '../rounding';
import { type Oracle, type SetFunction, sumsOfGains } from '../set-function';

/** The sum of the picked items' amounts. */
export function modular(amounts: Float64Array): SetFunction {
  const largest = lazy(() => largestMagnitude(amounts));
  return {
    structure: { kind: 'linear', amounts },
    oracle: () => new ModularOracle(amounts, LAST_DIGITS * largest()),
    prefixes: (order) => sumsOfGains(order, (item) => amounts[item]),
    isWhole: () => amounts.every(Number.isSafeInteger),
  };
}

/** An amount is as the user wrote it, so only its last digits are in doubt. */
class ModularOracle implements Oracle {
  private readonly sum = new ExactSum();
  private readonly magnitude = new ExactSum();

  constructor(
    readonly gains: Float64Array,
    readonly largestError: number,
  ) {}

  get value(): number {
    return zeroIfCancelled(this.sum.value, this.magnitude.value);
  }

  get valueError(): number {
    return LAST_DIGITS * this.magnitude.value;
  }

  add(item: number): void {
    this.sum.add(this.gains[item]);
    this.magnitude.add(Math.abs(this.gains[item]));
  }

  remove(item: number): void {
    this.sum.add(-this.gains[item]);
    this.magnitude.add(-Math.abs(this.gains[item]));
  }

  loss(item: number): number {
    return this.gains[item];
  }

  error(item: number): number {
    return LAST_DIGITS * Math.abs(this.gains[item]);
  }

  settle(): void {}

  changedItems(): number[] {
    return [];
  }
}
