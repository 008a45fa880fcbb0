import { until, workSpent } from '../../base/work';
import { Certificate } from '../bounds/certificate';
import { tunersFor } from '../bounds/tuner';
import { Constraints } from '../constraints';
import { NO_ITEM } from '../set-function';
import { Position, type Task } from '../task';
import { isSmall, tryEverySet } from './exact';
import { streamFor } from './greedy';
import { Incumbent } from './incumbent';
import { type Method, runTrials } from './method';
import { entryAt } from './ranking';
import { Search } from './search';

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
function inGreedyOrder(task: Task, set: readonly number[]): readonly number[] {
  const members = new Set(set);
  const exclude = Array.from({ length: task.universe.count }, (_, item) => item).filter((item) => !members.has(item));
  const position = new Position({ ...task, constraints: new Constraints({ ...task.constraints.conditions, exclude }) });
  for (let item = entryAt(position, 0); item !== NO_ITEM; item = entryAt(position, 0)) position.add(item);
  return [...new Set([...position.selection.items, ...set])];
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
    private readonly task: Task,
    private readonly control: SolveControl,
  ) {
    this.incumbent = new Incumbent(task);
    this.certificate = new Certificate(task);
  }

  run(starts: Method[]): void {
    for (const method of starts) this.start(method);
    if (this.optimal) return;
    if (isSmall(this.task.constraints)) {
      tryEverySet(this.task, this.incumbent);
      this.optimal = true;
    } else {
      this.improve();
    }
  }

  private start(method: Method): void {
    const before = workSpent();
    const { best } = runTrials(this.task, method, this.control.seed, 1, (position) => {
      this.partial = position.selection.items;
      this.certificate.observe(position);
    });
    this.greedyWork = workSpent() - before;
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
    const { task, incumbent } = this;
    const tuners = tunersFor(task, this.certificate, incumbent.selected);
    const search = new Search(task, incumbent, streamFor(this.control.seed, -1), tuners.at(-1)?.suggestions ?? []);
    this.search = search;
    let reached = tuners.map((tuner) => tuner.valueOn(incumbent.selected));
    let lastBetter = { value: incumbent.value, episodes: 0, work: 0 };
    let [searchWork, boundWork] = [0, 0];
    const isIdle = (): boolean =>
      search.episodes - lastBetter.episodes > IDLE_EPISODES &&
      searchWork - lastBetter.work >
        Math.min(MOST_IDLE_WORK, IDLE_WORK_PER_ITEM * task.universe.count * Math.sqrt(task.constraints.room));
    const isSettled = (): boolean => tuners.every((tuner) => tuner.isSettled);

    while (!this.optimal && !(isIdle() && isSettled())) {
      const began = workSpent();
      if (!isSettled() && (boundWork <= searchWork || isIdle())) {
        for (let steps = 0; steps < 50 && workSpent() < began + TURN; steps++) {
          for (const [at, tuner] of tuners.entries()) if (!tuner.isSettled) tuner.step(reached[at]);
        }
        boundWork += workSpent() - began;
      } else {
        for (let moves = 0; moves < 5000 && workSpent() < began + TURN; moves++) search.move();
        search.report();
        searchWork += workSpent() - began;
      }
      if (incumbent.value > lastBetter.value) {
        lastBetter = { value: incumbent.value, episodes: search.episodes, work: searchWork };
        reached = tuners.map((tuner) => tuner.valueOn(incumbent.selected));
      }
      this.takeStock();
    }
  }
}

/** The best set that can be found from these starts, with a proven limit on the optimum. */
export function solve(task: Task, starts: Method[], control: SolveControl): Solution {
  const solver = new Solver(task, control);
  const outcome = until(control.shouldStop, () => solver.run(starts));
  const { incumbent, optimal, completed } = solver;
  if (solver.partial.length > 0) incumbent.offer(solver.partial);
  solver.search?.report();
  const reorders = completed.length > 0 && solver.greedyWork < MOST_WORK_TO_REORDER;
  return {
    selected: reorders ? inGreedyOrder(task, incumbent.selected) : incumbent.selected,
    upperBound: solver.upperBound,
    optimal,
    ending: optimal ? 'proven' : outcome === 'stopped' ? 'stopped' : 'settled',
    completed,
  };
}
