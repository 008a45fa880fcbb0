import { NO_BAR } from '../../kernels/screen';

const NONE = -1;

/** For each item, the `most` targets with the least estimates, with ties to the earlier. The order of offers does not matter. */
export class NearestHeaps {
  private readonly targets: Int32Array;
  private readonly estimates: Int32Array;

  constructor(
    count: number,
    private readonly most: number,
  ) {
    this.targets = new Int32Array(count * most).fill(NONE);
    this.estimates = new Int32Array(count * most).fill(NO_BAR);
  }

  /** No target with a larger estimate can enter. */
  barOf(item: number): number {
    return this.estimates[item * this.most];
  }

  /** Returns the bar from now on. A target that is there already stays there once. */
  offer(item: number, target: number, estimate: number): number {
    const { targets, estimates, most } = this;
    const start = item * most;
    if (!this.isWorse(start, target, estimate)) return estimates[start];
    for (let at = start; at < start + most; at++) if (targets[at] === target) return estimates[start];
    let place = 0;
    for (let child = 1; child < most; place = child, child = 2 * place + 1) {
      if (child + 1 < most && this.isWorse(start + child + 1, targets[start + child], estimates[start + child]))
        child++;
      if (!this.isWorse(start + child, target, estimate)) break;
      targets[start + place] = targets[start + child];
      estimates[start + place] = estimates[start + child];
    }
    targets[start + place] = target;
    estimates[start + place] = estimate;
    return estimates[start];
  }

  /** In the order of their numbers. */
  targetsOf(item: number): Int32Array {
    const sorted = this.targets.slice(item * this.most, (item + 1) * this.most).sort();
    return sorted.subarray(sorted.lastIndexOf(NONE) + 1);
  }

  /** The nearest target, and the others whose estimates are at most so many times its own. */
  nearlyNearest(item: number, ratio: number): number[] {
    const estimates = this.estimates.subarray(item * this.most, (item + 1) * this.most);
    const limit = ratio * Math.min(...estimates);
    const found: number[] = [];
    for (let at = 0; at < this.most; at++) {
      const target = this.targets[item * this.most + at];
      if (target !== NONE && estimates[at] <= limit) found.push(target);
    }
    return found.sort((a, b) => a - b);
  }

  private isWorse(at: number, target: number, estimate: number): boolean {
    return this.estimates[at] > estimate || (this.estimates[at] === estimate && this.targets[at] > target);
  }
}
