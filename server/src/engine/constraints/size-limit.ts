import { Constraint, type ConstraintTracker } from './constraint';
import { atMost, type Row, type RowScope } from './rows';

/** At most so many picks. */
export class SizeLimit extends Constraint {
  readonly isHereditary = true;
  override readonly sizes: { least: number; most: number };

  constructor(most: number) {
    super();
    this.sizes = { least: 0, most };
  }

  override rows({ included, candidates }: RowScope): Row[] {
    return [atMost(this.sizes.most, [...included, ...candidates])];
  }

  track(): ConstraintTracker {
    return new SizeTracker(this.sizes.most);
  }
}

class SizeTracker implements ConstraintTracker {
  constructor(private left: number) {}

  get violation(): number {
    return Math.max(0, -this.left);
  }

  admits(): boolean {
    return this.left >= 1;
  }

  usage(): number {
    return 1;
  }

  add(): void {
    this.left--;
  }

  remove(): void {
    this.left++;
  }
}
