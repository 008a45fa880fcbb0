import { lazy } from '../../base/lazy';
import { countWork } from '../../base/work';
import type { Matrix } from '../matrices/matrix';
import { WorstServed } from '../matrices/neighbours/worst-served';
import { finiteCeiling, isWholeWhereFinite } from '../matrices/reach';
import type { SetFunction } from '../set-function';
import { BottleneckOracle } from './bottleneck';
import { NearestPicks } from './nearest-picks';

/** −max_t min_{j∈S} d_jt */
export function negatedMaxDistance(distances: Matrix): SetFunction {
  const far = lazy(() => (distances.columns === 0 ? 0 : Math.ceil(2 * finiteCeiling(distances)) || 1));
  return {
    structure: { kind: 'radius', distances },
    oracle: () => new RadiusOracle(distances, far()),
    prefixes(order) {
      const served = new WorstServed(distances);
      const radii = new Float64Array(order.length + 1).map((_, size) => {
        if (size > 0) served.add(order[size - 1]);
        served.find();
        return Math.max(0, served.distance);
      });
      const magnitudes = radii.map((radius) => (Number.isFinite(radius) ? radius : far()));
      const finiteFrom = radii.lastIndexOf(Number.POSITIVE_INFINITY) + 1;
      return { values: magnitudes.map((radius) => -radius), magnitudes, finiteFrom };
    },
    isWhole: () => isWholeWhereFinite(distances),
    ceiling: () => 0,
  };
}

class RadiusOracle extends BottleneckOracle {
  private readonly nearest: NearestPicks;

  constructor(
    private readonly distances: Matrix,
    far: number,
  ) {
    super(distances.rows, far, -far);
    this.nearest = new NearestPicks(distances);
  }

  add(item: number): void {
    this.nearest.add(item);
    this.measure();
  }

  remove(item: number): void {
    this.nearest.remove(item);
    this.measure();
  }

  loss(item: number): number {
    const { owners } = this.nearest;
    let radius = -this.value;
    for (let target = 0; target < owners.length; target++)
      if (owners[target] === item) radius = Math.max(radius, this.nearest.distanceWithout(item, target));
    countWork(owners.length);
    return Math.min(this.far, radius) + this.value;
  }

  /** Targets are taken worst first. An item's new radius is known once it is as large as the next one's distance. */
  protected fillGains(gains: Float64Array): void {
    const { distances: nearest } = this.nearest;
    const worstFirst = new Int32Array(nearest.length).map((_, target) => target);
    worstFirst.sort((a, b) => nearest[b] - nearest[a] || a - b);
    const radii = gains.fill(0);
    const open = new Int32Array(gains.length).map((_, item) => item);
    let count = open.length;
    for (let at = 0; at < worstFirst.length && count > 0; at++) {
      const target = worstFirst[at];
      const now = Math.min(this.far, nearest[target]);
      const column = 4 * count > open.length ? this.distances.column(target).values : undefined;
      let kept = 0;
      for (let place = 0; place < count; place++) {
        const item = open[place];
        if (radii[item] >= now) continue;
        radii[item] = Math.max(radii[item], Math.min(now, column ? column[item] : this.distances.entry(item, target)));
        open[kept++] = item;
      }
      countWork(6 * count);
      count = kept;
    }
    for (let item = 0; item < gains.length; item++) gains[item] = -radii[item] - this.value;
    countWork(20 * nearest.length);
  }

  private measure(): void {
    let radius = 0;
    for (const distance of this.nearest.distances) if (distance > radius) radius = distance;
    this.changeTo(-Math.min(this.far, radius));
  }
}
