/** What `wsm … --json` prints. Later versions may add fields, and keep these. */
export interface Result {
  diagnostics: Diagnostic[];
  assumptions: Assumption[];
  /** A sweep has an entry for each value. */
  problems: Problem[];
  /** How often the given functions were called, all together. It is there only where some were given. */
  evaluations?: number;
}

export interface Diagnostic {
  severity: 'error' | 'warning' | 'info';
  /** A stable name, such as `unknown-name`. */
  code: string;
  message: string;
  file: string;
  /** From 1. */
  line: number;
  column: number;
}

/** One property that an `assume` line claims. */
export interface Assumption {
  file: string;
  name: string;
  property: string;
  gamma?: number;
  /** Of a claimed `local_ratio`, as it is written. */
  formula?: string;
  /** Of a measured one: a row for each a from 0, of γ(a, b) for b from 1 to n − a. */
  ratios?: number[][];
  verdict: 'proven' | 'verified' | 'unrefuted' | 'refuted';
  /** The ids of the sets that refute it. */
  witness?: { A: string[]; B: string[] };
  /** Where the verdict is from the values that a problem sets. */
  set?: Record<string, number>;
}

export interface Guarantee {
  /** The share of the optimum that the algorithm reaches, or null if no theorem applies. */
  ratio: number | null;
  basis: 'proven' | 'assumed' | 'none';
  theorem: string | null;
  /** Every figure that holds, by its source. */
  bounds: Record<string, number>;
  /** The γ_i of each step, where the ratio is from Theorem 1.10, 2.3, 2.7 or 3.1 and k is at most 1,000. */
  gammas: number[] | null;
}

/** Which pick serves a target. It has `distance` or `similarity`. That and `pick` are null where nothing serves it. */
export interface AssignmentRow {
  target: string;
  pick: string | null;
  distance?: number | null;
  similarity?: number | null;
  /** Of this part of the target. */
  weight: number;
  /** Under a capacity, from 0 to 1. A divided target has a row for each pick, and one for what stays unserved. */
  part?: number;
}

export interface Served {
  meanDistance: number | null;
  maxDistance: number | null;
  share: number | null;
  /** The weight that each pick serves. */
  loads: number[];
  /** Under a capacity: the demand that each pick serves. */
  used?: number[];
}

/** What is said of any set: the answer, plain greedy's, or an alternative. */
export interface Figures {
  constraints: { expression: string; value: number | null; target?: string }[];
  served?: Served;
  /** The figures of `show`. A value is null where it is not finite. */
  shown?: { expression: string; value: number | null }[];
  /** With the library's option of this name, where there are targets. */
  assignments?: AssignmentRow[];
}

/** Today's plan. Its lists of ids are in the ground set's order. */
export interface Baseline extends Figures {
  selected: string[];
  value: number | null;
  /** Null where targets go whole, and it is not known whether they can. */
  feasible: boolean | null;
  /** Comparisons as they are written, and options by their names. */
  broken: string[];
  /** By the answer. */
  added: string[];
  dropped: string[];
  /** Of the search for its assignment, where targets go whole. */
  status?: Problem['status'];
}

/** The best answer with the opposite decision on one item. */
export interface Why {
  id: string;
  /** In the answer. */
  picked: boolean;
  status: NonNullable<Problem['status']>;
  value: number | null;
  selected: string[];
  /** How much worse that is. It is below 0 only where `include` or `exclude` was overridden. */
  loss: number | null;
  /** The same in a plain sentence. Its wording may change. */
  headline: string;
}

/** The fields from `status` on are there once it was run or solved, or was found infeasible. */
export interface Problem extends Partial<Figures> {
  file: string;
  name: string | null;
  sense: 'maximize' | 'minimize';
  n: number;
  k: number;
  sweep?: { name: string; value: number };
  algorithm: string;
  guarantee: Guarantee;
  /** The last two have no picks. */
  status?: 'optimal' | 'feasible' | 'infeasible' | 'unknown';
  /** The answer in plain sentences, or why there is none. Its wording may change. */
  headline?: string;
  /** The ids, in the order of picking. */
  selected?: string[];
  /** What each pick adds to those before it, or null where that is not finite. */
  gains?: (number | null)[];
  value?: number | null;
  /** No feasible set is worth more. */
  upperBound?: number | null;
  /** Under `minimize`: no feasible set costs less. */
  lowerBound?: number | null;
  /** How near the value is to its bound, as a share. */
  certified?: number | null;
  /** True only when proven. */
  optimal?: boolean;
  seed?: number;
  /** The steps that picked nothing. */
  dummies?: number;
  /** With `search: "approximate"`: the share of the true neighbours that were found, on a seeded sample of targets. */
  recall?: number;
  trials?: { count: number; mean: number; min: number; max: number; values: number[] };
  ending?: 'proven' | 'settled' | 'time-limit' | 'cancelled';
  proof?: 'bound' | 'enumeration' | 'branch-and-bound' | 'bisection' | 'highs';
  ranOver?: boolean;
  highsFailure?: string;
  parts?: { expression: string; value: number | null }[];
  /** Plain greedy's answer, where it was run beside RandomizedGreedy and is better. */
  greedy?: Figures & { selected: string[]; value: number };
  alternatives?: (Figures & { selected: string[]; value: number; optimal: boolean })[];
  baseline?: Baseline;
  why?: Why[];
  spent?: number;
  groups?: Record<string, number>;
}
