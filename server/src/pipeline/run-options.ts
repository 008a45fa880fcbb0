import { Interrupted, until } from '../base/work';
import type { Conflict } from '../solver/conflict';
import { narrowConflict } from '../solver/conflict';
import type { Instance, Problem } from '../solver/problem';
import type { HighsThread } from '../solver/proofs/highs';
import { type Solution, type SolveContext, solve } from '../solver/solve';
import type { CheckedAssumptions } from './assumptions';
import type { CheckedProblem } from './check';
import type { Found } from './outcome';
import type { Closing, ProblemSummary } from './results';

export const DEFAULT_TIME_LIMIT = 10;

/** Solve's answer to one entry of a problem, which the caller has already. Only the questions about it are then run. */
export interface Answered extends Pick<Solution, 'status' | 'bound' | 'ending' | 'proof' | 'owners'> {
  /** Of the sweep, whose other entries are then left out. */
  value?: number;
  selected: string[];
}

export interface RunOptions {
  mode: 'run' | 'solve';
  /** Seconds for each solve. */
  timeLimit?: number;
  wantsDetails?: boolean;
  /** By default, they come with the details. */
  wantsAssignments?: boolean;
  answered?: Answered;
  /** Asks a solve to end now, with the best that it has. */
  isCancelled?(): boolean;
  onSolveChange?(closing: Closing, deadline: number): void;
  /** Says which value of a sweep, or which question, the work is at. */
  onSubject?(subject: string): void;
}

/** What the problems of one file share. */
export interface FileRun extends RunOptions {
  assumptions: CheckedAssumptions;
  highs: HighsThread;
}

export type Ran = Found & { summary: ProblemSummary };

/** Undefined if a cancel comes before there is an answer. */
export function unlessCancelled<T>({ isCancelled }: RunOptions, work: () => T): T | undefined {
  try {
    return isCancelled?.() ? undefined : work();
  } catch (error) {
    if (error instanceof Interrupted) return undefined;
    throw error;
  }
}

/** For a search that begins now. */
const deadlineOf = ({ timeLimit = DEFAULT_TIME_LIMIT }: RunOptions): number => performance.now() + 1000 * timeLimit;

/** Solves the problem, or one that is made from it, with the whole time limit. */
export function solveInTime(
  { stated }: CheckedProblem,
  problem: Problem,
  options: FileRun,
  context: SolveContext = {},
): Solution {
  const { assumptions, highs, isCancelled } = options;
  const deadline = deadlineOf(options);
  const onProgress = (value: number, bound: number): void =>
    options.onSolveChange?.({ sense: problem.sense, value, bound }, deadline);
  const { proven, assumed } = assumptions;
  return solve(problem, { seed: stated.seed, proven, assumed, highs, deadline, isCancelled, onProgress, ...context });
}

/** For a problem that a search has proven infeasible: as few constraints as can be shown to clash in the time limit. */
export function narrowedConflict(instance: Instance, options: FileRun): Conflict {
  const [clashes, deadline]: [Conflict[], number] = [[], deadlineOf(options)];
  until(
    () => options.isCancelled?.() === true || performance.now() > deadline,
    () => narrowConflict(instance, options.highs, (clash) => clashes.push(clash)),
  );
  return clashes[clashes.length - 1];
}
