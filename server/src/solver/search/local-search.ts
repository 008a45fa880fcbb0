import { NO_ITEM } from '../../engine/set-function';
import type { Incumbent } from '../incumbent';
import type { Instance } from '../problem';
import { LocalSearchState } from './moves';

/** One way to wander from a set. It makes one move each time that it is asked. */
type Strategy = (state: LocalSearchState, moves: number, suggestion: () => readonly number[]) => (move: number) => void;

/** Takes the best move even when it loses, and holds what it moved so that the next cannot undo it. */
const tabu: Strategy = (state) => {
  const { selection, oracle, instance } = state;
  const outsiders = instance.region.candidateCount() - instance.region.freePicks;
  const boldness = 0.03 + 0.3 * state.random();
  return () => {
    const entering = state.bestAddition(false);
    const isFull = entering === NO_ITEM || !selection.fits(entering);
    const leaving = isFull && entering !== NO_ITEM && state.random() < 0.5 ? NO_ITEM : state.cheapestRemoval();
    const leaves = leaving !== NO_ITEM && (isFull || -oracle.loss(leaving) > oracle.gains[entering]);
    if (leaves) state.flip(leaving);
    else if (entering !== NO_ITEM) state.forceIn(entering);
    if (isFull) state.fill();
    const picked = selection.items.length - instance.region.included.length;
    for (const item of state.moved) {
      const longest = boldness * (selection.isOpen(item) ? Math.min(Math.max(outsiders, picked), 40 + picked) : picked);
      state.heldUntil[item] = state.time + 2 + state.below(longest + 1);
    }
  };
};

/** Forces a random item in or out, mends the set as well as it can, and keeps a loss with a chance that cools. */
const annealing: Strategy = (state, moves, suggestion) => {
  const { selection, oracle, instance } = state;
  const candidates = instance.region.candidates();
  const heat = 0.2 * 6 ** state.random();
  let typicalLoss = 0;
  return (move) => {
    const before = oracle.value;
    const draw = state.random();
    const preferred = draw < 0.3 ? selection.items : draw < 0.85 ? suggestion() : candidates;
    const pool = preferred.length > 0 ? preferred : candidates;
    const item = pool[state.below(pool.length)];
    if (selection.isRemovable(item)) state.flip(item);
    else if (state.canAdd(item)) state.forceIn(item);
    state.fill();
    const loss = before - oracle.value;
    // A running median, which a few huge losses cannot drag along.
    if (loss > 0) typicalLoss = typicalLoss === 0 ? loss : typicalLoss * (loss > typicalLoss ? 1.03 : 0.97);
    const temperature = heat * typicalLoss * (1 - move / moves);
    if (!(loss <= -temperature * Math.log(1 - state.random()))) state.takeBack();
  };
};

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
    private readonly suggestions: readonly (readonly number[])[],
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
    // A new oracle now and then keeps rounding from building up.
    if (!this.state || this.state.time > 200_000) this.state = new LocalSearchState(instance, this.random);
    const { state } = this;
    const { selection, oracle } = state;
    state.goTo(this.startOf(Math.floor(episodes / 2) % 4));
    state.fill();
    const length = Math.min(
      200 * 1.3 ** episodes,
      1000 + 5 * instance.region.candidateCount() + 50 * instance.region.freePicks,
    );
    // Tabu search finds early what it will find, while annealing gains from cooling slowly.
    const [strategy, moves] = episodes % 2 === 0 ? [tabu, length / 3] : [annealing, 1.5 * length];
    const makeMove = strategy(state, moves, () => this.suggestion());
    let best = incumbent.value;
    for (let move = 0; move < moves; move++) {
      if (oracle.value > best + oracle.valueError && Number.isFinite(oracle.value) && selection.isFeasible) {
        best = oracle.value;
        this.found = [...selection.items];
      }
      yield;
      state.time++;
      state.moved = [];
      makeMove(move);
    }
  }

  private suggestion(): readonly number[] {
    return this.suggestions[Math.floor(this.random() * this.suggestions.length)] ?? [];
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
