import { countWork } from '../../base/work';
import type { SumRow } from '../../engine/constraints/rows';
import { typicalSize } from '../../engine/constraints/total-floor';
import { ROUNDING } from '../../engine/rounding';

/** Moves side rows into a cost: λ (least − sum) is at most 0 on a feasible set, for any λ ≥ 0. */
export class RowMultipliers {
  private readonly directions: Float64Array;
  /** About one pick's amount in each row. A multiplier is what that much costs. */
  private readonly units: number[];

  constructor(
    private readonly rows: SumRow[],
    /** How much farther a multiplier moves than the price of a target of weight 1. */
    private readonly weight: number,
  ) {
    this.directions = new Float64Array(rows.length);
    this.units = rows.map(({ amounts }) => typicalSize(amounts));
  }

  forgetDirection(): void {
    this.directions.fill(0);
  }

  /** Adds to the items' costs, and returns the constant. Both are lowered by their allowances for rounding. */
  addTo(costs: Float64Array, multipliers: Float64Array): number {
    let constant = 0;
    for (const [row, { items, amounts, least }] of this.rows.entries()) {
      const rate = multipliers[row] / this.units[row];
      if (rate === 0) continue;
      constant += rate * (least - ROUNDING * Math.abs(least));
      for (let at = 0; at < items.length; at++)
        costs[items[at]] -= rate * (amounts[at] + ROUNDING * Math.abs(amounts[at]));
      countWork(items.length);
    }
    return constant;
  }

  /** Turns toward the rows that a set misses, and returns their part of the step's steepness. */
  aim(multipliers: Float64Array, isPicked: (item: number) => boolean, momentum: number): number {
    const { directions } = this;
    let steepness = 0;
    for (const [row, { items, amounts, least }] of this.rows.entries()) {
      let shortfall = least;
      for (let at = 0; at < items.length; at++) if (isPicked(items[at])) shortfall -= amounts[at];
      const direction = shortfall / this.units[row] + momentum * directions[row];
      directions[row] = direction < 0 && multipliers[row] === 0 ? 0 : direction;
      steepness += this.weight * directions[row] ** 2;
      countWork(2 * items.length);
    }
    return steepness;
  }

  move(multipliers: Float64Array, length: number): void {
    for (const [row, direction] of this.directions.entries())
      multipliers[row] = Math.max(0, multipliers[row] + length * this.weight * direction);
  }
}
