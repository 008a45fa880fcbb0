import { until, workDone } from '../base/work';
import { excluding, including } from '../engine/constraints/fixed-items';
import { SizeLimit } from '../engine/constraints/size-limit';
import { NO_ITEM } from '../engine/set-function';
import { startsFor } from '../theory/guarantee';
import type { Method } from '../theory/method';
import { type Answer, answerOf } from './answer';
import { Certificate } from './bounds/certificate';
import { type DualBound, dualBoundsFor } from './bounds/dual-bound';
import { streamFor } from './greedy/algorithms';
import { entryAt } from './greedy/ranking';
import { runTrials } from './greedy/trials';
import { Incumbent } from './incumbent';
import { type Context, type Instance, instanceOf, type Problem } from './problem';
import { isSmall, tryEverySet } from './proofs/enumeration';
import { FeasibleRegion } from './region';
import { BottleneckSearch, bottleneckOf } from './search/bottleneck-search';
import { Search, usualPicks } from './search/local-search';
import { SearchState } from './search-state';
import { shapeOf } from './shape';

/** Search and bounds take turns of this much work. Turns are counted, never timed, so that a solve repeats exactly. */
const TURN = 3_000_000;
/** The search gives up after this many episodes and this much work without a better set. */
const IDLE_EPISODES = 36;
const IDLE_WORK_PER_ITEM = 160_000;
const MOST_IDLE_WORK = 1_500_000_000;
/** Putting the picks in greedy order costs about as much as a greedy run, and is left out where that is long. */
const MOST_WORK_TO_REORDER = 300_000_000;

export interface SolveContext extends Context {
  /** The greedy algorithms to start from. By default, all that apply. */
  starts?: Method[];
  /** Up to this many sets are all tried. By default, a million. */
  mostSetsToTry?: number;
  /** By `performance.now()`. */
  deadline?: number;
  /** Asks for the best so far. */
  isCancelled?(): boolean;
  onProgress?(value: number, bound: number): void;
}

export interface Solution extends Answer {
  ending: 'proven' | 'settled' | 'time-limit' | 'cancelled';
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

class Solver {
  readonly incumbent: Incumbent;
  readonly completed: Method[] = [];
  upperBound = Number.POSITIVE_INFINITY;
  /** Nothing is better than the incumbent, or nothing is feasible where there is none. */
  isProven = false;
  greedyWork = 0;
  search: Search | BottleneckSearch | undefined;
  /** Where a greedy run has got to, in case it is cut short. */
  partial: readonly number[] = [];
  private readonly certificate: Certificate;

  constructor(
    private readonly instance: Instance,
    private readonly seed: number,
    private readonly onProgress: (value: number, upperBound: number) => void,
  ) {
    this.incumbent = new Incumbent(instance);
    this.certificate = new Certificate(instance);
  }

  run(starts: Method[], mostSetsToTry?: number): void {
    for (const method of starts) this.start(method);
    if (this.isProven) return;
    if (isSmall(this.instance.region, mostSetsToTry)) {
      tryEverySet(this.instance, this.incumbent);
      this.isProven = true;
    } else {
      this.improve();
    }
  }

  private start(method: Method): void {
    const before = workDone();
    const { best } = runTrials(this.instance, method, this.seed, 1, (state) => {
      this.partial = state.selection.items;
      this.certificate.observe(state);
    });
    this.greedyWork = workDone() - before;
    this.partial = [];
    this.certificate.noteRun(method, best, this.incumbent.offer(best.selected));
    this.completed.push(method);
    this.takeStock();
  }

  private takeStock(): void {
    this.upperBound = this.certificate.upperBound;
    this.isProven = this.certificate.proves(this.incumbent.value);
    this.onProgress(this.incumbent.value, this.upperBound);
  }

  private improve(): void {
    const { instance, incumbent } = this;
    const best = (): readonly number[] => incumbent.selected ?? instance.region.included;
    // Their steps are measured against a feasible set's value.
    const dualsNow = (): DualBound[] => (incumbent.selected ? dualBoundsFor(instance, this.certificate, best()) : []);
    let duals = dualsNow();
    const [random, bottleneck] = [streamFor(this.seed, -1), bottleneckOf(instance)];
    const search = bottleneck
      ? new BottleneckSearch(instance, incumbent, random, bottleneck)
      : new Search(instance, incumbent, random, () => duals.at(-1)?.suggestions ?? []);
    this.search = search;
    let reached = duals.map((dual) => dual.valueOn(best()));
    let lastBetter = { value: incumbent.value, episodes: 0, work: 0 };
    let [searchWork, boundWork] = [0, 0];
    const isIdle = (): boolean =>
      search.episodes - lastBetter.episodes > IDLE_EPISODES &&
      searchWork - lastBetter.work >
        Math.min(MOST_IDLE_WORK, IDLE_WORK_PER_ITEM * instance.n * Math.sqrt(usualPicks(instance, incumbent)));
    const isSettled = (): boolean => duals.every((dual) => dual.isSettled);

    while (!this.isProven && !(isIdle() && isSettled())) {
      const began = workDone();
      if (!isSettled() && (boundWork <= searchWork || isIdle())) {
        for (let steps = 0; steps < 50 && workDone() < began + TURN; steps++) {
          for (const [at, dual] of duals.entries()) if (!dual.isSettled) dual.step(reached[at]);
        }
        boundWork += workDone() - began;
      } else {
        for (let moves = 0; moves < 5000 && workDone() < began + TURN; moves++) search.move();
        search.report();
        searchWork += workDone() - began;
      }
      if (incumbent.value > lastBetter.value) {
        if (lastBetter.value === Number.NEGATIVE_INFINITY) duals = dualsNow();
        lastBetter = { value: incumbent.value, episodes: search.episodes, work: searchWork };
        reached = duals.map((dual) => dual.valueOn(best()));
      }
      this.takeStock();
    }
  }
}

/** The best set that can be found, with a proven limit on the optimum. */
export function solve(problem: Problem, context: SolveContext = {}): Solution {
  const instance = instanceOf(problem, context);
  const { seed = 0, deadline = Number.POSITIVE_INFINITY, isCancelled = () => false } = context;
  const starts =
    context.starts ?? startsFor(instance.proven(instance.objective), shapeOf(instance, true), instance.proven).methods;
  const sign = problem.sense === 'maximize' ? 1 : -1;
  const solver = new Solver(instance, seed, (value, bound) => context.onProgress?.(sign * value, sign * bound));
  const outcome = until(
    () => isCancelled() || performance.now() > deadline,
    () => solver.run(starts, context.mostSetsToTry),
  );
  const { incumbent, isProven, upperBound, completed } = solver;
  if (solver.partial.length > 0) incumbent.offer(solver.partial);
  solver.search?.report();
  const reorders = completed.length > 0 && solver.greedyWork < MOST_WORK_TO_REORDER && !bottleneckOf(instance);
  const selected = incumbent.selected && reorders ? inGreedyOrder(instance, incumbent.selected) : incumbent.selected;
  return {
    ...answerOf(problem, { selected, upperBound: () => upperBound, proves: () => isProven }),
    ending: isProven ? 'proven' : outcome === 'finished' ? 'settled' : isCancelled() ? 'cancelled' : 'time-limit',
    completed,
  };
}
