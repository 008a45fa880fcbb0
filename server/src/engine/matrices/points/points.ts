import { lazy } from '../../../base/lazy';
import { countWork, currentSettings, inStage } from '../../../base/work';
import { BandKernel } from '../../kernels/bands';
import { farthestKey } from '../../kernels/farthest';
import { MOST_PLAIN_DIMENSIONS, Screen } from '../../kernels/screen';
import { isSignificant, LAST_DIGITS, ROUNDING } from '../../rounding';
import { ComputedMatrix } from '../kinds/computed';
import { Bands, type Line, largestMagnitude, type Matrix, type PickList, sumOf, type Traits } from '../matrix';
import { applyCurve, type Curve, curveAt, curveTraits } from './curves';
import { pickListOf } from './point-picks';
import type { Space } from './space';

/** Below this, 1 less a distance has lost too many of a cosine's digits. */
const SMALL_COSINE = 1e-5;

/** From here, looking an entry up in another row is quicker than computing it. */
const LEAST_MIRRORED_DIMENSIONS = 96;

function traitsOf(space: Space, curve?: Curve): Traits {
  const { isSymmetric: symmetric, metric } = space;
  if (!curve) {
    const sigma = metric === 'squared_euclidean' || metric === 'cosine_distance' ? 2 : 1;
    const always = { low: 0, finite: true, inMetricSpace: sigma === 1 };
    return symmetric ? { ...always, symmetric, sigma, negativeType: true } : always;
  }
  const isKernel =
    curve.kind === 'cosine' || curve.kind === 'exponential' || (curve.kind === 'gaussian' && metric === 'euclidean');
  const traits = { ...curveTraits(curve, { symmetric, low: 0 }), semidefinite: symmetric && isKernel };
  if (curve.kind === 'cosine' && space.items.isNonNegative && (symmetric || space.targets.isNonNegative))
    traits.low = 0;
  return traits;
}

/** Distances between points or, with a curve, similarities. Large ones are summed by the SIMD kernels. */
export class PointMatrix extends ComputedMatrix {
  readonly isLarge = this.rows * this.columns >= currentSettings().kernelPairs;
  private readonly flipped: Space;
  private hasUsedKernel = false;

  constructor(
    readonly space: Space,
    readonly curve?: Curve,
  ) {
    super(space.rows, space.columns, traitsOf(space, curve));
    this.flipped = space.transposed();
  }

  private readonly kernel = lazy(() =>
    this.isLarge && this.curve ? BandKernel.create(this.space, this.curve) : undefined,
  );

  private readonly screen = lazy(() => Screen.create(this.space, MOST_PLAIN_DIMENSIONS));

  private readonly farthestKey = lazy(() => inStage('Finding the largest distance', () => farthestKey(this.space)));

  private readonly aboveFloors = lazy(() => ({
    indices: new Int32Array(this.columns),
    values: new Float64Array(this.columns),
  }));

  entry(item: number, target: number): number {
    return this.keptEntry(item, target) ?? this.entryOfKey(item, target, this.space.key(item, target));
  }

  entryOfKey(item: number, target: number, key: number): number {
    const value = this.valueOfKey(key);
    return this.curve?.kind === 'cosine' && Math.abs(value) < SMALL_COSINE ? this.space.cosine(item, target) : value;
  }

  private valueOfKey(key: number): number {
    const distance = this.space.distanceOf(key);
    return this.curve ? curveAt(this.curve, distance) : distance;
  }

  override get entryError(): number {
    return this.hasUsedKernel ? (this.kernel()?.entryError ?? 0) : 0;
  }

  override pickList(): PickList {
    return this.curve || this.space.isManhattan ? super.pickList() : pickListOf(this.space, this.screen());
  }

  /** `source` may be the negated distances: this matrix less `shift`. The floors and the entries are then of that. */
  override rowAbove(item: number, floors: Float64Array, source: Matrix = this, shift = 0): Line {
    const [kernel, isNegated] = [this.kernel(), source !== this];
    if (!kernel) return source.row(item);
    const { indices, values } = this.aboveFloors();
    const count = kernel.targetsAbove(item, floors, indices, shift * (1 - LAST_DIGITS));
    this.space.fillKeys(item, count, values, indices);
    for (let at = 0; at < count; at++)
      values[at] = isNegated ? -this.space.distanceOf(values[at]) : this.entryOfKey(item, indices[at], values[at]);
    countWork(count * (this.space.dimensions + 10));
    return { values: values.subarray(0, count), indices: indices.subarray(0, count) };
  }

  /** With a `shift`, of this matrix less that. */
  override excessAtMost(item: number, floors: Float64Array, weights: Float64Array, shift = 0): number {
    return this.kernel()?.excessAtMost(item, floors, weights, shift * (1 - LAST_DIGITS)) ?? Number.POSITIVE_INFINITY;
  }

  override addBands(bands: Bands, sums: Float64Array): number {
    if (this.isLarge && this.isLinearOver(bands)) return this.addLinearBands(bands, sums);
    const kernel = this.kernel();
    if (!kernel) return super.addBands(bands, sums);
    this.hasUsedKernel = true;
    return kernel.addBands(bands, sums);
  }

  override estimateRowSums(): { sums: Float64Array; error: number } | undefined {
    if (!this.isLarge || !this.curve) return undefined;
    const low = this.traits.low as number;
    const bands = new Bands(this.columns);
    for (let target = 0; target < this.columns; target++) bands.push(target, 1, low);
    const sums = new Float64Array(this.rows).fill(low * this.columns);
    if (this.isLinearOver(bands)) return { sums, error: this.addLinearBands(bands, sums) };
    if (!this.kernel()) return undefined;
    return { sums, error: this.addBands(bands, sums) + this.columns * this.entryError };
  }

  override columnSums(): Float64Array {
    const estimated = this.isLinear() ? new PointMatrix(this.flipped, this.curve).estimateRowSums() : undefined;
    if (!estimated) return super.columnSums();
    return estimated.sums.map((sum, target) =>
      isSignificant(estimated.error, sum) ? sumOf(this.column(target).values) : sum,
    );
  }

  /** The least similarity is that of the farthest pair, which the kernels find far sooner than a scan would. */
  override isSurelyNonNegative(): boolean {
    if (super.isSurelyNonNegative()) return true;
    return (
      this.isLarge && this.row(0).values.every((value) => value >= 0) && this.valueOfKey(this.farthestKey()) > ROUNDING
    );
  }

  override ceiling(): number {
    if (this.curve) return curveAt(this.curve, 0);
    const { itemRadii, targetRadii } = this.space.aroundCentre();
    const length = (largestMagnitude(itemRadii) + largestMagnitude(targetRadii)) * (1 + 1e-12);
    return this.space.distanceOf(this.space.isManhattan ? length : length * length);
  }

  protected override findLargest(): number {
    if (this.curve) return this.space.isSymmetric ? curveAt(this.curve, 0) : super.findLargest();
    if (!this.isLarge) return super.findLargest();
    return this.space.distanceOf(this.farthestKey());
  }

  protected override findWhole(): boolean {
    const { metric, items, targets } = this.space;
    const keepsWhole = !this.curve || (this.curve.kind === 'closeness' && Number.isSafeInteger(this.curve.limit()));
    const isPolynomial = metric === 'squared_euclidean' || metric === 'manhattan';
    return keepsWhole && isPolynomial && items.isWhole && targets.isWhole;
  }

  protected fillRow(item: number, values: Float64Array): void {
    const { space } = this;
    let first = 0;
    // Rows are mostly asked for in order, so the earlier ones hold the start of this one.
    for (; space.isSymmetric && space.dimensions >= LEAST_MIRRORED_DIMENSIONS && first < item; first++) {
      const mirrored = this.keptEntry(first, item);
      if (mirrored === undefined) break;
      values[first] = mirrored;
    }
    this.fill(space, item, values.subarray(first), first);
  }

  protected fillColumn(target: number, values: Float64Array): void {
    this.fill(this.flipped, target, values);
  }

  private fill(space: Space, from: number, values: Float64Array, first = 0): void {
    space.fillDistances(from, values, first);
    if (this.curve) applyCurve(this.curve, values);
    if (this.curve?.kind !== 'cosine') return;
    for (let to = 0; to < values.length; to++)
      if (Math.abs(values[to]) < SMALL_COSINE) values[to] = space.cosine(from, first + to);
  }

  /** Whether every entry is a constant less a multiple of the squared distance. */
  private isLinear(): boolean {
    const { curve, space } = this;
    const isSquared = space.metric === 'squared_euclidean' || space.metric === 'cosine_distance';
    return isSquared && (curve?.kind === 'cosine' || (curve?.kind === 'closeness' && curve.isLargest));
  }

  private isLinearOver({ count, lows, highs }: Bands): boolean {
    if (!this.isLinear()) return false;
    const [low, high] = [this.traits.low as number, this.ceiling()];
    for (let band = 0; band < count; band++) if (lows[band] !== low || highs[band] < high) return false;
    return true;
  }

  /** Σ w‖x − y‖² = W‖x − c‖² − 2(x − c)·Σ w(y − c) + Σ w‖y − c‖², which takes no pairs. */
  private addLinearBands({ count, targets, weights, lows }: Bands, sums: Float64Array): number {
    const { space } = this;
    const { dimensions } = space;
    const { centre, itemRadii, targetRadii } = space.aroundCentre();
    const pull = new Float64Array(dimensions);
    let [weight, spread] = [0, 0];
    for (let band = 0; band < count; band++) {
      space.targets.addRow(targets[band], weights[band], centre, pull);
      weight += weights[band];
      spread += weights[band] * targetRadii[targets[band]] ** 2;
    }
    const top = weight * (this.ceiling() - lows[0]);
    for (let item = 0; item < this.rows; item++) {
      const along = space.items.along(item, centre, pull);
      sums[item] += top - space.distanceOf(weight * itemRadii[item] ** 2 - 2 * along + spread);
    }
    countWork(3 * (count + this.rows) * dimensions);
    return ROUNDING * Math.abs(top);
  }
}
