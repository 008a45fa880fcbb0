import { countWork } from '../../base/work';
import { dot, type Line, type Matrix, sumOf } from '../matrices/matrix';
import { bestOfRelaxation } from '../relaxations/lagrangian';
import { ROUNDING } from '../rounding';
import { NO_ITEM, type Prefixes, type SetFunction, sumsOfGains } from '../set-function';
import { BandedOracle, type FirstGains, firstGains, sumsBetween } from './banded';

const MOST_KEPT_ENTRIES = 4_000_000;
/** Limits for all the items at once cost about as much as those for this share of them, one at a time. */
const SHARE_LIMITED_ALONE = 1 / 8;
/** A limit that drift would loosen by more than this share is worth finding alone. */
const MOST_DRIFT = 1 / 32;

/** Σ_t w_t max(0, max_{j∈S} s_jt) */
export function facilityLocation(matrix: Matrix, weights: Float64Array): SetFunction {
  const first = firstGains(matrix, weights);
  const floors = new Float64Array(matrix.columns);
  const prefixes = (order: readonly number[]): Prefixes => {
    const best = new Float64Array(matrix.columns);
    return sumsOfGains(order, (item) => {
      const { values, indices } = matrix.rowAbove(item, best);
      let gain = 0;
      for (let at = 0; at < values.length; at++) {
        const target = indices ? indices[at] : at;
        if (values[at] <= best[target]) continue;
        gain += weights[target] * (values[at] - best[target]);
        best[target] = values[at];
      }
      countWork(values.length);
      return gain;
    });
  };
  return {
    structure: { kind: 'best-of', matrix, weights, floors },
    speedsUp: true,
    oracle: () => new FacilityOracle(first(), prefixes, weights, floors),
    prefixes,
    isWhole: () => weights.every(Number.isSafeInteger) && matrix.isWhole(),
    ceiling: () => sumOf(weights) * matrix.ceiling(),
    relax: (start) => bestOfRelaxation(matrix, weights, floors, start),
  };
}

/** Knows each target's best and second-best pick. Only a target whose best changes alters any gain. */
export class FacilityOracle extends BandedOracle {
  private readonly best: Float64Array;
  private readonly second: Float64Array;
  private readonly bestItem = new Int32Array(this.matrix.columns).fill(NO_ITEM);
  private readonly secondItem = new Int32Array(this.matrix.columns).fill(NO_ITEM);
  private readonly losses = new Float64Array(this.matrix.rows);
  /** Until a pick leaves, no target's best falls, so the few entries of a computed row that were above it still serve. */
  private readonly keptRows = new Map<number, Line>();
  private keptEntries = 0;
  /** For the same reason, a limit on a gain still holds. NaN where none is known. */
  private limits: Float64Array | undefined;
  private limitedAlone = 0;
  private readonly isPicked = new Uint8Array(this.matrix.rows);

  constructor(
    first: FirstGains,
    formula: SetFunction['prefixes'],
    private readonly weights: Float64Array,
    /** What each target has with no pick. */
    private readonly floors: Float64Array,
  ) {
    super(first, formula, dot(weights, floors));
    this.best = floors.slice();
    this.second = floors.slice();
  }

  loss(item: number): number {
    return this.losses[item];
  }

  /** A gain's error counts every target, and this only those that the item might take over. */
  override limitOn(item: number): number {
    const known = this.limits?.[item] ?? Number.NaN;
    return Math.min(Number.isNaN(known) ? this.findLimit(item) : known, super.limitOn(item));
  }

  private findLimit(item: number): number {
    const { matrix } = this;
    const limit = matrix.excessAtMost(item, this.best, this.weights);
    if (!Number.isFinite(limit)) return limit;
    this.limits ??= new Float64Array(matrix.rows).fill(Number.NaN);
    if (++this.limitedAlone === Math.ceil(SHARE_LIMITED_ALONE * matrix.rows)) this.limitAll(this.limits);
    this.limits[item] = limit;
    return limit;
  }

  /** Bands that start an entry's error below each target's best miss nothing of any gain. */
  private limitAll(limits: Float64Array): void {
    const { matrix, best, weights } = this;
    const floors = best.map((similarity) => similarity - matrix.entryError);
    const { sums, drift } = sumsBetween(matrix, weights, floors);
    for (let item = 0; item < matrix.rows; item++)
      if (drift <= MOST_DRIFT * sums[item]) limits[item] = (sums[item] + drift) * (1 + ROUNDING);
  }

  protected freshGain(item: number): { gain: number; subtracted: number } {
    const { best, weights } = this;
    const { values, indices } = this.rowAboveBest(item);
    let [gain, subtracted] = [0, 0];
    for (let at = 0; at < values.length; at++) {
      const target = indices ? indices[at] : at;
      if (values[at] <= best[target]) continue;
      gain += weights[target] * (values[at] - best[target]);
      subtracted += weights[target] * Math.abs(best[target]);
    }
    countWork(values.length + 20);
    return { gain, subtracted };
  }

  protected shift(item: number, sign: number): number {
    return sign > 0 ? this.open(item) : this.close(item);
  }

  private rowAboveBest(item: number): Line {
    const kept = this.keptRows.get(item);
    if (kept) return kept;
    const row = this.matrix.rowAbove(item, this.best);
    if (this.matrix.isSparse || !row.indices) return row;
    if (this.keptEntries > MOST_KEPT_ENTRIES) this.forgetRows();
    this.keptRows.set(item, { values: row.values.slice(), indices: row.indices.slice() });
    this.keptEntries += row.values.length + 20;
    return row;
  }

  private forgetRows(): void {
    this.keptRows.clear();
    this.keptEntries = 0;
  }

  private open(item: number): number {
    const { best, second, bestItem, secondItem } = this;
    const { values, indices } = this.matrix.rowAbove(item, second);
    this.isPicked[item] = 1;
    this.losses[item] = 0;
    let gain = 0;
    for (let at = 0; at < values.length; at++) {
      const target = indices ? indices[at] : at;
      const similarity = values[at];
      if (similarity <= second[target]) continue;
      this.countLoss(target, -1);
      if (similarity > best[target]) {
        gain += this.weights[target] * (similarity - best[target]);
        this.changes.push(target, -this.weights[target], best[target], similarity);
        second[target] = best[target];
        secondItem[target] = bestItem[target];
        best[target] = similarity;
        bestItem[target] = item;
      } else {
        second[target] = similarity;
        secondItem[target] = item;
      }
      this.countLoss(target, 1);
    }
    countWork(values.length);
    return gain;
  }

  private close(item: number): number {
    const { best, second, bestItem, secondItem } = this;
    this.isPicked[item] = 0;
    if (this.keptEntries > 0) this.forgetRows();
    this.limits = undefined;
    this.limitedAlone = 0;
    let loss = 0;
    for (let target = 0; target < best.length; target++) {
      if (bestItem[target] !== item && secondItem[target] !== item) continue;
      this.countLoss(target, -1);
      if (bestItem[target] === item) {
        loss += this.weights[target] * (best[target] - second[target]);
        this.changes.push(target, this.weights[target], second[target], best[target]);
        best[target] = second[target];
        bestItem[target] = secondItem[target];
      }
      this.findSecond(target);
      this.countLoss(target, 1);
    }
    countWork(best.length);
    return loss;
  }

  private countLoss(target: number, sign: number): void {
    const owner = this.bestItem[target];
    if (owner !== NO_ITEM)
      this.losses[owner] += sign * this.weights[target] * (this.best[target] - this.second[target]);
  }

  private findSecond(target: number): void {
    const { matrix } = this;
    const column = matrix.isSparse ? matrix.column(target) : undefined;
    const candidates = column?.indices ?? this.running.picked;
    let similarity = this.floors[target];
    let runnerUp = NO_ITEM;
    for (let at = 0; at < candidates.length; at++) {
      const item = candidates[at];
      if (!this.isPicked[item] || item === this.bestItem[target]) continue;
      const entry = column ? column.values[at] : matrix.entry(item, target);
      if (entry <= similarity) continue;
      similarity = entry;
      runnerUp = item;
    }
    this.second[target] = similarity;
    this.secondItem[target] = runnerUp;
    countWork(4 * candidates.length);
  }
}
