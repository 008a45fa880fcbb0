import { lazy } from '../../base/lazy';
import { inStage, spend } from '../../base/work';
import { cappedSumRelaxation } from '../bounds/lagrangian';
import { addLine, type Line, type Matrix, sumOf } from '../matrices/matrix';
import { runningValues, type SetFunction } from '../set-function';
import { BandedOracle, type FirstGains, firstGains } from './banded';

/** How the value changes when a row is added (sign 1) or taken away (−1). `room` is each cap less its sum so far. */
function changeBy({ values, indices }: Line, room: Float64Array, sign: number): number {
  let change = 0;
  for (let at = 0; at < values.length; at++) {
    const left = room[indices ? indices[at] : at];
    change += Math.min(values[at], Math.max(0, sign > 0 ? left : left + values[at]));
  }
  spend(values.length);
  return sign * change;
}

/** Σ_t min(Σ_{j∈S} s_jt, fraction · Σ_{j∈E} s_jt) */
export function saturatedCoverage(matrix: Matrix, fraction: number): SetFunction {
  const caps = lazy(() => inStage('Summing similarities', () => matrix.columnSums()).map((sum) => fraction * sum));
  const weights = new Float64Array(matrix.columns).fill(1);
  const first = firstGains(matrix, weights, caps);
  return {
    oracle: () => new SaturationOracle(first(), caps().slice()),
    prefixValues(order) {
      const room = caps().slice();
      return runningValues(order, (item) => {
        const row = matrix.row(item);
        const gain = changeBy(row, room, 1);
        addLine(room, row, -1);
        return gain;
      });
    },
    ceiling: () => sumOf(caps()),
    relax: () => cappedSumRelaxation(matrix, weights, caps()),
  };
}

class SaturationOracle extends BandedOracle {
  constructor(
    first: FirstGains,
    private readonly room: Float64Array,
  ) {
    super(first);
  }

  add(item: number): void {
    this.shift(item, 1);
  }

  remove(item: number): void {
    this.shift(item, -1);
  }

  loss(item: number): number {
    return -changeBy(this.matrix.row(item), this.room, -1);
  }

  private shift(item: number, sign: number): void {
    const { room } = this;
    const ceiling = this.matrix.ceiling();
    const row = this.matrix.row(item);
    this.value += changeBy(row, room, sign);
    for (let at = 0; at < row.values.length; at++) {
      const target = row.indices ? row.indices[at] : at;
      const before = room[target];
      room[target] -= sign * row.values[at];
      const low = Math.max(0, Math.min(before, room[target]));
      if (low < ceiling) this.changes.push(target, -sign, low, Math.max(before, room[target]));
    }
    this.applyChanges();
  }
}
