import type { Constraint, ConstraintTracker } from '../engine/constraints/constraint';

const [OPEN, PICKED, FIXED] = [0, 1, 2];

/** A set that changes, followed by its constraints. It starts at the included items, and never moves a fixed one. */
export class Selection {
  readonly items: number[] = [];
  private readonly states: Uint8Array;
  private readonly trackers: ConstraintTracker[];
  /** The trackers of the hereditary constraints: taking picks away mends those. */
  private readonly limits: ConstraintTracker[];
  private readonly lowerLimits: ConstraintTracker[];

  constructor(n: number, constraints: readonly Constraint[]) {
    this.states = new Uint8Array(n);
    const followed = constraints.filter(({ fixed }) => !fixed);
    this.trackers = followed.map((constraint) => constraint.track());
    this.limits = this.trackers.filter((_, at) => followed[at].isHereditary);
    this.lowerLimits = this.trackers.filter((_, at) => !followed[at].isHereditary);
    for (const { items, arePicked } of constraints.flatMap(({ fixed }) => fixed ?? [])) {
      for (const item of items) {
        if (arePicked && this.isOpen(item)) this.add(item);
        this.states[item] = FIXED;
      }
    }
  }

  /** Neither picked nor excluded. */
  isOpen(item: number): boolean {
    return this.states[item] === OPEN;
  }

  /** Picked, and not by `include`. */
  isRemovable(item: number): boolean {
    return this.states[item] === PICKED;
  }

  /** Whether some feasible set may hold the picks and this item. The two together need not be feasible yet. */
  fits(item: number): boolean {
    if (this.states[item] !== OPEN) return false;
    const { trackers } = this;
    for (let at = 0; at < trackers.length; at++) if (!trackers[at].admits(item)) return false;
    return true;
  }

  /** False only if the picks with this item are not feasible. */
  mayBeFeasibleWith(item: number): boolean {
    const { lowerLimits } = this;
    for (let at = 0; at < lowerLimits.length; at++) if (lowerLimits[at].mayBeMetWith?.(item) === false) return false;
    return true;
  }

  get isFeasible(): boolean {
    return this.trackers.every(({ violation }) => violation === 0);
  }

  /** The first limit that the set is over, if any. */
  get exceeded(): ConstraintTracker | undefined {
    return this.limits.find(({ violation }) => violation > 0);
  }

  /** Takes the item whether or not it fits. */
  add(item: number): void {
    this.items.push(item);
    this.states[item] = PICKED;
    for (const tracker of this.trackers) tracker.add(item);
  }

  remove(item: number): void {
    this.items.splice(this.items.lastIndexOf(item), 1);
    this.states[item] = OPEN;
    for (const tracker of this.trackers) tracker.remove(item);
  }
}
