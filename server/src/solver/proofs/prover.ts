import type { Incumbent } from '../incumbent';
import type { Instance } from '../problem';
import type { HighsThread } from './highs';

/**
 * What a proof by HiGHS works with. It runs beside our search, and must not depend on which of the two is ahead: so it
 * sees that search only as it was after so much counted work, and keeps its own best set.
 */
export interface ProofContext {
  instance: Instance;
  highs: HighsThread;
  best: Incumbent;
  /** Offers `best` what the search had when HiGHS had made this effort. */
  catchUp(effort: number): void;
  /** HiGHS says that no feasible set is worth more. */
  tighten(bound: number): void;
}

/** Yields whenever it waits for HiGHS. Returns whether `best` is optimal or, where it is empty, nothing is feasible. */
export type Prover = (context: ProofContext) => Generator<void, boolean>;
