import { advance, countWork } from '../../base/work';
import { addLine, type Line, largestMagnitude, type Matrix } from '../matrices/matrix';
import { isSignificant, ROUNDING } from '../rounding';
import type { Form, Oracle } from '../set-function';
import type { RunningValue } from './running-value';

/** Each item's gain, and the magnitude that its error is a share of. */
interface Singles {
  gains: Float64Array;
  magnitudes: Float64Array;
}

/** What the item of this row adds to the picks, and a magnitude that covers its terms whatever is picked. */
function gainOfRow(
  { values, indices }: Line,
  item: number,
  { across, pair, diagonal }: Form,
  isPicked?: Uint8Array,
): { gain: number; magnitude: number } {
  const heaviest = Math.max(across, Math.abs(pair - across));
  let gain = 0;
  let magnitude = 0;
  for (let at = 0; at < values.length; at++) {
    const other = indices ? indices[at] : at;
    gain += values[at] * (other === item ? diagonal : isPicked?.[other] ? pair - across : across);
    magnitude += Math.abs(values[at] * (other === item ? diagonal : heaviest));
  }
  countWork(2 * values.length + 20);
  return { gain, magnitude };
}

export function singlesOf(matrix: Matrix, form: Form): Singles {
  const [gains, magnitudes] = [new Float64Array(matrix.rows), new Float64Array(matrix.rows)];
  const estimated = matrix.estimateRowSums();
  for (let item = 0; item < matrix.rows; item++) {
    if (estimated) {
      const own = (form.diagonal - 1) * matrix.entry(item, item);
      gains[item] = estimated.sums[item] + own;
      magnitudes[item] = (1 + Math.abs(form.pair)) * (Math.abs(estimated.sums[item]) + estimated.error / ROUNDING);
    } else {
      ({ gain: gains[item], magnitude: magnitudes[item] } = gainOfRow(matrix.row(item), item, form));
      if ((item & 63) === 63) advance(item / matrix.rows);
    }
  }
  return { gains, magnitudes };
}

/** A picked item's own entry is left out of its gain, so that the same number is its loss. */
abstract class PairwiseOracle implements Oracle {
  readonly gains: Float64Array;
  protected readonly isPicked: Uint8Array;

  constructor(
    protected readonly matrix: Matrix,
    protected readonly form: Form,
    protected readonly running: RunningValue,
  ) {
    this.gains = new Float64Array(matrix.rows);
    this.isPicked = new Uint8Array(matrix.rows);
  }

  abstract readonly largestError: number;

  abstract error(item: number): number;

  abstract settle(item: number): void;

  get value(): number {
    return this.running.value;
  }

  get valueError(): number {
    return this.running.error;
  }

  add(item: number): void {
    const error = this.shift(item, 1);
    this.running.add(item, this.gains[item], error);
  }

  remove(item: number): void {
    const error = this.shift(item, -1);
    this.running.remove(item, this.gains[item], error);
  }

  loss(item: number): number {
    return this.gains[item];
  }

  protected rowMoves(_item: number, _row: Line, _sign: number): void {}

  /** Returns the error of the item's own gain. */
  private shift(item: number, sign: number): number {
    const { gains, form } = this;
    if (isSignificant(10 * this.error(item), Math.abs(this.value) + Math.abs(gains[item]))) this.settle(item);
    const own = gains[item];
    const error = this.error(item);
    const row = this.matrix.row(item);
    addLine(gains, row, sign * (form.pair - 2 * form.across));
    gains[item] = own;
    this.isPicked[item] = sign > 0 ? 1 : 0;
    this.rowMoves(item, row, sign);
    return error;
  }
}

/** Every gain is made of the item's whole row. */
export class CutOracle extends PairwiseOracle {
  readonly largestError: number;
  private lastRow: Line | undefined;
  private readonly magnitudes: Float64Array;

  constructor(matrix: Matrix, form: Form, running: RunningValue, singles: Singles) {
    super(matrix, form, running);
    this.gains.set(singles.gains);
    this.magnitudes = singles.magnitudes.slice();
    this.largestError = 2 * ROUNDING * largestMagnitude(this.magnitudes);
  }

  changedItems(): number[] | undefined {
    return this.lastRow?.indices && [...this.lastRow.indices];
  }

  protected override rowMoves(_item: number, row: Line): void {
    this.lastRow = row;
  }

  error(item: number): number {
    return ROUNDING * this.magnitudes[item];
  }

  settle(item: number): void {
    const { gain, magnitude } = gainOfRow(this.matrix.row(item), item, this.form, this.isPicked);
    this.gains[item] = gain;
    this.magnitudes[item] = magnitude;
  }
}

/** A gain is as large as its terms, until an entry is taken from it: a negative one, or that of a pick that leaves. */
export class DiversityOracle extends PairwiseOracle {
  private largestTaken = 0;
  private mostPicks = 0;
  private readonly isMeasured = new Uint8Array(this.matrix.rows);
  /** The magnitudes of the gains that were settled for this set. */
  private readonly settled = new Map<number, number>();

  constructor(
    matrix: Matrix,
    form: Form,
    running: RunningValue,
    private readonly ceiling: number,
  ) {
    super(matrix, form, running);
  }

  get largestError(): number {
    return ROUNDING * this.mostPicks * (this.ceiling + 3 * this.largestTaken);
  }

  error(item: number): number {
    const settled = this.settled.size > 0 ? this.settled.get(item) : undefined;
    return ROUNDING * (settled ?? Math.abs(this.gains[item]) + 2 * this.mostPicks * this.largestTaken);
  }

  settle(item: number): void {
    const { matrix, isPicked } = this;
    const { values, indices } = matrix.isSparse ? matrix.row(item) : { values: undefined, indices: undefined };
    const others = indices ?? this.running.picked;
    let gain = 0;
    let magnitude = 0;
    for (let at = 0; at < others.length; at++) {
      if (!isPicked[others[at]] || others[at] === item) continue;
      const entry = values ? values[at] : matrix.entry(item, others[at]);
      gain += entry;
      magnitude += Math.abs(entry);
    }
    countWork(10 * others.length + 20);
    this.gains[item] = gain;
    this.settled.set(item, magnitude);
  }

  protected override rowMoves(item: number, { values }: Line, sign: number): void {
    if (this.settled.size > 0) this.settled.clear();
    if (sign > 0) this.mostPicks = Math.max(this.mostPicks, this.running.picked.length + 1);
    if (this.isMeasured[item] || (sign > 0 && this.matrix.traits.low === 0)) return;
    const taken = values.reduce((most, entry) => Math.max(most, sign > 0 ? -entry : Math.abs(entry)), 0);
    this.largestTaken = Math.max(this.largestTaken, taken);
    if (sign < 0) this.isMeasured[item] = 1;
  }
}
