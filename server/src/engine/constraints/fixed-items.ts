import { Constraint, type ConstraintTracker } from './constraint';

/** Items that must all be picked, or of which none may be. */
export class FixedItems extends Constraint {
  readonly isHereditary: boolean;
  private readonly fixed: Set<number>;

  constructor(
    readonly items: readonly number[],
    readonly arePicked: boolean,
  ) {
    super();
    this.isHereditary = !arePicked;
    this.fixed = new Set(items);
  }

  track(): ConstraintTracker {
    const { arePicked, fixed } = this;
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
