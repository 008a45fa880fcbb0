import { type Lazy, lazy } from '../../base/lazy';
import { countWork } from '../../base/work';
import { LAST_DIGITS, NEGLIGIBLE_ERROR, noiseIn } from '../rounding';
import type { Demand, Given, Oracle, SetFunction } from '../set-function';
import type { ValueOracle } from './value-oracle';

/** The worst that the oracles have met, to hold assumptions against afterwards. */
class Sightings {
  private lowest = { by: 0, set: [] as number[] };
  private fall = { by: 0, set: [] as number[], item: 0 };
  private rise = { by: 0, order: [] as number[], since: 0, item: 0 };

  constructor(private readonly atEmpty: Lazy<number>) {}

  errorOf(value: number): number {
    return NEGLIGIBLE_ERROR * Math.abs(value) + noiseIn(value, this.atEmpty());
  }

  noteStep(set: readonly number[], item: number, before: number, after: number): void {
    if (-after > this.lowest.by) this.lowest = { by: -after, set: [...set, item] };
    const by = before - after - this.errorOf(before) - this.errorOf(after);
    if (by > this.fall.by) this.fall = { by, set: [...set], item };
  }

  /** The item gains more after all of `order` than after its first `since`, by this share. */
  noteRise(order: readonly number[], since: number, item: number, by: number): void {
    if (by > this.rise.by) this.rise = { by, order: [...order], since, item };
  }

  pairs(): [A: number[], B: number[]][] {
    const { lowest, fall, rise } = this;
    const pairs: [number[], number[]][] = [];
    if (lowest.by > 0) pairs.push([lowest.set.slice(0, -1), lowest.set.slice(-1)], [lowest.set, []]);
    if (fall.by > 0) pairs.push([fall.set, [fall.item]]);
    for (let step = rise.since; step < rise.order.length; step++)
      pairs.push([rise.order.slice(0, step), [rise.order[step], rise.item]]);
    return pairs;
  }
}

const NEVER = -1;

class GivenOracle implements Oracle {
  readonly valueError = 0;
  readonly lags: Oracle['lags'];
  private readonly picked: number[] = [];
  private readonly isPicked: Uint8Array;
  private readonly current: Float64Array;
  /** How many picks there were when each gain was found. Taking a pick away forgets them all. */
  private readonly foundAt: Int32Array;
  /** The value with each number of picks, where it was asked for. */
  private reached: number[] = [];
  private isBehind = true;
  private largestValue = 0;

  constructor(
    n: number,
    private readonly values: ValueOracle,
    private readonly sightings: Sightings,
    private readonly demand: Demand,
  ) {
    this.isPicked = new Uint8Array(n);
    this.current = new Float64Array(n);
    this.foundAt = new Int32Array(n).fill(NEVER);
    this.lags = demand.mayLag ? (item) => this.isOld(item) : undefined;
  }

  get value(): number {
    this.reached[this.picked.length] ??= this.values.valueOf(this.picked);
    return this.reached[this.picked.length];
  }

  get gains(): Float64Array {
    if (this.isBehind) this.catchUp();
    return this.current;
  }

  get largestError(): number {
    if (this.isBehind) this.catchUp();
    return LAST_DIGITS * this.largestValue;
  }

  error(item: number): number {
    const { value, gains } = this;
    return LAST_DIGITS * Math.max(Math.abs(value), Math.abs(value + gains[item]));
  }

  settle(item: number): void {
    if (this.isBehind) this.catchUp();
    if (this.isOld(item) && !this.isPicked[item]) this.find([item]);
  }

  add(item: number): void {
    this.picked.push(item);
    this.isPicked[item] = 1;
    this.isBehind = true;
  }

  remove(item: number): void {
    this.picked.splice(this.picked.lastIndexOf(item), 1);
    this.isPicked[item] = 0;
    this.foundAt.fill(NEVER);
    this.reached = [];
    this.isBehind = true;
  }

  loss(item: number): number {
    const rest = this.picked.filter((other) => other !== item);
    const without = this.values.valueOf(rest);
    this.sightings.noteStep(rest, item, without, this.value);
    return this.value - without;
  }

  private isOld(item: number): boolean {
    return this.foundAt[item] !== this.picked.length;
  }

  private catchUp(): void {
    const { current, foundAt, isPicked, demand, value } = this;
    const items: number[] = [];
    this.largestValue = Math.abs(value);
    for (let item = 0; item < current.length; item++) {
      if (demand.mayLag && foundAt[item] !== NEVER)
        this.largestValue = Math.max(this.largestValue, Math.abs(value + current[item]));
      else if (!isPicked[item] && demand.wants(item)) items.push(item);
    }
    countWork(4 * current.length);
    this.find(items);
    this.isBehind = false;
  }

  private find(items: number[]): void {
    const { picked, current, foundAt, value, sightings } = this;
    this.values.valuesWith(picked, items).forEach((after, at) => {
      const item = items[at];
      sightings.noteStep(picked, item, value, after);
      if (foundAt[item] !== NEVER) {
        const earlier = this.reached[foundAt[item]];
        const [joint, own] = [after - earlier, value - earlier + current[item]];
        const rounding = 2 * (sightings.errorOf(earlier) + sightings.errorOf(after));
        const share = (joint - own - rounding) / Math.max(Math.abs(joint), Math.abs(own));
        sightings.noteRise(picked, foundAt[item], item, share);
      }
      current[item] = after - value;
      foundAt[item] = picked.length;
      this.largestValue = Math.max(this.largestValue, Math.abs(after));
    });
  }
}

/** A function that the calling program gives. Each value may be slow to get, so only those that are needed are. */
export function givenFunction(values: ValueOracle, n: number): SetFunction {
  const sightings = new Sightings(lazy(() => values.valueOf([])));
  const given: Given = {
    get evaluations() {
      return values.evaluations;
    },
    suspects: () => sightings.pairs(),
  };
  return {
    given,
    isCostly: true,
    oracle: (demand = { wants: () => true, mayLag: false }) => new GivenOracle(n, values, sightings, demand),
    prefixes(order, first = 0) {
      const reached = new Float64Array(order.length + 1);
      for (let length = first; length <= order.length; length++)
        reached[length] = values.valueOf(order.slice(0, length));
      return { values: reached, magnitudes: reached.map(Math.abs) };
    },
  };
}
