import { type Lazy, lazy } from '../../base/lazy';
import { countWork, uncounted } from '../../base/work';
import { ROUNDING } from '../rounding';

/** The targets that an item can serve, in their order, and what it costs to serve all of each. A benefit is a cost below 0. */
export interface Arcs {
  targets: Int32Array;
  costs: Float64Array;
}

/** Stands for the item of a part that is not served. */
export const UNSERVED = -1;

/** Items with capacities, targets with demands, and the costs between them. */
export class Network {
  private readonly arcs: Arcs[] = [];

  constructor(
    readonly capacities: Float64Array,
    readonly demands: Float64Array,
    /** What each target costs with no pick. It is infinite where the target must be served. */
    readonly unservedCosts: Float64Array,
    private readonly findArcs: (item: number) => Arcs,
  ) {}

  arcsOf(item: number): Arcs {
    this.arcs[item] ??= uncounted(() => this.findArcs(item));
    return this.arcs[item];
  }

  /** The cost of an item's arc to each target, which is infinite where there is none. */
  costsOf(item: number): Float64Array {
    if (item === UNSERVED) return this.unservedCosts;
    const { targets, costs } = this.arcsOf(item);
    const all = new Float64Array(this.demands.length).fill(Number.POSITIVE_INFINITY);
    for (let at = 0; at < targets.length; at++) all[targets[at]] = costs[at];
    countWork(all.length + targets.length);
    return all;
  }

  /** What some targets would save below their levels at an item that had room for them all. */
  savingOn(item: number, some: readonly number[], levels: Float64Array): number {
    const { targets, costs } = this.arcsOf(item);
    const all = targets.length === levels.length ? costs : this.costsOf(item);
    let saving = 0;
    for (let at = 0; at < some.length; at++) saving += Math.max(0, levels[some[at]] - all[some[at]]);
    countWork(2 * some.length + 20);
    return saving;
  }

  mustServe(target: number): boolean {
    return this.unservedCosts[target] === Number.POSITIVE_INFINITY;
  }

  /** The demand of the targets that must be served. */
  readonly need: Lazy<number> = lazy(() =>
    this.demands.reduce((sum, demand, target) => (this.mustServe(target) ? sum + demand : sum), 0),
  );

  /** No set serves them with less capacity in all. */
  readonly leastRoom: Lazy<number> = lazy(() => this.need() * (this.isExact() ? 1 : 1 - 2 * ROUNDING));

  /** Whether every sum of demands and capacities is free of rounding. */
  readonly isExact: Lazy<boolean> = lazy(() =>
    [this.demands, this.capacities].every(
      (amounts) => amounts.every(Number.isInteger) && Number.isSafeInteger(amounts.reduce((sum, one) => sum + one, 0)),
    ),
  );

  /** Whether every item can serve every target that must be served. */
  readonly isComplete: Lazy<boolean> = lazy(() => {
    const musts = this.unservedCosts.filter((_, target) => this.mustServe(target)).length;
    const reached = (item: number): number => this.arcsOf(item).targets.filter((one) => this.mustServe(one)).length;
    return this.capacities.every((_, item) => reached(item) === musts);
  });

  /** Finite costs of being unserved. Where a target must be served, no chain of moves that would serve it costs as much. */
  readonly standIns: Lazy<Float64Array> = lazy(() => {
    const { demands, unservedCosts, capacities } = this;
    if (unservedCosts.every(Number.isFinite)) return unservedCosts;
    const largest = unservedCosts.map((cost) => (Number.isFinite(cost) ? cost : 0));
    for (const item of capacities.keys()) {
      const { targets, costs } = this.arcsOf(item);
      for (let at = 0; at < targets.length; at++) largest[targets[at]] = Math.max(largest[targets[at]], costs[at]);
      countWork(targets.length);
    }
    // A chain moves each target at most once, and passes each item at most once.
    const rates = largest.map((cost, target) => (demands[target] > 0 ? cost / demands[target] : 0)).sort();
    const rate = 2 * rates.slice(-capacities.length - 1).reduce((sum, one) => sum + one, 0) || 1;
    return unservedCosts.map((cost, target) =>
      Number.isFinite(cost) ? cost : rate * demands[target] || 2 * largest[target] || 1,
    );
  });
}
