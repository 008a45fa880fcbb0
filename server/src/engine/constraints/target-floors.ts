import { lazy } from '../../base/lazy';
import { countWork } from '../../base/work';
import { ExactSum } from '../exact-sum';
import { addLine, type Matrix } from '../matrices/matrix';
import { negativeEntry } from '../matrices/measures';
import { Levels } from '../relaxations/lagrangian';
import { LAST_DIGITS, ROUNDING } from '../rounding';
import type { Relaxation } from '../set-function';
import { Constraint, type ConstraintTracker, type Penalty, type PenaltyScale, type TargetSums } from './constraint';
import { type Row, requireReadable, rowAlong } from './rows';
import { TargetPenalty } from './target-penalty';
import { lenientLeast, lenientTerm } from './tolerance';

/** A limit for each of more targets than this is a cover, whose multipliers settle too slowly. */
const MOST_ROWS_FOR_MULTIPLIERS = 100;

/**
 * For each target, `sign` times the sum of its entries over the picks is at least `least`, which is −∞ where there is
 * no limit. With a sign of −1 these are upper limits.
 */
export class TargetFloors extends Constraint implements TargetSums {
  readonly isHereditary: boolean;
  override readonly isRising: boolean;
  override readonly isWhole: boolean;
  override readonly suitsMultipliers: boolean;
  readonly least: Float64Array;

  constructor(
    readonly matrix: Matrix,
    least: Float64Array,
    readonly sign: 1 | -1 = 1,
    /** Which targets greedy should serve first. */
    private readonly importance?: Float64Array,
  ) {
    super();
    const isNonNegative = !negativeEntry(matrix);
    this.isHereditary = isNonNegative && sign < 0;
    this.isRising = isNonNegative && sign > 0;
    this.isWhole = matrix.isWhole();
    this.suitsMultipliers = matrix.columns <= MOST_ROWS_FOR_MULTIPLIERS;
    this.least = least.map((limit) => (Number.isFinite(limit) ? lenientLeast(limit, this.isWhole) : limit));
  }

  /** What an entry adds to its target's sum, with its tolerance. */
  termOf(entry: number): number {
    return this.isWhole ? this.sign * entry : lenientTerm(this.sign * entry);
  }

  track(): ConstraintTracker {
    return new TargetTracker(this);
  }

  override *rows(): Generator<Row> {
    if (!this.suitsMultipliers) requireReadable(this.matrix);
    for (const [target, least] of this.least.entries())
      if (least > Number.NEGATIVE_INFINITY)
        yield rowAlong(this.matrix.column(target), least, (entry) => this.termOf(entry));
  }

  override asTargetSums(): TargetSums {
    return this;
  }

  /** Where no item serves two targets, as with groups, their needs add up. */
  override readonly leastSize = lazy(() => {
    const { matrix, least } = this;
    if (!this.isRising || !matrix.traits.binary || !matrix.isSparse) return 0;
    let [sum, largest, widest] = [0, 0, 1];
    for (const need of least) [sum, largest] = [sum + Math.max(0, need), Math.max(largest, need)];
    for (let item = 0; item < matrix.rows; item++) widest = Math.max(widest, matrix.row(item).values.length);
    return Math.max(largest, Math.ceil(sum / widest));
  });

  /** The size of each target's largest entry. */
  private readonly grains = lazy(() => {
    const grains = new Float64Array(this.matrix.columns).fill(Number(this.matrix.traits.binary === true));
    if (this.matrix.traits.binary) return grains;
    this.matrix.someEntry((value, _, target) => {
      grains[target] = Math.max(grains[target], Math.abs(value));
      return false;
    });
    return grains;
  });

  /** About what one pick does for each target. */
  private readonly units = lazy(() =>
    this.grains().map((grain, target) => Math.min(grain || 1, Math.abs(this.least[target]) || Infinity)),
  );

  override penalty(_: number, scale: PenaltyScale): Penalty {
    const { importance } = this;
    const mean = importance ? importance.reduce((sum, weight) => sum + weight, 0) / importance.length || 1 : 1;
    const weights = this.units().map((unit, target) =>
      scale === 'exact' ? 1 : (importance?.[target] ?? 1) / mean / unit,
    );
    return new TargetPenalty(this.matrix, this.least, this.sign, weights, this.grains());
  }

  /** Σ_t λ_t (sum_t − least_t), for any λ ≥ 0. */
  override relax(): Relaxation {
    const { matrix, least, sign } = this;
    const units = this.units();
    const levels = new Levels(
      new Float64Array(least.length),
      units.map((unit) => unit * unit),
      Number.POSITIVE_INFINITY,
    );
    return {
      majorant(vector) {
        vector.fill(0);
        let constant = 0;
        for (const [target, level] of levels.values.entries()) {
          if (level === 0) continue;
          constant += ROUNDING * Math.abs(level * least[target]) - level * least[target];
          const { values, indices } = matrix.column(target);
          for (let at = 0; at < values.length; at++)
            vector[indices ? indices[at] : at] += level * (sign * values[at] + ROUNDING * Math.abs(values[at]));
          countWork(2 * values.length + 20);
        }
        return constant;
      },
      improve({ items, shares }, excess) {
        const sums = new Float64Array(least.length);
        for (const [at, item] of items.entries()) addLine(sums, matrix.row(item), sign * shares[at]);
        levels.descend(
          sums.map((sum, target) => (Number.isFinite(least[target]) ? (sum - least[target]) / units[target] ** 2 : 0)),
          excess,
        );
      },
    };
  }
}

/** Its violation is the number of targets that are missed. */
class TargetTracker implements ConstraintTracker {
  violation = 0;
  private readonly picked: number[] = [];
  private readonly slacks: Float64Array;
  /** How far each slack may have drifted. One that is nearer to 0 than that is added up afresh. */
  private readonly drifts: Float64Array;

  constructor(private readonly floors: TargetFloors) {
    this.slacks = floors.least.map((least) => 0 - least);
    this.drifts = new Float64Array(this.slacks.length);
    for (const slack of this.slacks) if (slack < 0) this.violation++;
  }

  admits(item: number): boolean {
    return !this.floors.isHereditary || this.mayBeMetWith(item);
  }

  mayBeMetWith(item: number): boolean {
    const { floors, slacks, drifts } = this;
    const { values, indices } = floors.matrix.row(item);
    let missed = this.violation;
    countWork(values.length + 10);
    for (let at = 0; at < values.length; at++) {
      if (values[at] === 0) continue;
      const target = indices ? indices[at] : at;
      const term = floors.termOf(values[at]);
      let slack = slacks[target] + term;
      if (Math.abs(slack) < drifts[target]) slack = this.exactSlack(target, term);
      if (slack < 0) return false;
      if (slacks[target] < 0) missed--;
    }
    return missed === 0;
  }

  usage(item: number): number {
    const { values, indices } = this.floors.matrix.row(item);
    let usage = 0;
    for (let at = 0; at < values.length; at++) if (this.slacks[indices ? indices[at] : at] < 0) usage += values[at];
    countWork(values.length + 10);
    return usage;
  }

  add(item: number): void {
    this.picked.push(item);
    this.shift(item, 1);
  }

  remove(item: number): void {
    this.picked.splice(this.picked.lastIndexOf(item), 1);
    this.shift(item, -1);
  }

  private shift(item: number, sign: number): void {
    const { floors, slacks, drifts } = this;
    const { values, indices } = floors.matrix.row(item);
    for (let at = 0; at < values.length; at++) {
      const target = indices ? indices[at] : at;
      if (values[at] === 0 || !Number.isFinite(slacks[target])) continue;
      if (slacks[target] < 0) this.violation--;
      slacks[target] += sign * floors.termOf(values[at]);
      if (!floors.isWhole || !Number.isSafeInteger(slacks[target]))
        drifts[target] += LAST_DIGITS * Math.abs(slacks[target]);
      if (Math.abs(slacks[target]) < drifts[target]) {
        slacks[target] = this.exactSlack(target);
        drifts[target] = LAST_DIGITS * Math.abs(slacks[target]);
      }
      if (slacks[target] < 0) this.violation++;
    }
    countWork(2 * values.length + 10);
  }

  private exactSlack(target: number, further = 0): number {
    const { floors } = this;
    const slack = new ExactSum();
    slack.add(-floors.least[target]);
    slack.add(further);
    for (const item of this.picked) slack.add(floors.termOf(floors.matrix.entry(item, target)));
    return slack.value;
  }
}
