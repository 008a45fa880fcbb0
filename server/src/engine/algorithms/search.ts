import { NO_ITEM } from '../set-function';
import type { Task } from '../task';
import type { Incumbent } from './incumbent';
import { Mover } from './moves';

/** One way to wander from a set. It makes one move each time that it is asked. */
type Strategy = (mover: Mover, moves: number, suggestion: () => readonly number[]) => (move: number) => void;

/** Takes the best move even when it loses, and holds what it moved so that the next cannot undo it. */
const tabu: Strategy = (mover) => {
  const { selection, oracle, task } = mover;
  const outsiders = task.constraints.candidateCount() - task.constraints.room;
  const boldness = 0.03 + 0.3 * mover.random();
  return () => {
    const entering = mover.bestAddition(false);
    const isFull = entering === NO_ITEM || !selection.fits(entering);
    const leaving = isFull && entering !== NO_ITEM && mover.random() < 0.5 ? NO_ITEM : mover.cheapestRemoval();
    const leaves = leaving !== NO_ITEM && (isFull || -oracle.loss(leaving) > oracle.gains[entering]);
    if (leaves) mover.flip(leaving);
    else if (entering !== NO_ITEM) mover.forceIn(entering);
    if (isFull) mover.fill();
    const picked = selection.items.length - task.constraints.included.length;
    for (const item of mover.moved) {
      const longest = boldness * (selection.isOpen(item) ? Math.min(Math.max(outsiders, picked), 40 + picked) : picked);
      mover.heldUntil[item] = mover.time + 2 + mover.below(longest + 1);
    }
  };
};

/** Forces a random item in or out, mends the set as well as it can, and keeps a loss with a chance that cools. */
const annealing: Strategy = (mover, moves, suggestion) => {
  const { selection, oracle, task } = mover;
  const candidates = task.constraints.candidates();
  const heat = 0.2 * 6 ** mover.random();
  let typicalLoss = 0;
  return (move) => {
    const before = oracle.value;
    const draw = mover.random();
    const preferred = draw < 0.3 ? selection.items : draw < 0.85 ? suggestion() : candidates;
    const pool = preferred.length > 0 ? preferred : candidates;
    const item = pool[mover.below(pool.length)];
    if (selection.isRemovable(item)) mover.flip(item);
    else if (mover.canAdd(item)) mover.forceIn(item);
    mover.fill();
    const loss = before - oracle.value;
    // A running median, which a few huge losses cannot drag along.
    if (loss > 0) typicalLoss = typicalLoss === 0 ? loss : typicalLoss * (loss > typicalLoss ? 1.03 : 0.97);
    const temperature = heat * typicalLoss * (1 - move / moves);
    if (!(loss <= -temperature * Math.log(1 - mover.random()))) mover.takeBack();
  };
};

/** Add, drop and swap search in episodes, which take turns in their strategy and in where they start. */
export class Search {
  episodes = 0;
  private mover: Mover | undefined;
  private episode: Generator<void> | undefined;
  /** The best set seen since the incumbent was last told. */
  private found: number[] | undefined;

  constructor(
    private readonly task: Task,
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
    const { task, incumbent, episodes } = this;
    // A new oracle now and then keeps rounding from building up.
    if (!this.mover || this.mover.time > 200_000) this.mover = new Mover(task, this.random);
    const { mover } = this;
    const { selection, oracle } = mover;
    mover.goTo(this.startOf(Math.floor(episodes / 2) % 4));
    mover.fill();
    const length = Math.min(
      200 * 1.3 ** episodes,
      1000 + 5 * task.constraints.candidateCount() + 50 * task.constraints.room,
    );
    // Tabu search finds early what it will find, while annealing gains from cooling slowly.
    const [strategy, moves] = episodes % 2 === 0 ? [tabu, length / 3] : [annealing, 1.5 * length];
    const makeMove = strategy(mover, moves, () => this.suggestion());
    let best = incumbent.value;
    for (let move = 0; move < moves; move++) {
      if (oracle.value > best + oracle.valueError && Number.isFinite(oracle.value)) {
        best = oracle.value;
        this.found = [...selection.items];
      }
      yield;
      mover.time++;
      mover.moved = [];
      makeMove(move);
    }
  }

  private suggestion(): readonly number[] {
    return this.suggestions[Math.floor(this.random() * this.suggestions.length)] ?? [];
  }

  /** The incumbent; a set that the bounds point to; or the incumbent with some or all of it drawn anew. */
  private startOf(kind: number): readonly number[] {
    const { selected } = this.incumbent;
    if (kind === 0) return selected;
    if (kind === 2 && this.suggestion().length > 0) return this.suggestion();
    const candidates = this.task.constraints.candidates();
    const share = 0.2 + 1.3 * this.random();
    return selected.map((item) =>
      this.random() < share ? candidates[Math.floor(this.random() * candidates.length)] : item,
    );
  }
}
