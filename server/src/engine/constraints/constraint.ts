import type { Matrix } from '../matrices/matrix';
import type { Objective } from '../objective';
import type { Relaxation, Structure } from '../set-function';
import type { Row, RowScope } from './rows';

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
  readonly violationDrops: Float64Array;
  /** One of those, which may be far quicker than all. */
  dropOf(item: number): number;
  add(item: number): void;
  remove(item: number): void;
  /** Makes the parts that the set misses now count for more from here on. */
  stiffen?(): void;
}

/** `exact` is the shortfall as it stands, and whole where the data is. `balanced` is in about the units of one pick. */
export type PenaltyScale = 'exact' | 'balanced';

/** The picks' costs, each ≥ 0, add up to at most so much. */
export interface Knapsack extends Constraint {
  costs: Float64Array;
  most: number;
  costOf(set: readonly number[]): number;
  /** A free item gets a token cost, so that gains can be divided by it. */
  positiveCost(item: number): number;
}

/** Each item is in one group, and each group has at most so many picks. */
export interface Partition extends Constraint {
  groups: Int32Array;
  limits: Float64Array;
}

/** For each target, the terms of the picks' entries add up to at least so much. */
export interface TargetSums extends Constraint {
  matrix: Matrix;
  least: Float64Array;
  /** −1 where these are upper limits, turned round. */
  sign: 1 | -1;
  termOf(entry: number): number;
}

/**
 * A rule that a set of items meets or misses. Its tracker is the only code that decides which. All else here is what it
 * offers to algorithms, bounds and theorems. Leaving any of that out costs only speed, or a proof.
 */
export abstract class Constraint {
  /** Whether every subset of a set that meets it meets it too. */
  abstract readonly isHereditary: boolean;

  /** Whether more picks never break it. */
  readonly isRising: boolean = false;
  /** Whether what it limits is always a whole number. */
  readonly isWhole: boolean = false;
  /** Where it limits nothing but the number of picks. */
  readonly sizes?: { least: number; most: number };
  /** Where it only says that these items are all picked, or that none is. */
  readonly fixed?: { items: readonly number[]; arePicked: boolean };
  /** The set function that it holds above a limit, where that is no sum over the picks. */
  readonly formula?: Objective;
  /** The function of distances that is infinite unless this is met. */
  reaches?: Structure;
  /** Whether its rows are sums, and few or disjoint enough for each to have a Lagrange multiplier. */
  readonly suitsMultipliers: boolean = false;

  abstract track(): ConstraintTracker;

  /** Rows that a set in the scope meets just if it meets the constraint. It may throw `TooLarge`. */
  rows?(scope: RowScope): Iterable<Row>;

  /** The same limit on another formula, where it has one that may hold a capacity. */
  restated?(restate: (formula: Objective) => Objective): Constraint;
  asKnapsack?(): Knapsack;
  asPartition?(): Partition;
  asTargetSums?(): TargetSums;

  /** No smaller set meets it. */
  leastSize(): number {
    return this.sizes?.least ?? 0;
  }

  /** Linear functions that are ≥ 0 wherever it is met, so that a bound may add them to the objective. */
  relax?(start: readonly number[]): Relaxation | undefined;

  /** By default, the tracker is asked about each item in turn. */
  penalty(n: number, _scale: PenaltyScale): Penalty {
    const tracker = this.track();
    return new RecomputedPenalty(n, tracker, {
      value: () => tracker.violation,
      fill(violationDrops, isPicked, from, to) {
        const { violation } = tracker;
        for (let item = from; item < to; item++) {
          tracker[isPicked[item] ? 'remove' : 'add'](item);
          violationDrops[item] = violation - tracker.violation;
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

/** Whether it only says how many picks there may be at most. */
export const isSizeLimit = ({ sizes, isHereditary }: Constraint): boolean => sizes !== undefined && isHereditary;

/** A penalty that is read from something else that follows the set, and whose drops are computed when asked for. */
export class RecomputedPenalty implements Penalty {
  private readonly current: Float64Array;
  private readonly isPicked: Uint8Array;
  private isStale = true;

  constructor(
    n: number,
    private readonly followed: Pick<Penalty, 'add' | 'remove'>,
    private readonly read: {
      value(): number;
      fill(violationDrops: Float64Array, isPicked: Uint8Array, from: number, to: number): void;
    },
  ) {
    this.current = new Float64Array(n);
    this.isPicked = new Uint8Array(n);
  }

  get value(): number {
    return this.read.value();
  }

  get violationDrops(): Float64Array {
    if (this.isStale) this.read.fill(this.current, this.isPicked, 0, this.current.length);
    this.isStale = false;
    return this.current;
  }

  dropOf(item: number): number {
    if (this.isStale) this.read.fill(this.current, this.isPicked, item, item + 1);
    return this.current[item];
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
