import { NO_BAR, type Screen } from '../../kernels/screen';
import { sweep } from '../../kernels/sweep';

/** Puts an item's best `most` of these targets first, exactly. It tells whether all of those are at a key of 0. */
export type Narrowing = (item: number, targets: Int32Array) => boolean;

/**
 * For each item, the targets that may be among its `most` nearest: a heap of the least estimates, with the largest on
 * top, and after it those that 16 bits cannot tell from that one.
 */
export class Shortlists {
  private readonly capacity: number;
  private readonly targets: Int32Array;
  private readonly estimates: Int32Array;
  private readonly lengths: Int32Array;
  private readonly bars: Int32Array;
  /** Where an item has `most` copies of itself, no later target can displace one. */
  private readonly lastUseful: Int32Array;

  constructor(
    private readonly screen: Screen,
    private readonly most: number,
    private readonly narrow: Narrowing,
  ) {
    const { rows, columns } = screen.space;
    this.capacity = most + Math.ceil(most / 2) + 8;
    this.targets = new Int32Array(rows * this.capacity);
    this.estimates = new Int32Array(rows * this.capacity);
    this.lengths = new Int32Array(rows);
    this.bars = new Int32Array(rows).fill(NO_BAR);
    this.lastUseful = new Int32Array(rows).fill(columns);
    sweep(screen, NO_BAR, (item, target, estimate) => {
      if (target <= this.lastUseful[item]) this.offer(item, target, estimate);
      return this.bars[item];
    });
  }

  of(item: number): Int32Array {
    this.dropFar(item);
    return this.targets.subarray(item * this.capacity, item * this.capacity + this.lengths[item]);
  }

  private offer(item: number, target: number, estimate: number): void {
    const { estimates, targets, most } = this;
    const start = item * this.capacity;
    const last = start + this.lengths[item]++;
    targets[last] = target;
    estimates[last] = estimate;
    if (last === start + most - 1) this.makeHeap(item);
    else if (last >= start + most && estimate < estimates[start]) {
      this.swap(start, last);
      this.sink(start, 0);
      this.bars[item] = this.screen.barForEstimate(estimates[start]);
      if (estimates[last] > this.bars[item]) this.lengths[item]--;
    }
    if (this.lengths[item] === this.capacity) this.makeRoom(item);
  }

  private dropFar(item: number): void {
    const start = item * this.capacity;
    for (let at = start + this.lengths[item] - 1; at >= start + this.most; at--)
      if (this.estimates[at] > this.bars[item]) this.swap(at, start + --this.lengths[item]);
  }

  /** Among ties and copies, only the exact keys can decide. */
  private makeRoom(item: number): void {
    const { most, capacity } = this;
    const targets = this.of(item);
    if (targets.length < (most + capacity) / 2) return;
    const start = item * capacity;
    const estimateOf = new Map([...targets].map((target, at) => [target, this.estimates[start + at]]));
    if (this.narrow(item, targets)) this.lastUseful[item] = targets[most - 1];
    for (let at = 0; at < most; at++) this.estimates[start + at] = estimateOf.get(targets[at]) as number;
    this.lengths[item] = most;
    this.makeHeap(item);
  }

  private makeHeap(item: number): void {
    const start = item * this.capacity;
    for (let place = (this.most >> 1) - 1; place >= 0; place--) this.sink(start, place);
    this.bars[item] = this.screen.barForEstimate(this.estimates[start]);
  }

  private sink(start: number, from: number): void {
    const { estimates, most } = this;
    for (let place = from, child = 2 * place + 1; child < most; place = child, child = 2 * place + 1) {
      if (child + 1 < most && estimates[start + child + 1] > estimates[start + child]) child++;
      if (estimates[start + child] <= estimates[start + place]) return;
      this.swap(start + place, start + child);
    }
  }

  private swap(a: number, b: number): void {
    const { targets, estimates } = this;
    const target = targets[a];
    const estimate = estimates[a];
    targets[a] = targets[b];
    estimates[a] = estimates[b];
    targets[b] = target;
    estimates[b] = estimate;
  }
}
