import { countWork } from '../../base/work';
import { type Matrix, sumOf } from '../matrices/matrix';
import { cappedSumRelaxation } from '../relaxations/lagrangian';
import { type Prefixes, type SetFunction, sumsOfGains } from '../set-function';
import { BandedOracle, type FirstGains, firstGains } from './banded';

/** Σ_t w_t (1 − Π_{j∈S} (1 − s_jt)) */
export function coverage(matrix: Matrix, weights: Float64Array): SetFunction {
  const first = firstGains(matrix, weights);
  const prefixes = (order: readonly number[]): Prefixes => {
    const uncovered = weights.slice();
    return sumsOfGains(order, (item) => {
      const { values, indices } = matrix.row(item);
      let gain = 0;
      for (let at = 0; at < values.length; at++) {
        const target = indices ? indices[at] : at;
        gain += uncovered[target] * values[at];
        uncovered[target] *= 1 - values[at];
      }
      countWork(values.length);
      return gain;
    });
  };
  return {
    structure: { kind: 'coverage', matrix, weights },
    oracle: () => new CoverageOracle(first(), prefixes, weights),
    prefixes,
    isWhole: () => weights.every(Number.isSafeInteger) && matrix.isWhole(),
    ceiling: () => sumOf(weights),
    relax: () => cappedSumRelaxation(matrix, weights, new Float64Array(matrix.columns).fill(1)),
  };
}

/** A target's chance of being missed is a count of the picks that surely cover it, and a logarithm for the rest. */
class CoverageOracle extends BandedOracle {
  private readonly sure = new Int32Array(this.matrix.columns);
  /** The sum of those picks' numbers, which names the pick where there is one. It may wrap around. */
  private readonly sureSum = new Int32Array(this.matrix.columns);
  /** Kept current only for a matrix of 0s and 1s. */
  private readonly losses = this.matrix.traits.binary ? new Float64Array(this.matrix.rows) : undefined;
  private readonly logMiss = new Float64Array(this.matrix.columns);

  constructor(
    first: FirstGains,
    formula: SetFunction['prefixes'],
    private readonly weights: Float64Array,
  ) {
    super(first, formula);
  }

  loss(item: number): number {
    if (this.losses) return this.losses[item];
    const { values, indices } = this.matrix.row(item);
    let loss = 0;
    for (let at = 0; at < values.length; at++) {
      const target = indices ? indices[at] : at;
      const chance = values[at];
      if (this.sure[target] !== (chance === 1 ? 1 : 0)) continue;
      loss += this.weights[target] * this.unsureMiss(target) * (chance === 1 ? 1 : chance / (1 - chance));
    }
    countWork(values.length + 20);
    return loss;
  }

  protected freshGain(item: number): { gain: number; subtracted: number } {
    const { values, indices } = this.matrix.row(item);
    let gain = 0;
    for (let at = 0; at < values.length; at++) {
      const target = indices ? indices[at] : at;
      if (this.sure[target] === 0) gain += this.weights[target] * this.unsureMiss(target) * values[at];
    }
    countWork(2 * values.length + 20);
    return { gain, subtracted: 0 };
  }

  private unsureMiss(target: number): number {
    return this.logMiss[target] === 0 ? 1 : Math.exp(this.logMiss[target]);
  }

  protected shift(item: number, sign: number): number {
    const { sure, sureSum, losses } = this;
    const { values, indices } = this.matrix.row(item);
    let gain = 0;
    for (let at = 0; at < values.length; at++) {
      const target = indices ? indices[at] : at;
      const chance = values[at];
      if (chance === 0) continue;
      let covered: number;
      if (chance === 1) {
        if (losses && sure[target] === 1) losses[sureSum[target]] -= this.weights[target];
        sure[target] += sign;
        sureSum[target] += sign * item;
        if (losses && sure[target] === 1) losses[sureSum[target]] += this.weights[target];
        covered = sure[target] === (sign > 0 ? 1 : 0) ? sign * this.unsureMiss(target) : 0;
      } else {
        const missed = this.unsureMiss(target);
        this.logMiss[target] += sign * Math.log1p(-chance);
        covered = sure[target] > 0 ? 0 : chance * (sign > 0 ? missed : -this.unsureMiss(target));
      }
      gain += this.weights[target] * covered;
      // A change too small to alter the chance of a miss alters no gain either.
      if (1 - chance !== 1) this.changes.push(target, -this.weights[target] * covered);
    }
    countWork(2 * values.length);
    return Math.abs(gain);
  }
}
