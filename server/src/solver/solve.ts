import { until, workDone } from '../base/work';
import { Constraints } from '../engine/constraints';
import { NO_ITEM } from '../engine/set-function';
import type { Method } from '../theory/method';
import { Certificate } from './bounds/certificate';
import { dualBoundsFor } from './bounds/dual-bound';
import { streamFor } from './greedy/algorithms';
import { entryAt } from './greedy/ranking';
import { runTrials } from './greedy/trials';
import { Incumbent } from './incumbent';
import { type Instance, SearchState } from './instance';
import { isSmall, tryEverySet } from './proofs/enumeration';
import { Search } from './search/local-search';

/** Search and bounds take turns of this much work. Turns are counted, never timed, so that a solve repeats exactly. */
const TURN = 3_000_000;
/** The search gives up after this many episodes and this much work without a better set. */
const IDLE_EPISODES = 36;
const IDLE_WORK_PER_ITEM = 160_000;
const MOST_IDLE_WORK = 1_500_000_000;
/** Putting the picks in greedy order costs about as much as a greedy run, and is left out where that is long. */
const MOST_WORK_TO_REORDER = 300_000_000;

export interface Solution {
  selected: readonly number[];
  upperBound: number;
  optimal: boolean;
  ending: 'proven' | 'settled' | 'stopped';
  /** The starts that ran to their end, whose guarantees the solution keeps. */
  completed: Method[];
}

export interface SolveControl {
  seed: number;
  shouldStop(): boolean;
  onChange(value: number, upperBound: number): void;
}

/** The set in the order in which greedy would take it, so that its gains show where more picks stop paying. */
function inGreedyOrder(instance: Instance, set: readonly number[]): readonly number[] {
  const members = new Set(set);
  const exclude = Array.from({ length: instance.n }, (_, item) => item).filter((item) => !members.has(item));
  const state = new SearchState({
    ...instance,
    constraints: new Constraints({ ...instance.constraints.conditions, exclude }),
  });
  for (let item = entryAt(state, 0); item !== NO_ITEM; item = entryAt(state, 0)) state.add(item);
  return [...new Set([...state.selection.items, ...set])];
}

class Solver {
  readonly incumbent: Incumbent;
  readonly completed: Method[] = [];
  upperBound = Number.POSITIVE_INFINITY;
  optimal = false;
  greedyWork = 0;
  search: Search | undefined;
  /** Where a greedy run has got to, in case it is cut short. */
  partial: readonly number[] = [];
  private readonly certificate: Certificate;

  constructor(
    private readonly instance: Instance,
    private readonly control: SolveControl,
  ) {
    this.incumbent = new Incumbent(instance);
    this.certificate = new Certificate(instance);
  }

  run(starts: Method[]): void {
    for (const method of starts) this.start(method);
    if (this.optimal) return;
    if (isSmall(this.instance.constraints)) {
      tryEverySet(this.instance, this.incumbent);
      this.optimal = true;
    } else {
      this.improve();
    }
  }

  private start(method: Method): void {
    const before = workDone();
    const { best } = runTrials(this.instance, method, this.control.seed, 1, (state) => {
      this.partial = state.selection.items;
      this.certificate.observe(state);
    });
    this.greedyWork = workDone() - before;
    this.partial = [];
    this.incumbent.offer(best.selected);
    this.completed.push(method);
    this.takeStock();
  }

  private takeStock(): void {
    this.upperBound = this.certificate.upperBound;
    this.optimal = this.certificate.proves(this.incumbent.value);
    this.control.onChange(this.incumbent.value, this.upperBound);
  }

  private improve(): void {
    const { instance, incumbent } = this;
    const duals = dualBoundsFor(instance, this.certificate, incumbent.selected);
    const search = new Search(instance, incumbent, streamFor(this.control.seed, -1), duals.at(-1)?.suggestions ?? []);
    this.search = search;
    let reached = duals.map((dual) => dual.valueOn(incumbent.selected));
    let lastBetter = { value: incumbent.value, episodes: 0, work: 0 };
    let [searchWork, boundWork] = [0, 0];
    const isIdle = (): boolean =>
      search.episodes - lastBetter.episodes > IDLE_EPISODES &&
      searchWork - lastBetter.work >
        Math.min(MOST_IDLE_WORK, IDLE_WORK_PER_ITEM * instance.n * Math.sqrt(instance.constraints.room));
    const isSettled = (): boolean => duals.every((dual) => dual.isSettled);

    while (!this.optimal && !(isIdle() && isSettled())) {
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
        lastBetter = { value: incumbent.value, episodes: search.episodes, work: searchWork };
        reached = duals.map((dual) => dual.valueOn(incumbent.selected));
      }
      this.takeStock();
    }
  }
}

/** The best set that can be found from these starts, with a proven limit on the optimum. */
export function solve(instance: Instance, starts: Method[], control: SolveControl): Solution {
  const solver = new Solver(instance, control);
  const outcome = until(control.shouldStop, () => solver.run(starts));
  const { incumbent, optimal, completed } = solver;
  if (solver.partial.length > 0) incumbent.offer(solver.partial);
  solver.search?.report();
  const reorders = completed.length > 0 && solver.greedyWork < MOST_WORK_TO_REORDER;
  return {
    selected: reorders ? inGreedyOrder(instance, incumbent.selected) : incumbent.selected,
    upperBound: solver.upperBound,
    optimal,
    ending: optimal ? 'proven' : outcome === 'stopped' ? 'stopped' : 'settled',
    completed,
  };
}
