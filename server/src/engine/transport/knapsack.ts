import { countWork } from '../../base/work';
import { ROUNDING } from '../rounding';
import type { Network } from './network';

/** An item's best use of its room, where each target pays a level for being served. */
export interface Filling {
  /** No use of the room saves more than this. */
  saving: number;
  /** It takes the targets that save more than this for each unit of demand, and this share of those that save just so much. */
  threshold: number;
  tieShare: number;
}

/** The continuous knapsacks of a network's items. */
export class Knapsacks {
  private readonly yields: Float64Array;
  private readonly sizes: Float64Array;

  constructor(private readonly network: Network) {
    this.yields = new Float64Array(network.demands.length);
    this.sizes = new Float64Array(network.demands.length);
  }

  fill(item: number, levels: Float64Array): Filling {
    const { yields, sizes, network } = this;
    const { targets, costs } = network.arcsOf(item);
    const { demands } = network;
    let count = 0;
    let saving = 0;
    let wanted = 0;
    for (let at = 0; at < targets.length; at++) {
      const surplus = levels[targets[at]] - costs[at];
      if (!(surplus > 0)) continue;
      const demand = demands[targets[at]];
      if (demand === 0) saving += surplus;
      else {
        yields[count] = surplus / demand;
        sizes[count++] = demand;
        wanted += demand;
      }
    }
    countWork(targets.length + 12 * count + 20);
    const capacity = network.capacities[item];
    const threshold = wanted > capacity ? this.thresholdOf(count, capacity) : 0;
    let taken = 0;
    let tied = 0;
    for (let at = 0; at < count; at++) {
      if (yields[at] === threshold) tied += sizes[at];
      if (yields[at] <= threshold) continue;
      saving += (yields[at] - threshold) * sizes[at];
      taken += sizes[at];
    }
    const tieShare = tied > 0 ? Math.min(1, Math.max(0, capacity - taken) / tied) : 0;
    return { saving: (saving + threshold * capacity) * (1 + ROUNDING), threshold, tieShare };
  }

  /** Adds `factor` times the part that the item takes of each target. */
  addParts(
    item: number,
    levels: Float64Array,
    { threshold, tieShare }: Filling,
    factor: number,
    parts: Float64Array,
  ): void {
    const { targets, costs } = this.network.arcsOf(item);
    const { demands } = this.network;
    for (let at = 0; at < targets.length; at++) {
      const surplus = levels[targets[at]] - costs[at];
      if (!(surplus > 0)) continue;
      const own = surplus / demands[targets[at]];
      if (own >= threshold) parts[targets[at]] += own > threshold ? factor : factor * tieShare;
    }
    countWork(targets.length + 20);
  }

  /** The yield at which the room runs out, by quickselect. */
  private thresholdOf(count: number, capacity: number): number {
    const { yields, sizes } = this;
    const swap = (a: number, b: number): void => {
      const own = yields[a];
      const size = sizes[a];
      yields[a] = yields[b];
      sizes[a] = sizes[b];
      yields[b] = own;
      sizes[b] = size;
    };
    for (let from = 0, to = count, room = capacity; ; ) {
      const pivot = yields[from + (((to - from) * 0.382) | 0)];
      let above = from;
      let below = to;
      let sizeAbove = 0;
      let sizeTied = 0;
      for (let at = from; at < below; ) {
        if (yields[at] < pivot) swap(at, --below);
        else if (yields[at] === pivot) sizeTied += sizes[at++];
        else {
          sizeAbove += sizes[at];
          swap(at++, above++);
        }
      }
      if (sizeAbove > room && above > from) to = above;
      else if (sizeAbove + sizeTied >= room || below === to) return pivot;
      else {
        room -= sizeAbove + sizeTied;
        from = below;
      }
    }
  }
}
