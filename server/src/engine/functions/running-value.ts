import { isSignificant, ROUNDING } from '../rounding';
import type { Prefixes } from '../set-function';

/** f(S), kept by adding each change. It is computed afresh once a large term that came and went has blurred it. */
export class RunningValue {
  error: number;
  readonly picked: number[] = [];
  /** The value and error before each of the latest additions, so that taking one back leaves no trace. */
  private readonly earlier: number[] = [];

  constructor(
    private readonly formula: (order: readonly number[]) => Prefixes,
    public value = 0,
  ) {
    this.error = ROUNDING * Math.abs(value);
  }

  add(item: number, gain: number, error: number): void {
    this.earlier.push(this.value, this.error);
    this.picked.push(item);
    this.change(gain, error);
  }

  remove(item: number, loss: number, error: number): void {
    const { picked, earlier } = this;
    const isUndone = earlier.length > 0 && picked[picked.length - 1] === item;
    picked.splice(picked.lastIndexOf(item), 1);
    if (isUndone) {
      this.error = earlier.pop() as number;
      this.value = earlier.pop() as number;
    } else {
      earlier.length = 0;
      this.change(-loss, error);
    }
  }

  private change(amount: number, error: number): void {
    this.value += amount;
    this.error += error + Number.EPSILON * Math.abs(this.value);
    if (!isSignificant(this.error, this.value)) return;
    const { values, magnitudes } = this.formula(this.picked);
    this.value = values[this.picked.length];
    this.error = ROUNDING * magnitudes[this.picked.length];
  }
}
