import { lazy } from '../../base/lazy';
import { countWork } from '../../base/work';
import type { Matrix, PickList } from '../matrices/matrix';
import { finiteCeiling, hasUnreachablePair, isWholeWhereFinite } from '../matrices/reach';
import type { SetFunction } from '../set-function';
import { BottleneckOracle } from './bottleneck';
import { NearestPicks } from './nearest-picks';

/** What of a problem is part of this function's definition. */
export interface Setting {
  /** Two of these may be as near as they like. */
  included: readonly number[];
  /** The size of the problem's answers. */
  size?: number;
  /** Whether a set of that size may be one. An infinite value is then a fault, and gets no stand-in. */
  isFeasible?(set: readonly number[]): boolean;
}

/** The least distance between two picks. */
export function minDistance(distances: Matrix, { included, size = Infinity, isFeasible }: Setting): SetFunction {
  const isAnswer = (set: readonly number[]): boolean => set.length >= size && isFeasible?.(set) !== false;
  const far = lazy(() => Math.ceil(finiteCeiling(distances)));
  const isIncluded = new Set(included);
  const spacingOf = (item: number, others: readonly number[], count = others.length): number => {
    const isFixed = isIncluded.has(item);
    let least = Number.POSITIVE_INFINITY;
    for (let at = 0; at < count; at++) {
      const other = others[at];
      if (other !== item && !(isFixed && isIncluded.has(other))) least = Math.min(least, distances.entry(other, item));
    }
    countWork(20 * count);
    return least;
  };
  return {
    structure: { kind: 'spacing', distances, included },
    oracle: () => new SpacingOracle(distances, far(), size, isAnswer, spacingOf),
    prefixes(order) {
      const spacings = new Float64Array(order.length + 1).fill(Number.POSITIVE_INFINITY);
      // An included item is compared only with the picks that are not.
      const [all, free] = [new NearestOfPicks(distances), new NearestOfPicks(distances)];
      for (const [step, item] of order.entries()) {
        spacings[step + 1] = (isIncluded.has(item) ? free : all).least(item, spacings[step]);
        all.add(item);
        if (isIncluded.size > 0 && !isIncluded.has(item)) free.add(item);
      }
      const values = spacings.map((spacing, picks) =>
        Number.isFinite(spacing) || (picks >= size && isAnswer(order.slice(0, picks))) ? spacing : far(),
      );
      return { values, magnitudes: values, finiteFrom: spacings.lastIndexOf(Number.POSITIVE_INFINITY) + 1 };
    },
    isWhole: () => isWholeWhereFinite(distances),
    ceiling: () => (Number.isFinite(size) && !hasUnreachablePair(distances) ? distances.ceiling() : Infinity),
  };
}

class NearestOfPicks {
  private readonly picks: PickList;
  private count = 0;

  constructor(distances: Matrix) {
    this.picks = distances.pickList();
  }

  add(item: number): void {
    this.picks.add(item);
    this.count++;
  }

  /** The lesser of `known` and the item's distance to the nearest pick. */
  least(item: number, known: number): number {
    const { picks, count } = this;
    countWork(picks.cost * count);
    if (picks.settle) return Math.min(known, picks.settle(item));
    let least = known;
    for (let at = 0; at < count; at += picks.batch)
      least = Math.min(least, picks.least(item, at, Math.min(count, at + picks.batch)));
    return least;
  }
}

class SpacingOracle extends BottleneckOracle {
  private readonly nearest: NearestPicks;
  /** The least distance among the first 0, 1, 2, … picks. */
  private readonly spacings = [Number.POSITIVE_INFINITY];

  constructor(
    distances: Matrix,
    far: number,
    private readonly size: number,
    private readonly isAnswer: (set: readonly number[]) => boolean,
    private readonly spacingOf: (item: number, others: readonly number[], count?: number) => number,
  ) {
    super(distances.rows, far, far);
    this.nearest = new NearestPicks(distances);
  }

  add(item: number): void {
    this.nearest.add(item);
    this.measure();
  }

  remove(item: number): void {
    this.spacings.length = this.nearest.picked.lastIndexOf(item) + 1;
    this.nearest.remove(item);
    this.measure();
  }

  loss(item: number): number {
    const { picked } = this.nearest;
    if (this.spacingOf(item, picked) > this.value) return 0;
    const others = picked.filter((other) => other !== item);
    return this.value - others.reduce((least, one, at) => Math.min(least, this.spacingOf(one, others, at)), this.far);
  }

  protected fillGains(gains: Float64Array): void {
    const { distances, picked } = this.nearest;
    const isLast = picked.length + 1 >= this.size;
    for (let item = 0; item < gains.length; item++) {
      const spacing = Math.min(this.spacings[picked.length], distances[item]);
      const isFault = isLast && spacing === Infinity && this.isAnswer([...picked, item]);
      gains[item] = (isFault ? spacing : Math.min(this.far, spacing)) - this.value;
    }
    countWork(gains.length);
  }

  private measure(): void {
    const { spacings } = this;
    const { picked } = this.nearest;
    for (let step = spacings.length - 1; step < picked.length; step++)
      spacings.push(Math.min(spacings[step], this.spacingOf(picked[step], picked, step)));
    this.changeTo(Math.min(this.far, spacings[picked.length]));
  }
}
