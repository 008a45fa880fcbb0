/** A constraint at a set that changes. It starts at the empty set. */
export interface ConstraintTracker {
  /** By how much the set misses the constraint, in the constraint's own units. 0 where it meets it. */
  readonly violation: number;
  /** False only if no set that holds the picks and this item can meet the constraint. */
  admits(item: number): boolean;
  /** How much of what the set has too much of is this pick's: what its leaving would mend. */
  usage(item: number): number;
  add(item: number): void;
  remove(item: number): void;
}

/** A rule that a set of items meets or misses. Its tracker is the only code that decides which. */
export abstract class Constraint {
  /** Whether every subset of a set that meets it meets it too. */
  abstract readonly isHereditary: boolean;

  abstract track(): ConstraintTracker;

  violation(set: readonly number[]): number {
    const tracker = this.track();
    for (const item of set) tracker.add(item);
    return tracker.violation;
  }

  isMetBy(set: readonly number[]): boolean {
    return this.violation(set) === 0;
  }
}
