import seedrandom from 'seedrandom';
import { enterPart } from '../../base/work';
import { evaluationOrder, type Objective } from '../../engine/objective';
import { withAllowance } from '../../engine/rounding';
import { NO_ITEM } from '../../engine/set-function';
import { type Instance, stepsOf } from '../problem';
import { SearchState } from '../search-state';
import { Pacing } from './pacing';
import { bestOfAnySign, entryAt } from './ranking';
import { distortedGains, settleSign, Yields } from './scores';
import { TopGains } from './top-gains';

export interface Picks {
  /** In the order of picking, from the included items on. */
  selected: number[];
  /** To compare runs of one algorithm by. */
  value: number;
  dummies: number;
  /** What the algorithm itself has shown of the optimum. */
  upperBound?: number;
}

/** Is shown the sets that an algorithm passes through: each one, where that is cheap. */
export type Observer = (state: SearchState) => void;

export interface GreedyRun {
  observe?: Observer;
  /** Picked before the first step. */
  start?: readonly number[];
  /** After the last step, the best items are added until there are this many. */
  leastSize?: number;
  /** The part of the current stage that this run takes. */
  part?: [from: number, to: number];
}

export const streamFor = (seed: number, trial: number): (() => number) => seedrandom(`wsm:${seed}:${trial}`);

/** Takes up to `steps` steps. `choose` names an item, or NO_ITEM for a dummy, or undefined to stop. */
function walk(state: SearchState, steps: number, run: GreedyRun, choose: (step: number) => number | undefined): Picks {
  const { instance, selection, oracle, objective } = state;
  const { observe, start = [], leastSize = 0, part: [from, to] = [0, 1] } = run;
  const speedsUp = evaluationOrder(objective).some((node) => node.kind === 'atom' && node.load(instance.n).speedsUp);
  const shareAfter = (step: number): number =>
    from + (to - from) * Math.min(1, speedsUp ? Math.log1p(step) / Math.log1p(steps) : step / steps);
  let dummies = 0;
  const bounds = new Pacing(steps, () => observe?.(state));
  bounds.after(0);
  for (let step = 0; step < steps; step++) {
    enterPart(shareAfter(step), shareAfter(step + 1));
    const item = start[step] ?? choose(step);
    if (item === undefined) break;
    if (item === NO_ITEM) dummies++;
    else state.add(item);
    bounds.after(step + 1);
  }
  bounds.catchUp();
  while (selection.items.length < leastSize) {
    const item = bestOfAnySign(state);
    if (item === NO_ITEM) break;
    state.add(item);
  }
  return { selected: selection.items, value: oracle.value, dummies };
}

const greedyState = (instance: Instance, objective: Objective = instance.objective): SearchState =>
  new SearchState(instance, objective, { isGreedy: true });

const orStop = (item: number): number | undefined => (item === NO_ITEM ? undefined : item);

/** Algorithm 1 of Santiago and Yoshida: each step draws one of the k best gains, with dummies to make up k. */
export function randomizedGreedy(instance: Instance, random: () => number, run: GreedyRun = {}): Picks {
  const state = greedyState(instance);
  const k = stepsOf(instance.region);
  const leaders = new TopGains(state, k);
  return walk(state, k, run, () => leaders.entryAt(Math.floor(random() * k)));
}

/** Takes the best gain that fits, of the objective or of another function, until none is ≥ 0. */
export function greedy(
  instance: Instance,
  run: GreedyRun = {},
  objective: Objective = instance.objective,
  steps = instance.region.freePicks,
): Picks {
  const state = greedyState(instance, objective);
  const leaders = new TopGains(state, 1);
  return walk(state, steps, run, () => orStop(leaders.entryAt(0)));
}

/** The free picks of `steps` greedy steps on a factor of the objective. */
export const greedyOn = (instance: Instance, factor: Objective, steps: number): number[] =>
  greedy(instance, {}, factor, steps).selected.slice(instance.region.included.length);

/** The better of greedy by gain for the money and the best single item, with what still fits after it. */
export function budgetedGreedy(instance: Instance, run: GreedyRun = {}): Picks {
  const [{ costs }] = instance.region.budgets;
  const byYield = (startsWithBest: boolean, part: [number, number]): Picks => {
    const state = greedyState(instance);
    const { oracle, selection } = state;
    const leaders = new TopGains(state, 1, new Yields(oracle, costs, selection));
    let useful = selection.items.length;
    const picks = walk(state, instance.region.freePicks, { ...run, part }, (step) => {
      const item = startsWithBest && step === 0 ? entryAt(state, 0) : leaders.entryAt(0);
      if (item !== NO_ITEM && settleSign(oracle, item)) useful = selection.items.length + 1;
      return orStop(item);
    });
    // Picks at the end that gain nothing would only spend money.
    return instance.region.isHereditary ? { ...picks, selected: picks.selected.slice(0, useful) } : picks;
  };
  const [plain, bold] = [byYield(false, [0, 0.5]), byYield(true, [0.5, 1])];
  return bold.value > withAllowance(plain.value) ? bold : plain;
}

/** Harshaw, Feldman, Ward and Karbasi's algorithm for `worth` less a modular cost: early gains are discounted. */
export function distortedGreedy(instance: Instance, worth: Objective, gamma: number): Picks {
  const state = new SearchState(instance);
  const { oracle: worthOracle } = new SearchState(instance, worth);
  const k = stepsOf(instance.region);
  return walk(state, k, {}, (step) => {
    const scores = distortedGains(state.oracle, worthOracle, 1 - (1 - gamma / k) ** (k - step - 1));
    const item = entryAt(state, 0, scores);
    if (item === NO_ITEM || !settleSign(scores, item)) return NO_ITEM;
    worthOracle.add(item);
    return item;
  });
}
