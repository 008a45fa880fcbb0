import { valueOn } from '../engine/objective';
import { LAST_DIGITS } from '../engine/rounding';
import type { Instance } from './problem';

/** The best feasible set so far, if there is one. Its value never comes from an oracle, which may have drifted. */
export class Incumbent {
  selected: readonly number[] | undefined;
  value = Number.NEGATIVE_INFINITY;

  constructor(private readonly instance: Instance) {
    this.offer(instance.region.included);
  }

  /** Takes the set if it is feasible and better. Returns its value, which is −∞ if it is not feasible. */
  offer(set: readonly number[]): number {
    const { objective, n, region } = this.instance;
    if (!region.contains(set)) return Number.NEGATIVE_INFINITY;
    const value = valueOn(objective, n, set);
    if (this.selected && !(value > this.value + LAST_DIGITS * Math.abs(this.value))) return value;
    this.selected = [...set];
    this.value = value;
    return value;
  }
}
