import { countWork } from '../../base/work';
import { ROUNDING } from '../../engine/rounding';
import { NO_ITEM } from '../../engine/set-function';
import { Flow } from '../../engine/transport/flow';
import { Knapsacks } from '../../engine/transport/knapsack';
import { FlowLevels } from '../../engine/transport/levels';
import { UNSERVED } from '../../engine/transport/network';
import type { Transport } from '../../engine/transport/transport';
import { searchOwners } from '../../engine/transport/whole';
import type { Incumbent } from '../incumbent';
import type { Instance } from '../problem';
import type { Selection } from '../selection';

/** For a pick, how many of the items that lie best for its targets are estimated, and how many of those are tried. */
const ESTIMATED = 16;
const TRIED = 3;

/** A cost: `fixedCosts` of the picks, plus `factor` times the least cost of serving the targets. */
export interface TransportCosts {
  transport: Transport;
  factor: number;
  fixedCosts: Float64Array;
}

interface Move {
  entering: number;
  leaving: number;
  /** It saves no more than this. */
  hope: number;
}

/** Opens, closes and swaps. The flow's prices rule most moves out, and the likeliest are tried on the flow itself. */
export class TransportSearch {
  private readonly knapsacks: Knapsacks;
  private selection!: Selection;
  private flow!: Flow;
  private levels!: FlowLevels;
  private cost = 0;
  private noise = 0;
  private readonly descended = new Set<string>();

  constructor(
    private readonly instance: Instance,
    private readonly costs: TransportCosts,
    private readonly incumbent: Incumbent,
    private readonly random: () => number,
  ) {
    this.knapsacks = new Knapsacks(costs.transport);
  }

  /** Descents without end: from the best set, and then from those that the bounds point to, or from the best after a kick. */
  *episodes(suggestions: () => readonly (readonly number[])[]): Generator<void> {
    const { incumbent, costs } = this;
    for (let episode = 0; ; episode++) {
      const { selected } = incumbent;
      const suggested = episode > 0 && this.random() < 0.6 ? this.anyOf(suggestions()) : undefined;
      yield* this.descend(suggested ?? (episode > 0 && selected ? this.kicked(selected) : (selected ?? [])));
      yield;
      const open = costs.transport.data.isWhole
        ? this.anyOf(incumbent.openSets.slice(0, 1 + (episode % 8)))
        : undefined;
      const effort = { moves: 4 * 2 ** (episode % 4), rounds: 40, random: this.random };
      if (open) incumbent.offer(open.selected, searchOwners(costs.transport, open.selected, effort));
      yield;
    }
  }

  private anyOf<T>(all: ArrayLike<T>): T | undefined {
    return all[Math.floor(this.random() * all.length)];
  }

  private kicked(set: readonly number[]): number[] {
    const kicked = [...set];
    for (let kicks = 1 + Math.floor(2 * this.random()); kicks > 0; kicks--)
      kicked[Math.floor(this.random() * kicked.length)] = this.anyOf(this.instance.region.candidates()) ?? 0;
    return kicked;
  }

  private *descend(start: readonly number[]): Generator<void> {
    const selection = this.instance.region.start();
    for (const item of start) if (selection.fits(item)) selection.add(item);
    this.selection = selection;
    countWork(1000 + this.instance.n);
    if (!this.isNew()) return;
    this.flow = new Flow(this.costs.transport, selection.items);
    this.measure();
    const first = Math.floor(this.random() * 1000);
    for (let step = first, unchanged = 0; unchanged <= selection.items.length; step++) {
      // The flow's first site is no pick, and gives the openings their turn.
      const leaving = this.flow.sites.map(({ item }) => item).sort((a, b) => a - b)[step % this.flow.sites.length];
      const moves = leaving === UNSERVED ? this.openings() : this.replacementsOf(leaving);
      const likeliest = moves.filter(({ hope }) => hope > this.noise).sort((a, b) => b.hope - a.hope);
      const hasMoved = likeliest.slice(0, TRIED).some((move) => this.tryMove(move));
      unchanged = hasMoved ? 0 : unchanged + 1;
      if (hasMoved && !this.isNew()) return;
      yield;
    }
    if (selection.isFeasible) this.incumbent.offer(selection.items);
  }

  /** From a set that an earlier descent passed, there is little more to find. */
  private isNew(): boolean {
    const { descended } = this;
    return descended.size < descended.add(this.selection.items.toSorted((a, b) => a - b).join()).size;
  }

  private measure(): void {
    const { cost, magnitude } = this.flow.cost();
    this.cost = cost;
    this.levels = new FlowLevels(this.flow);
    this.noise = this.costs.factor * (this.levels.gap + 100 * ROUNDING * magnitude);
  }

  private hopeOf(item: number, levels: Float64Array): number {
    return this.costs.factor * this.knapsacks.fill(item, levels).saving - this.costs.fixedCosts[item];
  }

  private openings(): Move[] {
    return [...this.instance.region.candidates()]
      .filter((item) => this.selection.fits(item))
      .map((entering) => ({ entering, leaving: NO_ITEM, hope: this.hopeOf(entering, this.levels.values) }));
  }

  private replacementsOf(leaving: number): Move[] {
    const { selection, instance, levels, flow } = this;
    const { factor, fixedCosts, transport } = this.costs;
    if (!selection.isRemovable(leaving)) return [];
    const site = flow.siteOf(leaving);
    const without = levels.values.slice();
    const saved = fixedCosts[leaving] - factor * levels.without(site, without);
    const members = [...site.members];
    // What an item would save on this pick's targets alone, if it had room for them.
    const nearness = (item: number): number => factor * transport.savingOn(item, members, without) - fixedCosts[item];
    selection.remove(leaving);
    const fitting = [...instance.region.candidates()].filter((item) => item !== leaving && selection.fits(item));
    const near = fitting.map((item) => ({ item, score: nearness(item) })).sort((a, b) => b.score - a.score);
    const chosen = [
      ...near.slice(0, ESTIMATED).map(({ item }) => item),
      ...near.slice(ESTIMATED).flatMap(({ item }) => (this.random() * near.length < ESTIMATED / 2 ? item : [])),
    ];
    selection.add(leaving);
    const swaps = chosen.map((entering) => ({ entering, leaving, hope: saved + this.hopeOf(entering, without) }));
    return [{ entering: NO_ITEM, leaving, hope: saved }, ...swaps];
  }

  private tryMove({ entering, leaving }: Move): boolean {
    const { selection, flow } = this;
    const { factor, fixedCosts } = this.costs;
    const wasFeasible = selection.isFeasible;
    if (leaving !== NO_ITEM) selection.remove(leaving);
    if (entering !== NO_ITEM) selection.add(entering);
    const isKept =
      (!wasFeasible || selection.isFeasible) &&
      flow.attempt(() => {
        if (entering !== NO_ITEM) flow.open(entering);
        if (leaving !== NO_ITEM) flow.close(leaving);
        const fixed = (fixedCosts[entering] ?? 0) - (fixedCosts[leaving] ?? 0);
        return fixed + factor * (flow.cost().cost - this.cost) < -this.noise;
      });
    if (isKept) this.measure();
    if (!isKept && entering !== NO_ITEM) selection.remove(entering);
    if (!isKept && leaving !== NO_ITEM) selection.add(leaving);
    return isKept;
  }
}
