import { lazy } from '../../base/lazy';
import { countWork } from '../../base/work';
import { type FeatureKernel, featureKernel } from '../kernels/features';
import { gatherLines, type SparseLines } from '../matrices/kinds/sparse';
import { addLine, type Line, largestMagnitude } from '../matrices/matrix';
import { ROUNDING, withAllowance } from '../rounding';
import { type Oracle, type Relaxation, type SetFunction, sumsOfGains } from '../set-function';

export type Concave = 'sqrt' | 'log1p';

/** Amounts ≥ 0, a row for each item, and the concave φ of their totals. */
class Features {
  readonly items: number;
  readonly isRoot: boolean;

  constructor(
    readonly amounts: Float64Array,
    readonly count: number,
    concave: Concave,
  ) {
    this.items = amounts.length / count;
    this.isRoot = concave === 'sqrt';
  }

  readonly kernel = lazy(() => featureKernel(this.amounts, this.count, this.isRoot));

  readonly byFeature = lazy(
    (): SparseLines =>
      gatherLines(this.count, true, (visit) => {
        this.amounts.forEach((amount, at) => {
          if (amount > 0) visit(at % this.count, Math.floor(at / this.count), amount);
        });
      }),
  );

  row(item: number): Line {
    return { values: this.amounts.subarray(item * this.count, (item + 1) * this.count), indices: undefined };
  }

  /** φ(total + amount) − φ(total), without the subtraction. */
  rise(total: number, amount: number): number {
    if (amount === 0) return 0;
    return this.isRoot ? amount / (Math.sqrt(total + amount) + Math.sqrt(total)) : Math.log1p(amount / (1 + total));
  }

  gainOf(item: number, totals: Float64Array): number {
    countWork(8 * this.count);
    return this.row(item).values.reduce((sum, amount, feature) => sum + this.rise(totals[feature], amount), 0);
  }

  slope(total: number): number {
    return this.isRoot ? 0.5 / Math.sqrt(total) : 1 / (1 + total);
  }

  totalsOf(items: Iterable<number>): Float64Array {
    const totals = new Float64Array(this.count);
    for (const item of items) addLine(totals, this.row(item), 1);
    return totals;
  }

  valueOf(totals: Float64Array): number {
    return totals.reduce((sum, total) => sum + this.rise(0, total), 0);
  }
}

/** Σ_features φ(the feature's total over S) */
export function featureBased(amounts: Float64Array, count: number, concave: Concave): SetFunction {
  const features = new Features(amounts, count, concave);
  return {
    oracle: () => new FeatureOracle(features),
    prefixes(order) {
      const totals = new Float64Array(count);
      return sumsOfGains(order, (item) => {
        const gain = features.gainOf(item, totals);
        addLine(totals, features.row(item), 1);
        return gain;
      });
    },
    ceiling: () => features.valueOf(features.totalsOf(new Uint8Array(features.items).keys())),
    relax: (start) => tangentRelaxation(features, start),
  };
}

/** A concave function lies below each of its tangents. Frank–Wolfe steps move the point of contact. */
function tangentRelaxation(features: Features, start: readonly number[]): Relaxation {
  const { amounts, count, items } = features;
  // A root is vertical at 0, so the contact stays a little above it.
  const floors = features
    .totalsOf(new Uint8Array(items).keys())
    .map((total) => total / items / 1000 + Number.MIN_VALUE);
  const contact = features.totalsOf(start).map((total, feature) => total + floors[feature]);
  let steps = 0;
  return {
    majorant(vector) {
      const slopes = contact.map((total) => features.slope(total));
      for (let item = 0; item < items; item++) {
        let sum = 0;
        for (let feature = 0; feature < count; feature++) sum += slopes[feature] * amounts[item * count + feature];
        vector[item] = sum;
      }
      countWork(amounts.length);
      return contact.reduce(
        (sum, total, feature) => sum + withAllowance(features.rise(0, total)) - slopes[feature] * total,
        0,
      );
    },
    improve({ items: chosen, shares }) {
      const step = 2 / (++steps + 10);
      for (let feature = 0; feature < count; feature++) contact[feature] += step * (floors[feature] - contact[feature]);
      for (const [at, item] of chosen.entries()) addLine(contact, features.row(item), step * shares[at]);
    },
  };
}

/** The gains are brought up to date when they are next read, and only for the features whose totals moved. */
class FeatureOracle implements Oracle {
  value = 0;
  private readonly picked = new Set<number>();
  private readonly current: Float64Array;
  private readonly kernel: FeatureKernel | undefined;
  /** What each gain's error is a share of: the first gains where they are updated, or else the gains themselves. */
  private readonly magnitudes: Float64Array;
  private readonly largestGain: number;
  /** The items whose gains were computed afresh for this set. */
  private readonly settled = new Set<number>();
  private totals: Float64Array;
  private totalsOfGains: Float64Array | undefined;
  private isStale = true;

  constructor(private readonly features: Features) {
    this.current = new Float64Array(features.items);
    this.totals = new Float64Array(features.count);
    this.kernel = features.kernel();
    this.magnitudes = this.kernel ? this.gains : this.gains.slice();
    this.largestGain = largestMagnitude(this.gains);
  }

  get gains(): Float64Array {
    if (!this.isStale) return this.current;
    if (this.kernel) this.kernel.fillGains(this.totals, this.current);
    else this.updateGains();
    this.isStale = false;
    return this.current;
  }

  get valueError(): number {
    return ROUNDING * this.value;
  }

  get largestError(): number {
    return 2 * this.errorAt(this.largestGain);
  }

  error(item: number): number {
    const gain = this.gains[item];
    return this.settled.has(item) ? ROUNDING * gain : this.errorAt(this.magnitudes[item]);
  }

  settle(item: number): void {
    this.gains[item] = this.features.gainOf(item, this.totals);
    this.settled.add(item);
  }

  add(item: number): void {
    this.picked.add(item);
    addLine(this.totals, this.features.row(item), 1);
    this.totalsChanged();
  }

  /** Sums the totals afresh: a root would magnify what subtraction leaves of a total that should be 0. */
  remove(item: number): void {
    this.picked.delete(item);
    this.totals = this.features.totalsOf(this.picked);
    this.totalsChanged();
  }

  loss(item: number): number {
    const { features, totals } = this;
    countWork(8 * features.count);
    return features
      .row(item)
      .values.reduce((sum, amount, at) => sum + features.rise(Math.max(0, totals[at] - amount), amount), 0);
  }

  private errorAt(magnitude: number): number {
    return this.kernel ? this.kernel.errorAt(magnitude) : ROUNDING * magnitude;
  }

  private totalsChanged(): void {
    if (this.settled.size > 0) this.settled.clear();
    this.value = this.features.valueOf(this.totals);
    this.isStale = true;
  }

  private updateGains(): void {
    const { features, totals, totalsOfGains, current } = this;
    const { starts, ends, indices, values } = features.byFeature() as Required<SparseLines>;
    totals.forEach((total, feature) => {
      const before = totalsOfGains?.[feature];
      if (total === before) return;
      for (let at = starts[feature]; at < ends[feature]; at++) {
        current[indices[at]] +=
          features.rise(total, values[at]) - (before === undefined ? 0 : features.rise(before, values[at]));
      }
      countWork(10 * (ends[feature] - starts[feature]));
    });
    this.totalsOfGains = totals.slice();
  }
}
