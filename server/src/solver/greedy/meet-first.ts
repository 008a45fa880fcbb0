import { unlessFault } from '../../base/diagnostic';
import { advance, countWork } from '../../base/work';
import { guideOf } from '../../engine/guide';
import { soleTerm, valueOn } from '../../engine/objective';
import { withAllowance } from '../../engine/rounding';
import { BLOCKED, type Gains, NO_ITEM } from '../../engine/set-function';
import type { Formula } from '../../theory/facts';
import type { Instance } from '../problem';
import { repaired } from '../search/repair';
import { SearchState } from '../search-state';
import type { Observer, Picks } from './algorithms';
import { farthestFirst } from './farthest-first';
import { bestOfAnySign, entryAt } from './ranking';
import { settleSign, Yields } from './scores';
import { Shortfall } from './shortfall';

/** Reliefs this near each other, as a share of themselves, are tied. */
const NEAR_TIE = 1e-9;

/** The scores of the items that `isKept` names. The others cannot be picked. */
function restricted(scores: Gains, isKept: (item: number) => boolean): Gains {
  const gains = scores.gains.map((gain, item) => (isKept(item) ? gain : BLOCKED));
  countWork(4 * gains.length);
  return {
    gains,
    largestError: scores.largestError,
    error: (item) => scores.error(item),
    settle(item) {
      scores.settle(item);
      gains[item] = scores.gains[item];
    },
  };
}

/** Greedy under any constraints. The set that it follows always keeps to the upper limits. */
class MeetingGreedy {
  readonly state: SearchState;
  private readonly shortfall: Shortfall;

  constructor(
    private readonly instance: Instance,
    private readonly observe: Observer | undefined,
    /** Whether gains and drops are set against the first budget, or else against what the objective loses. */
    private readonly isThrifty: boolean,
  ) {
    const { n, region } = instance;
    this.state = new SearchState(instance);
    this.shortfall = new Shortfall(
      n,
      region.lowerLimits.map((limit) => limit.penalty(n, 'balanced')),
    );
    for (const item of region.included) this.shortfall.add(item);
    observe?.(this.state);
  }

  private add(item: number): void {
    this.state.add(item);
    this.shortfall.add(item);
    this.observe?.(this.state);
    advance(this.state.selection.items.length / this.instance.region.largestSize());
  }

  private remove(item: number): void {
    this.state.remove(item);
    this.shortfall.remove(item);
  }

  private scores(): Gains {
    const { oracle, selection } = this.state;
    const [budget] = this.instance.region.budgets;
    return this.isThrifty && budget ? new Yields(oracle, budget.costs, selection) : oracle;
  }

  /** Takes the item that does the most for the constraints, and of several the best for the objective. */
  meet(): void {
    const { state, shortfall, isThrifty } = this;
    const { selection, oracle } = state;
    const [budget] = this.instance.region.budgets;
    while (shortfall.value > 0) {
      const { gains } = oracle;
      // Whatever costs no more than an even share of the money left is cheap enough.
      const evenShare = budget ? (budget.most - budget.costOf(selection.items)) / Math.max(1, shortfall.value) : 0;
      const merits = shortfall.violationDrops.map((relief, item) => {
        if (!(relief > NEAR_TIE * shortfall.value) || gains[item] === BLOCKED || !selection.fits(item)) return 0;
        if (!isThrifty) return relief;
        return relief / (budget ? Math.max(evenShare, budget.positiveCost(item)) : Math.max(0, -gains[item]));
      });
      const most = merits.reduce((largest, merit) => Math.max(largest, merit), 0);
      countWork(10 * merits.length);
      if (!(most > 0)) return;
      this.add(
        bestOfAnySign(
          state,
          restricted(oracle, (item) => merits[item] >= most * (1 - NEAR_TIE)),
        ),
      );
    }
  }

  goTo(set: readonly number[]): void {
    const [wanted, { selection }] = [new Set(set), this.state];
    for (const item of [...selection.items]) if (!wanted.has(item)) this.remove(item);
    for (const item of set) if (selection.isOpen(item)) this.add(item);
  }

  /** Drops the picks that only cost, the dearest first, while the set stays feasible. */
  private dropNeedless(): void {
    const { selection, oracle } = this.state;
    const losses = new Map(selection.items.map((item) => [item, oracle.loss(item)]));
    for (const [item] of [...losses].filter(([, loss]) => loss < 0).sort((a, b) => a[1] - b[1])) {
      if (!selection.isRemovable(item) || !(oracle.loss(item) < 0) || this.shortfall.violationDrops[item] < 0) continue;
      this.remove(item);
      if (!selection.isFeasible) this.add(item);
    }
  }

  /** From a feasible set: takes the best gain that keeps it so, until none is ≥ 0. */
  improve(): void {
    const { state, shortfall } = this;
    const { selection, oracle } = state;
    this.dropNeedless();
    const refused = new Set<number>();
    let useful = selection.items.length;
    while (selection.items.length < this.instance.region.largestSize()) {
      const { violationDrops } = shortfall;
      const item = entryAt(
        state,
        0,
        restricted(this.scores(), (one) => violationDrops[one] >= 0 && !refused.has(one)),
      );
      if (item === NO_ITEM) break;
      const gains = settleSign(oracle, item);
      this.add(item);
      if (!selection.isFeasible) {
        this.remove(item);
        refused.add(item);
      } else if (gains) useful = selection.items.length;
    }
    // Picks at the end that gain nothing were only taken in the hope of a later gain.
    for (const item of selection.items.slice(useful).reverse()) this.remove(item);
    this.dropNeedless();
  }
}

function attempt(instance: Instance, isThrifty: boolean, start?: readonly number[], observe?: Observer): Picks {
  const greedy = new MeetingGreedy(instance, observe, isThrifty);
  const { selection } = greedy.state;
  if (start) greedy.goTo(start);
  greedy.meet();
  const mended = selection.isFeasible ? undefined : repaired(instance, selection.items);
  if (mended) greedy.goTo(mended);
  if (!selection.isFeasible) return { selected: selection.items, value: Number.NEGATIVE_INFINITY, dummies: 0 };
  greedy.improve();
  return { selected: selection.items, value: greedy.state.oracle.value, dummies: 0 };
}

/** First meets the constraints that the start breaks, by swaps if it must, and then improves on what fits. */
export function meetingGreedy(instance: Instance, observe?: Observer, start?: readonly number[]): Picks {
  const { objective, n, region, proven } = instance;
  const { structure, factor = 0 } = soleTerm(objective, n) ?? {};
  // Most picks leave a largest or least distance as it is, so its gains say little.
  const first =
    start ?? (factor > 0 && structure && 'distances' in structure ? farthestFirst(instance).selected : undefined);
  const plain = attempt(instance, false, first, observe);
  const hasCosts = region.budgets.length > 0 || (!region.isSizeOnly && !proven(objective).monotone);
  const thrifty = hasCosts && attempt(instance, true, start, observe);
  const best = thrifty && thrifty.value > plain.value ? thrifty : plain;
  const guide = guideOf(objective, n, best.selected);
  if (!guide) return best;
  return [false, ...(hasCosts ? [true] : [])]
    .map((isThrifty) => attempt({ ...instance, objective: guide as Formula }, isThrifty, start))
    .filter(({ value }) => value > Number.NEGATIVE_INFINITY)
    .map((picks) => ({
      ...picks,
      value: unlessFault(() => valueOn(objective, n, picks.selected)) ?? Number.NEGATIVE_INFINITY,
    }))
    .reduce((one, other) => (other.value > withAllowance(one.value, Math.abs(other.value)) ? other : one), best);
}
