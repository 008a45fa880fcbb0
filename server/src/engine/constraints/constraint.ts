import type { Relaxation } from '../set-function';

/** A constraint at a set that changes. It starts at the empty set. */
export interface ConstraintTracker {
  /** By how much the set misses the constraint, in the constraint's own units. 0 where it meets it. */
  readonly violation: number;
  /** False only if no set that holds the picks and this item can meet the constraint. */
  admits(item: number): boolean;
  /** False only if the picks with this one item miss the constraint. It saves asking about each such set. */
  mayBeMetWith?(item: number): boolean;
  /** How much of what the set has too much of is this pick's: what its leaving would mend. */
  usage(item: number): number;
  add(item: number): void;
  remove(item: number): void;
}

/** How far a changing set is from meeting a constraint. It steers greedy and the search, and decides nothing. */
export interface Penalty {
  readonly value: number;
  /** By how much `value` would fall if the item came in or, if it is picked, left. */
  readonly reliefs: Float64Array;
  add(item: number): void;
  remove(item: number): void;
  /** Makes the parts that the set misses now count for more from here on. */
  stiffen?(): void;
}

/** `exact` is the shortfall as it stands, and whole where the data is. `balanced` is in about the units of one pick. */
export type PenaltyScale = 'exact' | 'balanced';

/** A rule that a set of items meets or misses. Its tracker is the only code that decides which. */
export abstract class Constraint {
  /** Whether every subset of a set that meets it meets it too. */
  abstract readonly isHereditary: boolean;

  abstract track(): ConstraintTracker;

  /** No smaller set meets it. */
  leastSize(): number {
    return 0;
  }

  /** Linear functions that are ≥ 0 wherever it is met, so that a bound may add them to the objective. */
  relax?(start: readonly number[]): Relaxation | undefined;

  /** By default, the tracker is asked about each item in turn. */
  penalty(n: number, _scale: PenaltyScale): Penalty {
    const tracker = this.track();
    return new RecomputedPenalty(n, tracker, {
      value: () => tracker.violation,
      fill(reliefs, isPicked) {
        const { violation } = tracker;
        for (let item = 0; item < n; item++) {
          tracker[isPicked[item] ? 'remove' : 'add'](item);
          reliefs[item] = violation - tracker.violation;
          tracker[isPicked[item] ? 'add' : 'remove'](item);
        }
      },
    });
  }

  violation(set: readonly number[]): number {
    const tracker = this.track();
    for (const item of set) tracker.add(item);
    return tracker.violation;
  }

  isMetBy(set: readonly number[]): boolean {
    return this.violation(set) === 0;
  }
}

/** A penalty that is read from something else that follows the set, and whose reliefs are computed when asked for. */
export class RecomputedPenalty implements Penalty {
  private readonly current: Float64Array;
  private readonly isPicked: Uint8Array;
  private isStale = true;

  constructor(
    n: number,
    private readonly followed: Pick<Penalty, 'add' | 'remove'>,
    private readonly read: { value(): number; fill(reliefs: Float64Array, isPicked: Uint8Array): void },
  ) {
    this.current = new Float64Array(n);
    this.isPicked = new Uint8Array(n);
  }

  get value(): number {
    return this.read.value();
  }

  get reliefs(): Float64Array {
    if (this.isStale) this.read.fill(this.current, this.isPicked);
    this.isStale = false;
    return this.current;
  }

  add(item: number): void {
    this.followed.add(item);
    this.isPicked[item] = 1;
    this.isStale = true;
  }

  remove(item: number): void {
    this.followed.remove(item);
    this.isPicked[item] = 0;
    this.isStale = true;
  }
}
