import { ExactSum } from './exact-sum';
import type { Matrix } from './matrices/matrix';
import { zeroIfCancelled } from './rounding';
import type { Transport } from './transport/transport';

/** The gain of an item that must never be picked. */
export const BLOCKED = Number.NEGATIVE_INFINITY;

/** Stands for "no item in particular". */
export const NO_ITEM = -1;

/** A score for each item, which is quick to keep current and may be a little off. */
export interface Gains {
  /** f(S + e) − f(S), for each e outside S. Other entries mean nothing. */
  readonly gains: Float64Array;
  /** No item's `error` is above this. */
  readonly largestError: number;
  /** How far an item's gain may be wrong: through single precision, or through large terms that came and went. */
  error(item: number): number;
  /** Computes an item's gain afresh in double precision, which leaves only the rounding of its own terms as error. */
  settle(item: number): void;
  /** No true gain is above this. It may be well below the gain plus its error. */
  limitOn?(item: number): number;
  /** The items whose gains the last move may have changed, some perhaps twice. Undefined where any may have. */
  changedItems?(): readonly number[] | undefined;
}

/**
 * A set function at a set S that changes, with every item's gain kept current. A lazy queue would not do:
 * RandomizedGreedy needs the k best gains, and old gains say nothing where a function is not submodular.
 */
export interface Oracle extends Gains {
  /** f(S), in double precision. */
  readonly value: number;
  /** How far `value` may be wrong. */
  readonly valueError: number;
  add(item: number): void;
  remove(item: number): void;
  /** About f(S) − f(S − e), for e in S. It guides the search, and no proof rests on it. */
  loss(item: number): number;
  /** Whether the item's gain is only an upper limit, until it is settled. Only a `Demand` can allow that. */
  lags?(item: number): boolean;
}

/** Which gains are needed, of a function whose every value is costly. */
export interface Demand {
  /** The gains of the other items mean nothing. */
  wants(item: number): boolean;
  /** Whether a gain may stay as it was at an earlier set. */
  mayLag: boolean;
}

/** What is special to a function that the calling program gives. */
export interface Given {
  readonly evaluations: number;

  /** A set and items added to it, for the worst that its oracles have met: a negative value, a fall, a rising gain. */
  suspects(): [A: number[], B: number[]][];
}

/** f of each prefix of a list of items, from the empty one, and the magnitude of the terms of each value. */
export interface Prefixes {
  values: Float64Array;
  magnitudes: Float64Array;
  /**
   * A function of distances is infinite on the prefixes shorter than this. Their `values` are finite stand-ins, which
   * its oracle shares and of which its facts are true. A problem's constraints keep such sets from being answers.
   */
  finiteFrom?: number;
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

/**
 * f(S) = across · Σ_{i∈S, j∉S} s_ij + pair · Σ_{{i,j}⊆S} s_ij + diagonal · Σ_{i∈S} s_ii, for a symmetric s.
 * Cuts and diversity all have this form, in which no entry is added only to be taken away again.
 */
export interface Form {
  across: 0 | 1;
  pair: number;
  diagonal: number;
}

/** A set function times a factor above 0. */
export interface Multiple {
  setFunction: SetFunction;
  factor: number;
}

/** What a function is made of, for the algorithms that serve only some functions. */
export type Structure =
  | { kind: 'linear'; amounts: Float64Array }
  | { kind: 'coverage'; matrix: Matrix; weights: Float64Array }
  | { kind: 'capped-sums'; matrix: Matrix; weights: Float64Array; caps(): Float64Array }
  | { kind: 'goals'; matrix: Matrix; weights: Float64Array; goals: Float64Array }
  | { kind: 'pairs'; matrix: Matrix; form: Form }
  /** The least or the greatest of some functions, or of a matrix's sums for its targets. */
  | { kind: 'extremum'; isLeast: boolean; of: Matrix | Multiple[] }
  /** Σ_t w_t max(floor_t, max_{j∈S} s_jt). For a cost, s is the negative of `distances`, and a limit may be infinite. */
  | {
      kind: 'best-of';
      matrix: Matrix;
      weights: Float64Array;
      floors: Float64Array;
      cost?: { distances: Matrix; limits: Float64Array };
    }
  /** bᵀ (C + ridge · I)⁻¹ b on S. Each correlation is right to within `rounding`. */
  | { kind: 'regression'; correlations: Matrix; withTarget: Float64Array; ridge: number; rounding: number }
  /** The negative of the least cost of serving the targets, where picks have capacities. */
  | { kind: 'transport'; transport: Transport }
  /** The negative of the distance from the worst-served target to its nearest pick. */
  | { kind: 'radius'; distances: Matrix }
  /** The least distance between two picks that are not both `included`. */
  | { kind: 'spacing'; distances: Matrix; included: readonly number[] };

/** A set function on its data. */
export interface SetFunction {
  readonly structure?: Structure;
  readonly given?: Given;
  /** Each value takes long, so that it pays to say which are needed. */
  readonly isCostly?: boolean;
  /** A new oracle at the empty set. Only a costly function is told of a demand. */
  oracle(demand?: Demand): Oracle;
  /** The plain formula: in double precision, and without any oracle's history. It may skip those before `first`. */
  prefixes(order: readonly number[], first?: number): Prefixes;
  /** Throws if sets of this size would take too much memory. */
  requireRoomFor?(size: number): void;
  /** Whether the i-th pick costs about 1/i of the first, which an estimate of the time left must know. */
  readonly speedsUp?: boolean;
  /** Whether every value is provably a whole number. */
  isWhole?(): boolean;
  /** A cheap limit on f over sets of up to `size` items. */
  ceiling?(size: number): number;
  /** Starts near a good set, `start`, which has the largest feasible size where that is possible. */
  relax?(start: readonly number[]): Relaxation | undefined;
  /** Where single gains are mostly 0: a function on the same scale whose gains are not, for sets like this one. */
  guide?(set: readonly number[]): SetFunction;
}

/** The running sums of `gainOf` over `order`, from 0. A gain that is itself a difference comes with its magnitude. */
export function sumsOfGains(
  order: readonly number[],
  gainOf: (item: number, step: number) => number | { gain: number; magnitude: number },
): Prefixes {
  const [values, magnitudes] = [new Float64Array(order.length + 1), new Float64Array(order.length + 1)];
  const sum = new ExactSum();
  order.forEach((item, step) => {
    const term = gainOf(item, step);
    sum.add(typeof term === 'number' ? term : term.gain);
    magnitudes[step + 1] = magnitudes[step] + (typeof term === 'number' ? Math.abs(term) : term.magnitude);
    values[step + 1] = zeroIfCancelled(sum.value, magnitudes[step + 1]);
  });
  return { values, magnitudes };
}
