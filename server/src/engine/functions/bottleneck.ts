import { LAST_DIGITS } from '../rounding';
import type { Oracle } from '../set-function';

/** What oracles share whose value is one of the distances: the gains are computed when they are asked for. */
export abstract class BottleneckOracle implements Oracle {
  private readonly current: Float64Array;
  private isStale = true;

  constructor(
    n: number,
    /** What stands in for an infinite distance. */
    protected readonly far: number,
    public value: number,
  ) {
    this.current = new Float64Array(n);
  }

  abstract add(item: number): void;

  abstract remove(item: number): void;

  abstract loss(item: number): number;

  protected abstract fillGains(gains: Float64Array): void;

  get gains(): Float64Array {
    if (this.isStale) this.fillGains(this.current);
    this.isStale = false;
    return this.current;
  }

  get valueError(): number {
    return LAST_DIGITS * Math.abs(this.value);
  }

  /** A gain is the difference of two distances, of which the present value is the larger. */
  get largestError(): number {
    return this.valueError;
  }

  error(): number {
    return this.valueError;
  }

  settle(): void {}

  protected changeTo(value: number): void {
    this.value = value;
    this.isStale = true;
  }
}
