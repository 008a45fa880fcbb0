import { countWork } from '../../base/work';
import type { Penalty } from '../../engine/constraints/constraint';

/** The penalties of several constraints, added up. */
export class Shortfall implements Penalty {
  private readonly sums: Float64Array;
  private isStale = true;

  constructor(
    n: number,
    private readonly penalties: Penalty[],
  ) {
    this.sums = new Float64Array(n);
  }

  get value(): number {
    return this.penalties.reduce((sum, { value }) => sum + value, 0);
  }

  get violationDrops(): Float64Array {
    const { sums, penalties } = this;
    if (penalties.length === 1) return penalties[0].violationDrops;
    if (!this.isStale) return sums;
    sums.fill(0);
    for (const { violationDrops } of penalties)
      for (let item = 0; item < sums.length; item++) sums[item] += violationDrops[item];
    countWork(sums.length * penalties.length);
    this.isStale = false;
    return sums;
  }

  dropOf(item: number): number {
    return this.penalties.reduce((sum, penalty) => sum + penalty.dropOf(item), 0);
  }

  add(item: number): void {
    for (const penalty of this.penalties) penalty.add(item);
    this.isStale = true;
  }

  remove(item: number): void {
    for (const penalty of this.penalties) penalty.remove(item);
    this.isStale = true;
  }
}
