import { Constraint, type ConstraintTracker } from './constraint';

/** At most so many picks. */
export class SizeLimit extends Constraint {
  readonly isHereditary = true;

  constructor(readonly most: number) {
    super();
  }

  track(): ConstraintTracker {
    return new SizeTracker(this.most);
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
