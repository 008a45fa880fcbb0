/** Numbers this close, as a share of those they were summed from, differ only by rounding. */
export const ROUNDING = 1e-12;

/** The gain of an item that must never be picked. */
export const BLOCKED = Number.NEGATIVE_INFINITY;

/** Stands for "no item in particular". */
export const NO_ITEM = -1;

/** A set function at a set S that changes, with every item's gain kept current. */
export interface Oracle {
  /** f(S), in double precision. */
  readonly value: number;
  /** f(S + e) − f(S), for each e outside S. Other entries mean nothing. */
  readonly gains: Float64Array;
  /** How far a gain may be wrong through single precision: 0 in the plain code. */
  readonly error: number;
  add(item: number): void;
  remove(item: number): void;
  /** f(S) − f(S − e), for e in S. */
  loss(item: number): number;
  /** How far an item's gain may be wrong through double rounding. */
  tolerance(item: number): number;
}

/** A feasible set in which an item may count in part. */
export interface Choice {
  items: number[];
  shares: number[];
}

/** A family of linear functions, each above f on every feasible set, and a way to move to a lower one. */
export interface Relaxation {
  /** Holds only for sets of exactly the size that it was made for. */
  readonly needsFullSize?: boolean;
  /** Fills in v and returns c, so that f(S) ≤ c + Σ_{j∈S} v_j. */
  majorant(vector: Float64Array): number;
  /**
   * `choice` attains the bound, `slopes` is the whole sum's vector, and `excess` is how far the bound should try
   * to fall; both are in this function's units.
   */
  improve(choice: Choice, excess: number, slopes: Float64Array): void;
}

/** A built-in set function on its data. */
export interface SetFunction {
  /** A new oracle at the empty set. */
  oracle(): Oracle;
  /** f of each prefix of `order`, from the empty one: in double precision, and without any oracle's history. */
  prefixValues(order: readonly number[]): Float64Array;
  /** Whether the i-th pick costs about 1/i of the first, which an estimate of the time left must know. */
  readonly speedsUp?: boolean;
  /** Whether every value is provably a whole number. */
  isWhole?(): boolean;
  /** A cheap limit on f over sets of up to `size` items. */
  ceiling?(size: number): number;
  /** Starts near a good set, `start`, which has the largest feasible size where that is possible. */
  relax?(start: readonly number[]): Relaxation | undefined;
}

/** The running sums of `gainOf` over `order`, from 0. */
export function runningValues(order: readonly number[], gainOf: (item: number, step: number) => number): Float64Array {
  const values = new Float64Array(order.length + 1);
  let magnitude = 0;
  order.forEach((item, step) => {
    const gain = gainOf(item, step);
    magnitude += Math.abs(gain);
    const value = values[step] + gain;
    // Gains that cancel must give exactly 0: a root or a quotient would magnify what rounding leaves.
    values[step + 1] = Math.abs(value) < 8 * Number.EPSILON * magnitude ? 0 : value;
  });
  return values;
}
