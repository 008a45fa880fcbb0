import { countWork } from '../../base/work';
import { addLine, Bands, dot, type Matrix, sumOf } from '../matrices/matrix';
import type { Relaxation } from '../set-function';

/** How much of the last direction a step keeps, which damps the zigzag of plain subgradients. */
const MOMENTUM = 0.7;

/** One level for each target, between its floor and `most`, moved by subgradient steps of Polyak's length. */
export class Levels {
  private readonly direction: Float64Array;

  /** The bound's slope in level t is `weights[t]` times the subgradient given to `descend`. */
  constructor(
    readonly values: Float64Array,
    private readonly weights: Float64Array,
    private readonly most: number,
    private readonly floors: Float64Array = new Float64Array(values.length),
  ) {
    this.direction = new Float64Array(values.length);
  }

  descend(subgradient: Float64Array, excess: number): void {
    const { values, weights, direction, most, floors } = this;
    let steepness = 0;
    for (let target = 0; target < values.length; target++) {
      const slope = subgradient[target] + MOMENTUM * direction[target];
      const isStuck = slope > 0 ? values[target] <= floors[target] : values[target] >= most;
      direction[target] = isStuck ? 0 : slope;
      steepness += weights[target] * direction[target] ** 2;
    }
    const step = steepness > 0 ? excess / steepness : 0;
    for (let target = 0; target < values.length; target++) {
      values[target] = Math.min(most, Math.max(floors[target], values[target] - step * direction[target]));
    }
    countWork(6 * values.length);
  }
}

/** Adds the bands to an emptied vector, raised by whatever single precision may have lost. */
function fillVector(matrix: Matrix, bands: Bands, vector: Float64Array): void {
  const weight = sumOf(bands.weights.subarray(0, bands.count));
  const error = bands.flush(matrix, vector.fill(0)) + weight * matrix.entryError;
  if (error > 0) for (let item = 0; item < vector.length; item++) vector[item] += error;
}

/** For facility location: max_j s_jt ≤ u + Σ_j max(0, s_jt − u), for any level u from the target's floor up. */
export function bestOfRelaxation(
  matrix: Matrix,
  weights: Float64Array,
  floors: Float64Array,
  start: readonly number[],
): Relaxation {
  const served = floors.slice();
  const eachAbove = (item: number, bars: Float64Array, visit: (target: number, similarity: number) => void): void => {
    const { values, indices } = matrix.rowAbove(item, bars);
    for (let at = 0; at < values.length; at++) {
      const target = indices ? indices[at] : at;
      if (values[at] > bars[target]) visit(target, values[at]);
    }
    countWork(values.length);
  };
  for (const item of start) {
    eachAbove(item, served, (target, similarity) => {
      served[target] = similarity;
    });
  }
  const levels = new Levels(served, weights, Number.POSITIVE_INFINITY, floors);
  const bands = new Bands(matrix.columns);
  return {
    majorant(vector) {
      for (let target = 0; target < matrix.columns; target++)
        bands.push(target, weights[target], levels.values[target]);
      fillVector(matrix, bands, vector);
      return dot(weights, levels.values);
    },
    improve({ items, shares }, excess) {
      const subgradient = new Float64Array(matrix.columns).fill(1);
      for (const [at, item] of items.entries()) {
        eachAbove(item, levels.values, (target) => {
          subgradient[target] -= shares[at];
        });
      }
      levels.descend(subgradient, excess);
    },
  };
}

/** For coverage of any kind: min(cap, z) ≤ λ · cap + (1 − λ) · z, for any level λ from 0 to 1. */
export function cappedSumRelaxation(matrix: Matrix, weights: Float64Array, caps: Float64Array): Relaxation {
  const worth = caps.map((cap, target) => cap * weights[target]);
  const levels = new Levels(new Float64Array(matrix.columns).fill(0.5), worth, 1);
  const bands = new Bands(matrix.columns);
  return {
    majorant(vector) {
      for (let target = 0; target < matrix.columns; target++) {
        bands.push(target, weights[target] * (1 - levels.values[target]), 0, caps[target]);
      }
      fillVector(matrix, bands, vector);
      return dot(worth, levels.values);
    },
    improve({ items, shares }, excess) {
      const reached = new Float64Array(matrix.columns);
      for (const [at, item] of items.entries()) addLine(reached, matrix.row(item), shares[at]);
      levels.descend(
        reached.map((sum, target) => (caps[target] > 0 ? 1 - sum / caps[target] : 0)),
        excess,
      );
    },
  };
}
