import type { Result } from '../report/result';

/** A table, in one of three forms. `id` names the column of ids; without it, they are "1", "2", …. */
export type Table =
  | { id?: string; records: readonly object[] }
  | { id?: string; columns: Readonly<Record<string, ArrayLike<unknown>>> }
  /** One row of `width` numbers after another, in the columns c1, c2, …. */
  | { id?: string; vectors: ArrayLike<number>; width: number };

export interface SetFunction {
  /** The name of its ground set in the text. */
  ground: string;
  /** Gets a set's ids in the order of their table, and each set once. The empty set needs a value too. */
  value(ids: string[]): number | PromiseLike<number>;
}

export interface Progress {
  stage: string;
  /** The value of a sweep, or the question, that the work is at. */
  subject?: string;
  /** Of this stage, from 0 to 1. */
  fraction: number;
  secondsLeft?: number;
  /** During a solve: the best value so far, and the limit on the optimum, once each is known. */
  value?: number;
  bound?: number;
}

/** One number, or the values of a sweep: a list, or a range such as "3..12". */
export type Swept = number | readonly number[] | `${number}..${number}`;

export interface Options {
  /** Each is a name in the text, as in `ground docs = rows`. */
  tables?: Readonly<Record<string, Table>>;
  /** Each is a name in the text, as in `maximize quality with k = 10`. */
  functions?: Readonly<Record<string, SetFunction>>;
  /** Where the paths in `load` start. By default, the working directory. */
  directory?: string;
  /** Only the problem with this name. */
  problem?: string;
  /** This and the next seven replace the text's options. */
  k?: Swept;
  /** Other values for names that `let` gives a number, as in `{ rent: 8 }`. */
  set?: Readonly<Record<string, Swept>>;
  /** The spacing of a range. */
  step?: number;
  /** Ids. For each, a solve also finds the best answer with the opposite decision on it. */
  why?: readonly string[];
  seed?: number;
  trials?: number;
  algorithm?: 'randomized_greedy' | 'greedy';
  alternatives?: number;
  /** Asks `why` of every pick. */
  whyPicks?: boolean;
  /** Gives each set of the result its `assignments`: which pick serves each target. */
  assignments?: boolean;
  /** Seconds for each answer of a solve. The default is 10. */
  timeLimit?: number;
  /** The default is one for each core, up to 16. */
  threads?: number;
  /** The call then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

/** Finds the mistakes in a `.wsm` text and its data, checks its assumptions, and gives its guarantees. */
export declare function check(text: string, options?: Options): Promise<Result>;

/** Runs greedy on each problem of a `.wsm` text. A mistake in the text or its data is in the result's `diagnostics`. */
export declare function run(text: string, options?: Options): Promise<Result>;

/** Searches for the best picks for each problem of a `.wsm` text, and proves how near the optimum they are. */
export declare function solve(text: string, options?: Options): Promise<Result>;
