import { Constraint, type ConstraintTracker } from './constraint';
import { atLeast, atMost, type Row } from './rows';

/** Items that must all be picked, or of which none may be. */
export class FixedItems extends Constraint {
  readonly isHereditary: boolean;
  override readonly fixed: { items: readonly number[]; arePicked: boolean };
  private readonly members: Set<number>;

  constructor(items: readonly number[], arePicked: boolean) {
    super();
    this.isHereditary = !arePicked;
    this.fixed = { items, arePicked };
    this.members = new Set(items);
  }

  override rows(): Row[] {
    const items = [...this.members];
    return [this.fixed.arePicked ? atLeast(items.length, items) : atMost(0, items)];
  }

  track(): ConstraintTracker {
    const { arePicked } = this.fixed;
    const fixed = this.members;
    let picked = 0;
    return {
      get violation() {
        return arePicked ? fixed.size - picked : picked;
      },
      admits: (item) => arePicked || !fixed.has(item),
      usage: (item) => Number(!arePicked && fixed.has(item)),
      add(item) {
        if (fixed.has(item)) picked++;
      },
      remove(item) {
        if (fixed.has(item)) picked--;
      },
    };
  }
}

export const including = (items: readonly number[]): FixedItems => new FixedItems(items, true);

export const excluding = (items: readonly number[]): FixedItems => new FixedItems(items, false);
