import { countWork } from '../../../base/work';
import { dot } from '../matrix';
import { ComputedMatrix } from './computed';

/** Σ x · y, between vectors that lie row after row. */
export class DotProducts extends ComputedMatrix {
  constructor(
    private readonly items: Float64Array,
    private readonly targets: Float64Array,
    private readonly width: number,
  ) {
    const isGram = items === targets;
    const isNonNegative = [items, targets].every((values) => values.every((value) => value >= 0));
    super(items.length / width, targets.length / width, {
      symmetric: isGram,
      semidefinite: isGram,
      low: isNonNegative ? 0 : undefined,
    });
  }

  entry(item: number, target: number): number {
    const { items, targets, width } = this;
    return dot(
      items.subarray(item * width, (item + 1) * width),
      targets.subarray(target * width, (target + 1) * width),
    );
  }

  protected fillRow(item: number, values: Float64Array): void {
    this.fill(this.items, item, this.targets, values);
  }

  protected fillColumn(target: number, values: Float64Array): void {
    this.fill(this.targets, target, this.items, values);
  }

  private fill(own: Float64Array, row: number, others: Float64Array, values: Float64Array): void {
    const { width } = this;
    for (let other = 0; other < values.length; other++) {
      let sum = 0;
      for (let at = 0; at < width; at++) sum += own[row * width + at] * others[other * width + at];
      values[other] = sum;
    }
    countWork(others.length);
  }
}
