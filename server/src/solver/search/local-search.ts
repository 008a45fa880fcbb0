import { guideOf } from '../../engine/guide';
import type { Incumbent } from '../incumbent';
import type { Instance } from '../problem';
import { LocalSearchState } from './moves';
import { annealing, tabu } from './strategies';

/** The free picks of a good set. Under lower limits, that may be far fewer than would fit. */
export const usualPicks = ({ region }: Instance, { selected }: Incumbent): number =>
  region.isHereditary || !selected ? region.freePicks : Math.min(region.freePicks, selected.length + 1);

/** Add, drop and swap search in episodes, which take turns in their strategy and in where they start. */
export class Search {
  episodes = 0;
  private state: LocalSearchState | undefined;
  private episode: Generator<void> | undefined;
  /** The best set seen since the incumbent was last told. */
  private found: number[] | undefined;

  constructor(
    private readonly instance: Instance,
    private readonly incumbent: Incumbent,
    private readonly random: () => number,
    /** Sets that the bounds point to. The list fills as they are tuned. */
    private readonly suggestions: () => readonly (readonly number[])[],
  ) {}

  move(): void {
    this.episode ??= this.runEpisode();
    if (!this.episode.next().done) return;
    this.episode = undefined;
    this.episodes++;
    this.report();
  }

  report(): void {
    if (this.found) this.incumbent.offer(this.found);
    this.found = undefined;
  }

  private *runEpisode(): Generator<void> {
    const { instance, incumbent, episodes } = this;

    // A guide's best sets need not be the objective's, so every third episode goes without.
    const guide = episodes % 3 === 2 ? undefined : guideOf(instance.objective, instance.n, incumbent.selected ?? []);
    // A new oracle now and then keeps rounding from building up.
    if (!this.state || this.state.time > 200_000 || this.state.objective !== (guide ?? instance.objective))
      this.state = new LocalSearchState(instance, this.random, [], guide);
    const { state } = this;
    const { selection, plain: oracle } = state;
    state.goTo(this.startOf(Math.floor(episodes / 2) % 4));
    state.fill();
    const length = Math.min(
      200 * 1.3 ** episodes,
      1000 + 5 * instance.region.candidateCount() + 50 * usualPicks(instance, incumbent),
    );
    // Tabu search finds early what it will find, while annealing gains from cooling slowly.
    const [strategy, moves] = episodes % 2 === 0 ? [tabu, length / 3] : [annealing, 1.5 * length];
    const makeMove = strategy(state, moves, () => this.suggestion());
    let best = incumbent.value;
    for (let move = 0; move < moves; move++) {
      if (oracle.value > best + oracle.valueError && Number.isFinite(oracle.value) && state.isFeasible) {
        best = oracle.value;
        this.found = [...selection.items];
      }
      yield;
      state.beginMove();
      makeMove(move);
    }
  }

  private suggestion(): readonly number[] {
    const suggestions = this.suggestions();
    return suggestions[Math.floor(this.random() * suggestions.length)] ?? [];
  }

  /** The incumbent; a set that the bounds point to; or the incumbent with some or all of it drawn anew. */
  private startOf(kind: number): readonly number[] {
    const { selected = this.instance.region.included } = this.incumbent;
    if (kind === 0) return selected;
    if (kind === 2 && this.suggestion().length > 0) return this.suggestion();
    const candidates = this.instance.region.candidates();
    const share = 0.2 + 1.3 * this.random();
    return selected.map((item) =>
      this.random() < share ? candidates[Math.floor(this.random() * candidates.length)] : item,
    );
  }
}
