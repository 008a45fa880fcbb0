import { valueOn } from '../engine/objective';
import { LAST_DIGITS } from '../engine/rounding';
import type { Instance } from './instance';

/** The best feasible set so far. Its value never comes from an oracle, which may have drifted. */
export class Incumbent {
  selected: readonly number[];
  value: number;

  constructor(private readonly instance: Instance) {
    this.selected = instance.constraints.included;
    this.value = valueOn(instance.objective, instance.n, this.selected);
  }

  /** Tells whether the set, which must be feasible, is better. */
  offer(set: readonly number[]): boolean {
    const value = valueOn(this.instance.objective, this.instance.n, set);
    if (!(value > this.value + LAST_DIGITS * Math.abs(this.value))) return false;
    this.selected = [...set];
    this.value = value;
    return true;
  }
}
