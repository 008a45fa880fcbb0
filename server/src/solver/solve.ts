import { Interrupted, until } from '../base/work';
import { excluding, including } from '../engine/constraints/fixed-items';
import { SizeLimit } from '../engine/constraints/size-limit';
import { NO_ITEM } from '../engine/set-function';
import type { AssignedSet } from '../engine/transport/allocation';
import { startsFor } from '../theory/guarantee';
import { isRandom, type Method } from '../theory/method';
import { type Answer, answerOf } from './answer';
import { entryAt } from './greedy/ranking';
import { type Context, type Instance, instanceOf, isCostly, type Problem, wholeTransportOf } from './problem';
import { assignmentProof } from './proofs/assignment-proof';
import { bestSubset } from './proofs/best-subset';
import { bisection, centerBisection } from './proofs/bisection';
import { enumeration } from './proofs/enumeration';
import { HighsThread } from './proofs/highs';
import { feasibilityProof, integerProof, treeHeadStart } from './proofs/integer-proof';
import { quotientProof } from './proofs/quotient-proof';
import { searchProof } from './proofs/search-proof';
import { FeasibleRegion } from './region';
import { bottleneckOf } from './search/bottleneck-search';
import { SearchState } from './search-state';
import { type Proof, type ProofMethod, Session } from './session';
import { shapeOf } from './shape';

/** Putting the picks in greedy order costs about as much as a greedy run, and is left out where that is long. */
const MOST_WORK_TO_REORDER = 150_000_000;
/** The turns that our search has before HiGHS is started. */
const HEAD_START = 12;

/** The bound that greedy's steps gave may already meet its value. */
const boundSoFar: ProofMethod = {
  accepts: () => true,
  prove: ({ own }) => [{ by: 'bound', about: own, isOptimal: false }],
};

/** Each that accepts the problem has its turn, until one proves it. Enumeration has a second, for what it left to HiGHS. */
const METHODS: ProofMethod[] = [
  boundSoFar,
  enumeration,
  centerBisection,
  searchProof({ turns: HEAD_START }),
  bisection,
  bestSubset,
  treeHeadStart,
  assignmentProof(),
  integerProof,
  quotientProof,
  feasibilityProof,
  enumeration,
  searchProof(),
  assignmentProof({ takesMany: true }),
];

export interface SolveContext extends Context {
  /** The greedy algorithms to start from. By default, all that apply. The first is run to its end, even past the deadline. */
  starts?: Method[];
  /** Sets to beat, such as the answer for a smaller k. Those that are not feasible are passed over. */
  known?: AssignedSet[];
  /** A good set for a problem much like this one. It is mended to meet the constraints, and is then a start. */
  near?: readonly number[];
  /** Of the first start. */
  trials?: number;
  /** The methods of proof, in the order of their turns. By default, all. */
  methods?: ProofMethod[];
  /** Lets several solves share one thread. Its owner closes it. */
  highs?: HighsThread;
  /** By `performance.now()`. */
  deadline?: number;
  /** Asks for the best so far. Before the first start has ended, there is none, and `Interrupted` is thrown. */
  isCancelled?(): boolean;
  onProgress?(value: number, bound: number): void;
}

export interface Solution extends Answer {
  ending: 'proven' | 'settled' | 'time-limit' | 'cancelled';
  proof?: Proof;
  /** The first start alone took until after the deadline. */
  ranOver: boolean;
  /** Why HiGHS stopped before its end. */
  highsFailure?: string;
  /** The starts that ran to their end, whose guarantees the solution keeps. */
  completed: Method[];
}

/** The set in the order in which greedy would take it, so that its gains show where more picks stop paying. */
function inGreedyOrder(instance: Instance, set: readonly number[]): readonly number[] {
  const { n, region } = instance;
  const members = new Set(set);
  const others = Array.from({ length: n }, (_, item) => item).filter((item) => !members.has(item));
  const within = new FeasibleRegion(n, [including(region.included), excluding(others), new SizeLimit(region.k)]);
  const state = new SearchState({ ...instance, region: within });
  for (let item = entryAt(state, 0); item !== NO_ITEM; item = entryAt(state, 0)) state.add(item);
  return [...new Set([...state.selection.items, ...set])];
}

function prove(session: Session, methods: ProofMethod[]): void {
  for (const method of methods)
    if (method.accepts(session)) for (const claim of method.prove(session)) if (session.admit(claim)) return;
}

/** What an interrupted turn has found may be a better set, or complete a proof. */
function windUp(session: Session): void {
  const { search } = session;
  search?.report();
  const isOptimal = search?.isProven === true;
  session.admit({ by: isOptimal ? 'branch-and-bound' : 'bound', about: session.best, isOptimal });
}

/** The best set that can be found, with a proven limit on the optimum. */
export function solve(problem: Problem, context: SolveContext = {}): Solution {
  const instance = instanceOf(problem, context);
  const { objective, proven } = instance;
  const { deadline = Number.POSITIVE_INFINITY, isCancelled = () => false, trials = 1, seed = 0 } = context;
  const [first, ...others] = context.starts ?? startsFor(proven(objective), shapeOf(instance, true), proven).methods;
  const session = new Session(instance, seed, context.highs ?? new HighsThread(), context.onProgress);
  for (const { selected, owners } of context.known ?? []) session.own.offer(selected, owners);
  if (first && until(isCancelled, () => session.start(first)) === 'stopped') throw new Interrupted();
  const ranOver = performance.now() > deadline;
  const outcome = until(
    () => isCancelled() || performance.now() > deadline,
    () => {
      if (context.near) session.startNear(context.near);
      if (first && isRandom(first)) session.start(first, 1, trials);
      for (const method of others) session.start(method);
      prove(session, context.methods ?? METHODS);
    },
  );
  if (!context.highs) session.highs.close();
  windUp(session);
  const { best, upperBound, completed, highsFailure } = session;
  const proof = session.admitted?.by;
  const isQuick = session.greedyWork < MOST_WORK_TO_REORDER && !isCostly(instance) && !wholeTransportOf(instance);
  const reorders = completed.length > 0 && isQuick && !bottleneckOf(instance);
  const selected = best.selected && reorders ? inGreedyOrder(instance, best.selected) : best.selected;
  return {
    ...answerOf(problem, {
      selected,
      owners: best.owners,
      upperBound: () => upperBound,
      proves: () => proof !== undefined,
    }),
    ending: proof ? 'proven' : outcome === 'finished' ? 'settled' : isCancelled() ? 'cancelled' : 'time-limit',
    proof,
    ranOver,
    highsFailure,
    completed,
  };
}
