import { countWork } from '../../base/work';
import type { Line } from '../matrices/matrix';
import type { Oracle, SetFunction } from '../set-function';
import type { FollowedParts, Parts } from './extremum-parts';

/** The least of several values or, with a `sign` of −1, the greatest. Above 0, `softness` lets the nearly least count too. */
class Extreme {
  private least = 0;
  private mass = 0;
  private order: Int32Array | undefined;
  private readonly touchedBy: Int32Array;
  private looks = 0;

  constructor(
    private readonly values: Float64Array,
    private readonly sign: number,
    private readonly softness: number,
  ) {
    this.touchedBy = new Int32Array(values.length);
  }

  /** Reads the values afresh. */
  update(): number {
    const { values, sign, softness } = this;
    this.order = undefined;
    this.least = values.reduce((least, value) => Math.min(least, sign * value), Infinity);
    this.mass = softness > 0 ? values.reduce((sum, value) => sum + this.massOf(sign * value), 0) : 1;
    countWork(values.length * (softness > 0 ? 10 : 1));
    return sign * (this.least - softness * Math.log(this.mass)) + 0;
  }

  /** What it would be if `direction` times these changes were made. */
  after({ values: changes, indices }: Line, direction: number): number {
    const { values, sign, softness, touchedBy } = this;
    const look = ++this.looks;
    let least = Number.POSITIVE_INFINITY;
    let mass = this.mass;
    for (let at = 0; at < changes.length; at++) {
      const part = indices ? indices[at] : at;
      const moved = sign * (values[part] + direction * changes[at]);
      if (moved < least) least = moved;
      if (softness > 0 && changes[at] !== 0) mass += this.massOf(moved) - this.massOf(sign * values[part]);
      touchedBy[part] = look;
    }
    countWork(changes.length * (softness > 0 ? 12 : 2) + 10);
    if (changes.length < values.length) {
      this.order ??= Int32Array.from(values.keys()).sort((a, b) => sign * (values[a] - values[b]));
      least = Math.min(least, sign * values[this.order.find((part) => touchedBy[part] !== look) as number]);
    }
    if (softness === 0) return sign * least + 0;
    const soft = this.least - softness * Math.log(Math.max(mass, Number.MIN_VALUE));
    return sign * Math.max(least - softness * Math.log(values.length), Math.min(least, soft));
  }

  private massOf(value: number): number {
    return Math.exp((this.least - value) / this.softness);
  }
}

class ExtremumOracle implements Oracle {
  value: number;
  valueError: number;
  private readonly extreme: Extreme;
  private readonly current: Float64Array;
  private isStale = true;

  constructor(
    private readonly parts: FollowedParts,
    n: number,
    sign: number,
    softness: number,
  ) {
    this.extreme = new Extreme(parts.values, sign, softness);
    this.current = new Float64Array(n);
    this.value = this.extreme.update();
    this.valueError = parts.error();
  }

  get gains(): Float64Array {
    const { current, extreme, parts, value } = this;
    for (let item = 0; this.isStale && item < current.length; item++)
      current[item] = extreme.after(parts.gainsOf(item), 1) - value;
    this.isStale = false;
    return current;
  }

  get largestError(): number {
    return 2 * this.valueError;
  }

  error(): number {
    return this.largestError;
  }

  settle(): void {}

  loss(item: number): number {
    return this.value - this.extreme.after(this.parts.lossesOf(item), -1);
  }

  add(item: number): void {
    this.parts.add(item);
    this.follow();
  }

  remove(item: number): void {
    this.parts.remove(item);
    this.follow();
  }

  private follow(): void {
    this.value = this.extreme.update();
    this.valueError = this.parts.error();
    this.isStale = true;
  }
}

/** Half of what an item typically changes a part by, from this set on. */
function softnessAt(parts: Parts, set: readonly number[]): number {
  const followed = parts.follow();
  for (const item of set) followed.add(item);
  let sum = 0;
  let count = 0;
  for (let item = 0; item < parts.itemCount; item++) {
    for (const change of followed.gainsOf(item).values) {
      sum += Math.abs(change);
      count += Number(change !== 0);
    }
  }
  return sum / count / 2 || 0;
}

/** The least of the parts, or the greatest. There is at least one. */
export function extremum(parts: Parts, isLeast: boolean, softness = 0): SetFunction {
  const sign = isLeast ? 1 : -1;
  return {
    structure: { kind: 'extremum', isLeast, of: parts.of },
    oracle: () => new ExtremumOracle(parts.follow(), parts.itemCount, sign, softness),
    prefixes(order) {
      const values = new Float64Array(order.length + 1);
      const magnitudes = new Float64Array(order.length + 1);
      const finiteFrom = parts.along(order, (length, own, ownMagnitudes) => {
        values[length] = new Extreme(own, sign, softness).update();
        magnitudes[length] = ownMagnitudes[own.indexOf(values[length])] ?? Math.abs(values[length]);
      });
      return { values, magnitudes, finiteFrom };
    },
    isWhole: () => softness === 0 && parts.isWhole(),
    ceiling: (size) => parts.ceilings(size).reduce((one, other) => (isLeast ? Math.min : Math.max)(one, other)),
    relax: isLeast ? parts.relaxLeast : undefined,
    guide: (set) => extremum(parts, isLeast, softnessAt(parts, set)),
  };
}
