import { workDone } from '../base/work';
import type { AssignedSet, Owners } from '../engine/transport/allocation';
import type { Certificate } from './bounds/certificate';
import { type DualBound, dualBoundsFor } from './bounds/dual-bound';
import { streamFor } from './greedy/algorithms';
import type { Incumbent } from './incumbent';
import type { Instance } from './problem';
import { BranchAndBound } from './proofs/branch-and-bound';
import type { FacilityModel } from './proofs/facility-model';
import { transportCostsOf } from './proofs/facility-model';
import { BottleneckSearch, bottleneckOf } from './search/bottleneck-search';
import { Search, usualPicks } from './search/local-search';
import { MedianSearch, mediansOf } from './search/median-search';
import { LocalSearchState } from './search/moves';
import { descend } from './search/swaps';
import { TransportSearch } from './search/transport-search';

/** Search and bounds take turns of this much work. Turns are counted, never timed, so that a solve repeats exactly. */
const TURN = 3_000_000;
/** The search gives up after this many episodes and this much work without a better set. */
const IDLE_EPISODES = 36;
const IDLE_WORK_PER_ITEM = 160_000;
const MOST_IDLE_WORK = 1_500_000_000;
/** Once branching has begun, the best set is mostly known, and the search gets this much work for each unit of that. */
const SEARCH_WHILE_BRANCHING = 0.5;

/** The bounds begin by reading every pair, and a good set of medians should not wait for that. */
const HEAD_START_PER_PAIR = 6;

/** What Solve does on its own thread: a local search, in turns with the dual bounds or with branch and bound. */
export class OwnSearch {
  turns = 0;
  tree: BranchAndBound | undefined;
  private readonly search: Search | BottleneckSearch | MedianSearch;
  private duals: DualBound[] = [];
  private reached: number[] = [];
  private lastBetter = { value: Number.NEGATIVE_INFINITY, episodes: 0, work: 0 };
  private searchWork = 0;
  private searchTurns = 0;
  private readonly mending: Generator<void>;
  /** Then the mending is a search of its own, and by far the better one. */
  private readonly hasFlows: boolean;
  /** Swaps from the first set. Branch and bound waits for them, since it aims its steps at the best value. */
  private descent: Generator<void> | undefined;
  /** Weighted by how much of the search's work it is worth. */
  private boundWork = 0;
  private readonly history: (AssignedSet & { turn: number })[] = [];

  constructor(
    private readonly instance: Instance,
    private readonly incumbent: Incumbent,
    private readonly certificate: Certificate,
    seed: number,
    readonly model: FacilityModel | undefined,
  ) {
    const [random, bottleneck] = [streamFor(seed, -1), bottleneckOf(instance)];
    const suggestions = (): number[][] => (this.tree ?? this.duals.at(-1))?.suggestions ?? [];
    const medians = mediansOf(instance);
    this.search = bottleneck
      ? new BottleneckSearch(instance, incumbent, random, bottleneck)
      : medians
        ? new MedianSearch(instance, incumbent, random, medians, suggestions)
        : new Search(instance, incumbent, random, suggestions);

    if (medians) this.boundWork = HEAD_START_PER_PAIR * medians.matrix.rows * medians.matrix.columns;
    const costs = transportCostsOf(instance);
    this.hasFlows = costs !== undefined;
    this.mending = costs
      ? new TransportSearch(instance, costs, incumbent, random).episodes(suggestions)
      : this.mendSuggestions(random);
    if (model && incumbent.selected && !costs && !medians)
      this.descent = descend(new LocalSearchState(instance, random), incumbent.selected, incumbent);
    this.noteIncumbent();
  }

  /** The relaxation's sets are a few swaps from good ones. */
  private *mendSuggestions(random: () => number): Generator<void> {
    const state = new LocalSearchState(this.instance, random);
    const { suggestions } = this.tree as BranchAndBound;
    for (;;) {
      yield* descend(state, suggestions[state.below(suggestions.length)], this.incumbent);
      yield;
    }
  }

  /** Nothing has moved for a good while. */
  get isDone(): boolean {
    return this.isIdle && this.isSettled;
  }

  get isProven(): boolean {
    return this.tree?.isSettled === true && this.incumbent.openSets.length === 0;
  }

  private get isIdle(): boolean {
    const { instance, lastBetter } = this;
    const patience = IDLE_WORK_PER_ITEM * instance.n * Math.sqrt(usualPicks(instance, this.incumbent));
    return (
      this.search.episodes - lastBetter.episodes > IDLE_EPISODES &&
      this.searchWork - lastBetter.work > Math.min(MOST_IDLE_WORK, patience)
    );
  }

  private get isSettled(): boolean {
    return this.tree?.isSettled ?? this.duals.every((dual) => dual.isSettled);
  }

  /** The best set as it was after so many turns. */
  bestAfter(turns: number): AssignedSet | undefined {
    return this.history.findLast(({ turn }) => turn <= turns);
  }

  takeTurn(): void {
    const { tree, duals, search } = this;
    const began = workDone();
    const hasTime = (): boolean => workDone() < began + TURN;
    if (this.descent) {
      while (this.descent && hasTime()) if (this.descent.next().done) this.descent = undefined;
    } else if (search instanceof MedianSearch && search.episodes === 0) {
      // Its first descent, for which the bounds wait too.
      while (hasTime()) search.move();
      search.report(true);
    } else if (this.isSettled || (this.boundWork >= this.searchWork + Number(!this.hasFlows) && !this.isIdle)) {
      const mends = this.hasFlows
        ? ++this.searchTurns % (this.model ? 20 : 2) !== 0
        : tree && search instanceof Search && tree.suggestions.length > 0 && ++this.searchTurns % 3 !== 0;
      for (let moves = 0; moves < 5000 && hasTime(); moves++) mends ? this.mending.next() : search.move();
      search.report(true);
      this.searchWork += workDone() - began;
    } else if (tree) {
      while (!tree.isSettled && hasTime()) tree.step();
      this.certificate.tighten(this.instance.objective, tree.upperBound);
      const isSetKnown = tree.nodes > 0 || search instanceof MedianSearch;
      // Its first step reads every pair, for which a search of medians has had its head start.
      const work = Math.min(workDone() - began, search instanceof MedianSearch ? 2 * TURN : Number.POSITIVE_INFINITY);
      this.boundWork += work * (isSetKnown ? SEARCH_WHILE_BRANCHING : 1);
    } else {
      for (let steps = 0; steps < 50 && hasTime(); steps++)
        for (const [at, dual] of duals.entries()) if (!dual.isSettled) dual.step(this.reached[at]);
      this.boundWork += workDone() - began;
    }
    this.turns++;
    this.noteIncumbent();
  }

  /** Offers the incumbent what an interrupted turn has found. */
  report(): void {
    this.search.report();
  }

  resumeFrom(set: readonly number[], owners?: Owners): void {
    this.incumbent.offer(set, owners);
    this.turns++;
    this.noteIncumbent();
  }

  private noteIncumbent(): void {
    const { instance, incumbent, model } = this;
    const { selected, value } = incumbent;
    if (!selected || value <= this.lastBetter.value) return;
    // The bounds measure their steps against a feasible set's value, so they wait for one.
    if (this.history.length === 0 && model) this.tree = new BranchAndBound(instance, model, incumbent);
    else if (this.history.length === 0) this.duals = dualBoundsFor(instance, this.certificate, selected);
    this.history.push({ turn: this.turns, selected, owners: incumbent.owners });
    this.lastBetter = { value, episodes: this.search.episodes, work: this.searchWork };
    this.reached = this.duals.map((dual) => dual.valueOn(selected));
  }
}
