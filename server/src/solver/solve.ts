import { Interrupted, until, workDone } from '../base/work';
import { excluding, including } from '../engine/constraints/fixed-items';
import { TooLarge } from '../engine/constraints/rows';
import { SizeLimit } from '../engine/constraints/size-limit';
import { givenIn } from '../engine/objective';
import { NO_ITEM } from '../engine/set-function';
import { startsFor } from '../theory/guarantee';
import { isRandom, type Method } from '../theory/method';
import { type Answer, answerOf } from './answer';
import { Certificate } from './bounds/certificate';
import { metricBound } from './bounds/metric-bound';
import { streamFor } from './greedy/algorithms';
import { entryAt } from './greedy/ranking';
import { runTrials } from './greedy/trials';
import { Incumbent } from './incumbent';
import { OwnSearch } from './own-search';
import { type Context, type Instance, instanceOf, type Problem } from './problem';
import { bisection } from './proofs/bisection';
import { isSmall, MOST_SETS_BESIDE_HIGHS, tryEverySet } from './proofs/enumeration';
import { facilityModelOf } from './proofs/facility-model';
import { HighsFailure, HighsThread } from './proofs/highs';
import { feasibilityProof, integerProof, usualDepth } from './proofs/integer-proof';
import { hasLinearConstraints, isLinearProblem } from './proofs/linearize';
import type { Prover } from './proofs/prover';
import { FeasibleRegion } from './region';
import { bottleneckOf } from './search/bottleneck-search';
import { LocalSearchState } from './search/moves';
import { descend } from './search/swaps';
import { SearchState } from './search-state';
import { shapeOf } from './shape';

/** Putting the picks in greedy order costs about as much as a greedy run, and is left out where that is long. */
const MOST_WORK_TO_REORDER = 150_000_000;
/** The turns that our search has before HiGHS is started, and those that it surely has for each second of that. */
const HEAD_START = 12;
const TURNS_PER_SECOND = 60;
/** The same, where branch and bound is at work. */
const TREE_HEAD_START = 300;
const MOST_DEPTH_BESIDE_TREE = 40;

/** What showed that nothing is better. */
export type Proof = 'bound' | 'enumeration' | 'branch-and-bound' | 'bisection' | 'highs';

export interface SolveContext extends Context {
  /** The greedy algorithms to start from. By default, all that apply. The first is run to its end, even past the deadline. */
  starts?: Method[];
  /** Sets to beat, such as the answer for a smaller k. Those that are not feasible are passed over. */
  known?: (readonly number[])[];
  /** Of the first start. */
  trials?: number;
  /** Leaves every proof to this one method, where it applies. */
  forces?: 'branch-and-bound' | 'bisection' | 'highs' | 'bound';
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

const isCostly = ({ objective, n }: Instance): boolean => givenIn(objective, n).length > 0;

class Solver {
  readonly completed: Method[] = [];
  upperBound = Number.POSITIVE_INFINITY;
  proof: Proof | undefined;
  greedyWork = 0;
  highsFailure: string | undefined;
  private readonly own: Incumbent;
  /** What HiGHS has found or been given. It is the same on every run, where `own` depends on when the search stops. */
  private shared: Incumbent | undefined;
  private isSharedProven = false;
  private search: OwnSearch | undefined;
  private readonly certificate: Certificate;

  constructor(
    private readonly instance: Instance,
    private readonly context: SolveContext,
  ) {
    this.own = new Incumbent(instance);
    this.certificate = new Certificate(instance);
    for (const set of context.known ?? []) this.own.offer(set);
  }

  get best(): Incumbent {
    const { own, shared } = this;
    return shared && (this.isSharedProven || shared.value >= own.value) ? shared : own;
  }

  start(method: Method, firstTrial = 0, endTrial = 1): void {
    const { instance, certificate } = this;
    const before = workDone();
    for (let trial = firstTrial; trial < endTrial; trial++) {
      const { best } = runTrials(instance, method, this.context.seed ?? 0, [trial, trial + 1], (state) =>
        certificate.observe(state),
      );
      certificate.noteRun(method, best, this.own.offer(best.selected));
    }
    if (firstTrial > 0) return;
    this.greedyWork = workDone() - before;
    this.completed.push(method);
    this.takeStock('bound');
  }

  prove(): void {
    const { instance, own, certificate } = this;
    const { forces, seed = 0 } = this.context;
    if (!forces && this.proof) return;
    // With no set to beat, no set can be passed over, and HiGHS is quicker to tell whether there is any.
    const asksHighs = !own.selected && hasLinearConstraints(instance);
    if (!forces && isSmall(instance.region, asksHighs ? MOST_SETS_BESIDE_HIGHS : undefined)) {
      // With costly values, time may run out long before the last set.
      if (own.selected && isCostly(instance))
        Array.from(descend(new LocalSearchState(instance, streamFor(seed, -1)), own.selected, own));
      tryEverySet(instance, own);
      this.proof = 'enumeration';
      return;
    }
    const [isBottleneck, model] = [
      bottleneckOf(instance),
      forces === 'highs' || forces === 'bound' ? undefined : facilityModelOf(instance),
    ];
    if (isBottleneck) certificate.tighten(instance.objective, metricBound(instance));
    const search = new OwnSearch(instance, own, certificate, seed, model);
    this.search = search;
    this.proof = undefined;
    const searchUntil = (turns: number): void => {
      while (!this.proof && search.turns < turns && (search.tree || !search.isDone)) {
        if (!search.isDone) search.takeTurn();
        if (search.tree?.isSettled) this.proof = 'branch-and-bound';
        this.takeStock(search.tree ? 'branch-and-bound' : 'bound');
      }
    };
    if (!forces || forces === 'bound') searchUntil(forces ? Number.POSITIVE_INFINITY : HEAD_START);
    if (this.proof || forces === 'bound') return;
    if (isBottleneck && hasLinearConstraints(instance))
      this.proveBeside(search, bisection(certificate.upperBound), 'bisection');
    else if (isLinearProblem(instance) && forces !== 'branch-and-bound') {
      const hasRows = model !== undefined && model.rows.length > 0;
      if (search.tree) searchUntil(hasRows ? TREE_HEAD_START / 2 : TREE_HEAD_START);
      // With many picks, small gaps in separate places multiply the branches. HiGHS closes each by cuts.
      const helps =
        !search.tree || hasRows || usualDepth(instance.n, own.selected?.length ?? 1) <= MOST_DEPTH_BESIDE_TREE;
      if (helps && !this.proof) this.proveBeside(search, integerProof, 'highs');
    } else if (!forces && asksHighs && !own.selected) this.proveBeside(search, feasibilityProof, 'highs');
    if (!forces && !this.proof && asksHighs && isSmall(instance.region)) {
      tryEverySet(instance, this.shared ?? own);
      this.isSharedProven = true;
      this.proof = 'enumeration';
    }
    if (!forces || model) searchUntil(Number.POSITIVE_INFINITY);
  }

  /** Also after an interruption. */
  end(): void {
    this.search?.report();
    if (this.shared) this.testClaims();
    if (this.search?.tree?.isSettled) this.proof ??= 'branch-and-bound';
    if (this.shared && this.certificate.proves(this.best.value)) this.proof ??= 'bound';
  }

  /** Runs a prover while the search goes on. A proof counts once it is of the shared set, so that it always repeats. */
  private proveBeside(search: OwnSearch, prover: Prover, name: Proof): void {
    const { instance, own, certificate } = this;
    const [shared, highs] = [new Incumbent(instance), this.context.highs ?? new HighsThread()];
    this.shared = shared;
    const firstTurn = search.turns;
    let lastTurn = Number.POSITIVE_INFINITY;
    const canSearch = (): boolean =>
      !this.context.forces && !search.isDone && !search.tree?.isSettled && !certificate.proves(own.value);
    const catchUp = (effort: number): void => {
      const turn = Math.min(lastTurn, firstTurn + Math.floor(effort * TURNS_PER_SECOND));
      while (search.turns < turn && canSearch()) search.takeTurn();
      const set = search.setAfter(turn);
      if (set && set !== shared.selected) shared.offer(set);
    };
    catchUp(0);
    const steps = prover({
      instance,
      highs,
      best: shared,
      catchUp,
      tighten: (bound) => certificate.claim(bound),
    });
    try {
      for (let next = steps.next(); !this.proof; next = steps.next()) {
        const isClaimed = next.done && next.value;
        if (isClaimed && !shared.selected) certificate.claim(Number.NEGATIVE_INFINITY);
        this.testClaims();
        if (certificate.isClaimRefuted) break;
        if (isClaimed && !(own.value > shared.value + 1e-6 * Math.abs(shared.value))) this.proof = name;
        if (search.tree?.isSettled && shared.value >= own.value) this.proof ??= 'branch-and-bound';
        this.takeStock(name, shared);
        this.isSharedProven = this.proof !== undefined;
        if (next.done || this.proof) break;
        // A search that has run dry goes on from HiGHS's best. From here on, HiGHS is told nothing more of it.
        if (search.isDone) lastTurn = Math.min(lastTurn, search.turns);
        if (search.isDone && shared.selected && shared.value > own.value) {
          own.offer(shared.selected);
          search.turns++;
          search.noteIncumbent();
        }
        if (canSearch()) search.takeTurn();
        else highs.wait();
      }
    } catch (error) {
      if (error instanceof HighsFailure) this.highsFailure = error.message;
      else if (!(error instanceof TooLarge)) throw error;
    } finally {
      if (this.context.highs) highs.abandon();
      else highs.close();
    }
  }

  private testClaims(): void {
    const { certificate } = this;
    certificate.testClaim(this.best.value);
    if (certificate.isClaimRefuted) this.highsFailure = 'it ruled out a set that meets every constraint';
    this.upperBound = certificate.upperBound;
  }

  private takeStock(method: Proof, { value }: Incumbent = this.own): void {
    this.testClaims();
    const { forces = 'bound' } = this.context;
    if (forces === 'bound' && this.certificate.proves(value)) this.proof ??= method;
    const sign = this.instance.sense === 'maximize' ? 1 : -1;
    this.context.onProgress?.(sign * this.best.value, sign * this.upperBound);
  }
}

/** The best set that can be found, with a proven limit on the optimum. */
export function solve(problem: Problem, context: SolveContext = {}): Solution {
  const instance = instanceOf(problem, context);
  const { objective, proven } = instance;
  const { deadline = Number.POSITIVE_INFINITY, isCancelled = () => false, trials = 1 } = context;
  const [first, ...others] = context.starts ?? startsFor(proven(objective), shapeOf(instance, true), proven).methods;
  const solver = new Solver(instance, context);
  if (first && until(isCancelled, () => solver.start(first)) === 'stopped') throw new Interrupted();
  const ranOver = performance.now() > deadline;
  const outcome = until(
    () => isCancelled() || performance.now() > deadline,
    () => {
      if (first && isRandom(first)) solver.start(first, 1, trials);
      for (const method of others) solver.start(method);
      solver.prove();
    },
  );
  solver.end();
  const { best, proof, upperBound, completed, highsFailure } = solver;
  const isQuick = solver.greedyWork < MOST_WORK_TO_REORDER && !isCostly(instance);
  const reorders = completed.length > 0 && isQuick && !bottleneckOf(instance);
  const selected = best.selected && reorders ? inGreedyOrder(instance, best.selected) : best.selected;
  return {
    ...answerOf(problem, { selected, upperBound: () => upperBound, proves: () => proof !== undefined }),
    ending: proof ? 'proven' : outcome === 'finished' ? 'settled' : isCancelled() ? 'cancelled' : 'time-limit',
    proof,
    ranOver,
    highsFailure,
    completed,
  };
}
