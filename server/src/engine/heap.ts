/** Its own function, so that the compiler keeps this hot loop tight. */
export function nextAbove(scores: Float64Array, from: number, bar: number): number {
  const { length } = scores;
  let at = from;
  while (at < length && scores[at] <= bar) at++;
  return at;
}

/** Keeps the `capacity` highest scores that it is offered. */
export class BestOf {
  size = 0;
  /** A score must be above this to get in. */
  bar: number;
  private readonly scores: Float64Array;
  private readonly indices: Int32Array;

  constructor(
    private readonly capacity: number,
    private readonly floor = Number.NEGATIVE_INFINITY,
  ) {
    this.scores = new Float64Array(capacity);
    this.indices = new Int32Array(capacity);
    this.bar = capacity > 0 ? floor : Number.POSITIVE_INFINITY;
  }

  clear(): void {
    this.size = 0;
    this.bar = this.floor;
  }

  /** The lowest of those kept. */
  get last(): number {
    return this.indices[0];
  }

  kept(): number[] {
    return Array.from(this.indices.subarray(0, this.size));
  }

  /** Offers every score that `admits` allows, which is asked only about those that would get in. NaN always would. */
  scan(scores: Float64Array, admits: (index: number) => boolean): void {
    for (let at = nextAbove(scores, 0, this.bar); at < scores.length; at = nextAbove(scores, at + 1, this.bar)) {
      if (admits(at)) this.offer(scores[at], at);
    }
  }

  /** The score must be above `bar`. */
  offer(score: number, index: number): void {
    const { scores } = this;
    let at = 0;
    if (this.size < this.capacity) {
      for (at = this.size++; at > 0 && scores[(at - 1) >> 1] > score; at = (at - 1) >> 1) this.move((at - 1) >> 1, at);
    } else {
      for (let child = 1; child < this.size; at = child, child = 2 * at + 1) {
        if (child + 1 < this.size && scores[child + 1] < scores[child]) child++;
        if (scores[child] >= score) break;
        this.move(child, at);
      }
    }
    scores[at] = score;
    this.indices[at] = index;
    if (this.size === this.capacity) this.bar = scores[0];
  }

  private move(from: number, to: number): void {
    this.scores[to] = this.scores[from];
    this.indices[to] = this.indices[from];
  }
}
