import { valueOn } from '../objective';
import { LAST_DIGITS } from '../rounding';
import type { Task } from '../task';

/** The best feasible set so far. Its value never comes from an oracle, which may have drifted. */
export class Incumbent {
  selected: readonly number[];
  value: number;

  constructor(private readonly task: Task) {
    this.selected = task.constraints.included;
    this.value = valueOn(task.objective, task.universe, this.selected);
  }

  /** Tells whether the set, which must be feasible, is better. */
  offer(set: readonly number[]): boolean {
    const value = valueOn(this.task.objective, this.task.universe, set);
    if (!(value > this.value + LAST_DIGITS * Math.abs(this.value))) return false;
    this.selected = [...set];
    this.value = value;
    return true;
  }
}
