import { Constraint, type ConstraintTracker, type Partition } from './constraint';
import { atMost, type Row } from './rows';

/** At most so many picks from each group: a whole number ≥ 0, or infinity. `groups[j]` numbers item j's group from 0. */
export class Quota extends Constraint implements Partition {
  readonly isHereditary = true;
  override readonly suitsMultipliers = true;

  constructor(
    readonly groups: Int32Array,
    readonly limits: Float64Array,
  ) {
    super();
  }

  track(): ConstraintTracker {
    return new QuotaTracker(this.groups, this.limits.slice());
  }

  override rows(): Row[] {
    const { groups, limits } = this;
    const members = Array.from(limits, (): number[] => []);
    for (const [item, group] of groups.entries()) members[group].push(item);
    return members.flatMap((items, group) => (items.length > limits[group] ? atMost(limits[group], items) : []));
  }

  override asPartition(): Partition {
    return this;
  }
}

class QuotaTracker implements ConstraintTracker {
  violation = 0;

  constructor(
    private readonly groups: Int32Array,
    private readonly left: Float64Array,
  ) {}

  admits(item: number): boolean {
    return this.left[this.groups[item]] >= 1;
  }

  usage(item: number): number {
    return this.left[this.groups[item]] < 0 ? 1 : 0;
  }

  add(item: number): void {
    if (--this.left[this.groups[item]] < 0) this.violation++;
  }

  remove(item: number): void {
    if (this.left[this.groups[item]]++ < 0) this.violation--;
  }
}
