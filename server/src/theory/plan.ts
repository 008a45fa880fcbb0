import type { Formula, Obstacle } from './facts';
import type { Method } from './method';
import type { RatioTable } from './ratio';
import type { Schedule } from './theorems';

/** A kind of problem that has an algorithm or a theorem of its own. */
export type Aim =
  /** A multiple of `min_distance`, or of `max_distance` between the items or to other targets, is the objective. */
  | { kind: 'spread' | 'center' | 'supplier'; atom: Formula; isAsStated: boolean }
  | { kind: 'median' }
  /** The least cost under lower limits alone. Those that are not sums need to be monotone and submodular. */
  | { kind: 'cover'; functions: Formula[]; failedPremise?: string; largestGain(): number };

/** A problem, restated on the items that `include` and `exclude` leave. */
export interface ProblemShape {
  sense: 'maximize' | 'minimize';
  n: number;
  k: number;
  isRandomized: boolean;
  /** A `maximize` with no function of distances, under k, fixed items, one budget and one quota at most. */
  isInPaper: boolean;
  aim?: Aim;
  /** Targets go whole to picks with capacities, so that even one set's value is hard to find. */
  assignsWhole: boolean;
  /** How many items `include` fixes. */
  included: number;
  hasExcluded: boolean;
  /** No item can join the included ones. */
  isDecided: boolean;
  /** The number of groupings with upper limits. */
  quotas: number;
  hasBudget: boolean;
  hasSizeFloor: boolean;
  /** Beyond the number of picks, fixed items, quotas and one budget. */
  hasOtherConstraints: boolean;
  /** Under a budget: k allows fewer items than the money does. */
  canKBind: boolean;
}

/** A figure that is true of `method`, at this k and n. Under `minimize`, it is of the optimum divided by the value. */
export interface Guarantee {
  method: Method;
  theorem: string;
  ratio: number;
  /** The formula, with this problem's numbers. */
  derivation: string;
  schedule?: Schedule;
  /** The ratio that the schedule is from, at the first few sizes that it reads. */
  table?(): RatioTable;
  /** Theorem 3.2's figure as k grows. */
  limit?: number;
}

export interface Plan {
  /** What "Run greedy" runs. */
  method: Method;
  /** All that hold for the method, the best first. */
  guarantees: Guarantee[];
  /** Why there are none. */
  obstacle?: Obstacle;
  /** Proposition 3.3, for runs that are sure to pick so many items. */
  conditional: { picks: number; ratio: number }[];
}

export const isSizeOnly = ({ hasBudget, quotas, hasOtherConstraints }: ProblemShape): boolean =>
  !hasBudget && quotas === 0 && !hasOtherConstraints;
