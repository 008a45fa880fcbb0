import { unlessFault } from '../../base/diagnostic';
import { advance, countWork } from '../../base/work';
import { guideOf } from '../../engine/guide';
import { BestOf } from '../../engine/heap';
import { soleTerm, valueOn } from '../../engine/objective';
import { withAllowance } from '../../engine/rounding';
import { BLOCKED, type Gains, NO_ITEM } from '../../engine/set-function';
import type { Formula } from '../../theory/facts';
import type { Instance } from '../problem';
import { repaired } from '../search/repair';
import { SearchState } from '../search-state';
import type { Observer, Picks } from './algorithms';
import { farthestFirst } from './farthest-first';
import type { Rank } from './lazy-queue';
import { LazyQueue } from './lazy-queue';
import { Pacing } from './pacing';
import { bestOfAnySign, entryAt } from './ranking';
import { settleSign, Yields } from './scores';
import { Shortfall } from './shortfall';

/** Reliefs this near each other, as a share of themselves, are tied. */
const NEAR_TIE = 1e-9;
const SETTLED_WHILE_MEETING = 3;
/** Once it has looked at this many items in all, greedy stops looking at every item for every pick. */
const MOST_SCANNED = 3_000_000;
/** From then on, how many lower ranks it may meet for one pick, and how many picks it makes from one ranking. */
const MOST_FALLS = 50;
const LEAST_PICKS_PER_RANKING = 50;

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
  private readonly bounds: Pacing;
  private scanned = 0;

  constructor(
    private readonly instance: Instance,
    observe: Observer | undefined,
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
    this.bounds = new Pacing(region.freePicks, () => observe?.(this.state));
    this.bounds.after(0);
  }

  private add(item: number): void {
    this.state.add(item);
    this.shortfall.add(item);
    // A sum that is asked what has changed computes only those gains again.
    if (this.scanned > MOST_SCANNED) this.state.oracle.changedItems?.();
    this.bounds.after(this.state.selection.items.length - this.instance.region.included.length);
    advance(this.state.selection.items.length / this.instance.region.largestSize());
  }

  private remove(item: number): void {
    this.state.remove(item);
    this.shortfall.remove(item);
  }

  /**
   * The items to take, one for each step. `scan` finds the best by looking at all. A long run goes by `rankOf` instead,
   * which may miss an item whose rank has risen, and so ranks them all anew as the picks grow by a quarter.
   */
  private *steps(scan: () => number, rankOf: (item: number) => Rank | undefined): Generator<number> {
    const { n } = this.instance;
    for (; this.scanned <= MOST_SCANNED; this.scanned += n) {
      const item = scan();
      if (item === NO_ITEM) return;
      yield item;
    }
    for (let taken = 1; taken > 0; ) {
      const queue = new LazyQueue(n, rankOf);
      const most = Math.max(LEAST_PICKS_PER_RANKING, this.state.selection.items.length / 4);
      for (taken = 0; taken < most; taken++) {
        const item = queue.take(MOST_FALLS);
        if (item === NO_ITEM) break;
        this.state.requireFinite(item);
        yield item;
      }
    }
  }

  /** Takes the item that does the most for the constraints, and of several the best for the objective. */
  meet(): void {
    const { state, shortfall, isThrifty } = this;
    const { selection, oracle } = state;
    const [budget] = this.instance.region.budgets;
    let missing = shortfall.value;
    let money = budget ? budget.most - budget.costOf(selection.items) : 0;
    const meritOf = (drop: number, gain: number, item: number): number => {
      if (!(drop > NEAR_TIE * missing) || gain === BLOCKED || !selection.fits(item)) return 0;
      if (!isThrifty) return drop;
      // Whatever costs no more than an even share of the money left is cheap enough.
      return drop / (budget ? Math.max(money / Math.max(1, missing), budget.positiveCost(item)) : Math.max(0, -gain));
    };
    const scan = (): number => {
      const { gains } = oracle;
      const merits = shortfall.violationDrops.map((drop, item) => meritOf(drop, gains[item], item));
      const most = merits.reduce((largest, merit) => Math.max(largest, merit), 0);
      countWork(10 * merits.length);
      const isBest = (item: number): boolean => merits[item] >= most * (1 - NEAR_TIE);
      if (!(most > 0)) return NO_ITEM;
      const scores = restricted(oracle, isBest);
      if (!oracle.lags) return bestOfAnySign(state, scores);
      // No guarantee rests on this pick, so only the likeliest few gains are worth settling.
      const likeliest = new BestOf(SETTLED_WHILE_MEETING);
      likeliest.scan(scores.gains, () => true);
      const few = likeliest.kept();
      return bestOfAnySign(
        state,
        restricted(oracle, (item) => few.includes(item)),
      );
    };
    const rankOf = (item: number): Rank | undefined => {
      const merit = meritOf(shortfall.dropOf(item), oracle.gains[item], item);
      return merit > 0 ? [merit, oracle.gains[item]] : undefined;
    };
    for (const item of missing > 0 ? this.steps(scan, rankOf) : []) {
      this.add(item);
      money -= budget?.costs[item] ?? 0;
      missing = shortfall.value;
      if (!(missing > 0)) return;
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
      if (!selection.isRemovable(item) || !(oracle.loss(item) < 0) || this.shortfall.dropOf(item) < 0) continue;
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
    const { region } = this.instance;
    const [budget] = this.isThrifty ? region.budgets : [];
    const scan = (): number => {
      const { violationDrops } = shortfall;
      const scores = budget ? new Yields(oracle, budget.costs, selection) : oracle;
      const isAllowed = (item: number): boolean => violationDrops[item] >= 0 && !refused.has(item);
      return entryAt(state, 0, restricted(scores, isAllowed));
    };
    const rankOf = (item: number): Rank | undefined => {
      const gain = oracle.gains[item];
      const isAllowed = gain >= 0 && selection.fits(item) && shortfall.dropOf(item) >= 0 && !refused.has(item);
      return isAllowed ? [gain / (budget?.positiveCost(item) ?? 1), 0] : undefined;
    };
    const hasRoom = (): boolean => selection.items.length < region.largestSize();
    for (const item of hasRoom() ? this.steps(scan, rankOf) : []) {
      const gains = settleSign(oracle, item);
      this.add(item);
      if (!selection.isFeasible) {
        this.remove(item);
        refused.add(item);
      } else if (gains) useful = selection.items.length;
      if (!hasRoom()) break;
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
