import { NO_ITEM } from '../../engine/set-function';
import type { LocalSearchState } from './moves';

/** One way to wander from a set. It makes one move each time that it is asked. */
type Strategy = (state: LocalSearchState, moves: number, suggestion: () => readonly number[]) => (move: number) => void;

/** Takes the best move even when it loses, and holds what it moved so that the next cannot undo it. */
export const tabu: Strategy = (state) => {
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
    if (isFull || state.isShort) state.fill();
    const picked = selection.items.length - instance.region.included.length;
    for (const item of state.moved) {
      const longest = boldness * (selection.isOpen(item) ? Math.min(Math.max(outsiders, picked), 40 + picked) : picked);
      state.heldUntil[item] = state.time + 2 + state.below(longest + 1);
    }
  };
};

/** Forces a random item in or out, mends the set as well as it can, and keeps a loss with a chance that cools. */
export const annealing: Strategy = (state, moves, suggestion) => {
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
