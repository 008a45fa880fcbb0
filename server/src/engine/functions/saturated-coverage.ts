import { type Lazy, lazy } from '../../base/lazy';
import { countWork, inStage } from '../../base/work';
import { addLine, dot, type Line, type Matrix } from '../matrices/matrix';
import { cappedSumRelaxation } from '../relaxations/lagrangian';
import { type Prefixes, type SetFunction, sumsOfGains } from '../set-function';
import { BandedOracle, type FirstGains, firstGains } from './banded';

/**
 * What a row adds (sign 1) or loses by leaving (−1). `room` is each cap less its sum so far, in which an entry counts
 * only up to the cap: a far larger one would leave its rounding behind.
 */
function changeBy(
  { values, indices }: Line,
  room: Float64Array,
  caps: Float64Array,
  weights: Float64Array,
  sign: number,
): number {
  let change = 0;
  for (let at = 0; at < values.length; at++) {
    const target = indices ? indices[at] : at;
    const entry = Math.min(values[at], caps[target]);
    change += weights[target] * Math.min(entry, Math.max(0, sign > 0 ? room[target] : room[target] + entry));
  }
  countWork(values.length);
  return change;
}

/** This share of each target's similarity to all the items. */
export const capsAtFraction = (matrix: Matrix, fraction: number): Lazy<Float64Array> =>
  lazy(() => inStage('Summing similarities', () => matrix.columnSums()).map((sum) => fraction * sum));

/** Σ_t w_t min(Σ_{j∈S} s_jt, cap_t) */
export function saturatedCoverage(matrix: Matrix, weights: Float64Array, caps: Lazy<Float64Array>): SetFunction {
  const first = firstGains(matrix, weights, caps);
  const prefixes = (order: readonly number[]): Prefixes => {
    const room = caps().slice();
    return sumsOfGains(order, (item) => {
      const row = matrix.row(item);
      const gain = changeBy(row, room, caps(), weights, 1);
      addLine(room, row, -1);
      return gain;
    });
  };
  return {
    structure: { kind: 'capped-sums', matrix, weights, caps },
    oracle: () => new SaturationOracle(first(), prefixes, weights, caps()),
    prefixes,
    ceiling: () => dot(weights, caps()),
    relax: () => cappedSumRelaxation(matrix, weights, caps()),
  };
}

class SaturationOracle extends BandedOracle {
  private readonly room: Float64Array;

  constructor(
    first: FirstGains,
    formula: SetFunction['prefixes'],
    private readonly weights: Float64Array,
    private readonly caps: Float64Array,
  ) {
    super(first, formula);
    this.room = caps.slice();
  }

  loss(item: number): number {
    return changeBy(this.matrix.row(item), this.room, this.caps, this.weights, -1);
  }

  protected freshGain(item: number): { gain: number; subtracted: number } {
    const { room, caps, weights } = this;
    const row = this.matrix.row(item);
    let subtracted = 0;
    for (let at = 0; at < row.values.length; at++) {
      const target = row.indices ? row.indices[at] : at;
      if (room[target] > 0 && room[target] < row.values[at])
        subtracted += weights[target] * (caps[target] - room[target]);
    }
    return { gain: changeBy(row, room, caps, weights, 1), subtracted };
  }

  protected shift(item: number, sign: number): number {
    const { room, caps, weights } = this;
    const ceiling = this.matrix.ceiling();
    const row = this.matrix.row(item);
    const change = changeBy(row, room, caps, weights, sign);
    for (let at = 0; at < row.values.length; at++) {
      const target = row.indices ? row.indices[at] : at;
      const before = room[target];
      room[target] -= sign * Math.min(row.values[at], caps[target]);
      const low = Math.max(0, Math.min(before, room[target]));
      if (low < ceiling) this.changes.push(target, -sign * weights[target], low, Math.max(before, room[target]));
    }
    return change;
  }
}
