import { NO_ITEM } from '../../engine/set-function';
import type { Incumbent } from '../incumbent';
import type { LocalSearchState } from './moves';

/** From a set, replaces each pick in turn by the best other item, until that helps nowhere. Offers where it ends. */
export function* descend(state: LocalSearchState, set: readonly number[], incumbent: Incumbent): Generator<void> {
  const { selection, oracle } = state;
  state.goTo(set);
  state.fill();
  for (let [at, unchanged] = [0, 0]; unchanged < selection.items.length; unchanged++) {
    const [item, before] = [selection.items[at % selection.items.length], oracle.value];
    if (!selection.isRemovable(item)) {
      at++;
      continue;
    }
    // Either way the pick moves to the end, so the same place holds the next one.
    state.beginMove();
    state.flip(item);
    const other = state.bestAddition(true);
    const gain = other === NO_ITEM ? Number.NEGATIVE_INFINITY : oracle.gains[other];
    const takesOther = gain > 0 || state.isShort;
    const isBetter = oracle.value + (takesOther ? gain : 0) > before + 2 * oracle.valueError;
    if (!isBetter) state.takeBack();
    else if (takesOther) state.flip(other);
    if (isBetter) unchanged = 0;
    yield;
  }
  if (state.plain.value > incumbent.value && state.isFeasible) incumbent.offer(selection.items);
}
