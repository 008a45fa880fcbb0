import { reserve } from '../../base/limits';
import { count, plural } from '../../base/wording';
import { countWork } from '../../base/work';
import { addLine, type Line } from '../matrices/matrix';

export function reserveFactor(picks: number, items: number): void {
  const what = `Factorising ${plural(picks, 'pick')} out of ${count(items)}`;
  reserve(8 * picks * items, what, 'Pick fewer items, or from fewer.');
}

/**
 * A Cholesky factor of K = s + ridge · I on the picked items, extended to every other column. An item's residual is
 * what is left of K_jj once the picks are accounted for: the factor by which it would multiply the determinant.
 */
export class PartialCholesky {
  readonly picked: number[] = [];
  readonly rows: Float64Array[] = [];
  /** The residuals less the ridge, beside which small entries would be lost. */
  readonly excesses: Float64Array;
  /** The size of the entries that each residual was made from, as the elimination has magnified them. */
  readonly magnitudes: Float64Array;

  constructor(
    private readonly diagonal: Float64Array,
    readonly ridge: number,
    private readonly firstMagnitudes = diagonal.map(Math.abs),
  ) {
    this.excesses = diagonal.slice();
    this.magnitudes = firstMagnitudes.slice();
  }

  residual(item: number): number {
    return this.excesses[item] + this.ridge;
  }

  /** What the elimination may lose, as a share of a magnitude. */
  get rounding(): number {
    return (32 + this.picked.length) * Number.EPSILON;
  }

  /** `line` is the item's row of s; its own entry is not read. */
  add(item: number, line: Line): void {
    const { rows } = this;
    reserveFactor(rows.length + 1, this.diagonal.length);
    const row = new Float64Array(this.diagonal.length);
    addLine(row, line, 1);
    for (const earlier of rows) addLine(row, { values: earlier, indices: undefined }, -earlier[item]);
    const pivot = Math.sqrt(this.residual(item));
    for (const other of this.picked) row[other] = 0;
    for (let at = 0; at < row.length; at++) row[at] /= pivot;
    row[item] = pivot;
    this.picked.push(item);
    rows.push(row);
    this.eliminate(item, row);
  }

  /** Rotates the item's row to the end, and takes it off. */
  remove(item: number): void {
    const { picked, rows } = this;
    const position = picked.indexOf(item);
    picked.splice(position, 1);
    for (let at = position; at < picked.length; at++) {
      const [upper, lower] = [rows[at], rows[at + 1]];
      const length = Math.hypot(upper[picked[at]], lower[picked[at]]);
      const [cosine, sine] = [upper[picked[at]] / length, lower[picked[at]] / length];
      for (let column = 0; column < upper.length; column++) {
        const above = upper[column];
        upper[column] = cosine * above + sine * lower[column];
        lower[column] = cosine * lower[column] - sine * above;
      }
      countWork(3 * upper.length);
    }
    rows.pop();
    // Adding the last row back would leave its rounding behind.
    this.excesses.set(this.diagonal);
    this.magnitudes.set(this.firstMagnitudes);
    for (const [at, row] of rows.entries()) this.eliminate(picked[at], row);
  }

  /** The picked item's row of the factor's inverse. Its squared length is the item's entry of (K_SS)⁻¹. */
  inverseRow(item: number): Float64Array {
    const { picked, rows } = this;
    const position = picked.indexOf(item);
    const inverse = new Float64Array(picked.length);
    for (let at = position; at < picked.length; at++) {
      let rest = at === position ? 1 : 0;
      for (let before = position; before < at; before++) rest -= inverse[before] * rows[before][picked[at]];
      inverse[at] = rest / rows[at][picked[at]];
    }
    countWork((picked.length - position) ** 2 + 20);
    return inverse;
  }

  /** A pick keeps the excess and the magnitude that it had when it was taken. */
  private eliminate(item: number, row: Float64Array): void {
    const { excesses, magnitudes } = this;
    const [excess, magnitude] = [excesses[item], magnitudes[item]];
    const growth = (magnitude + this.ridge) / row[item] ** 2;
    for (let at = 0; at < row.length; at++) {
      const square = row[at] * row[at];
      excesses[at] -= square;
      magnitudes[at] += growth * square;
    }
    [excesses[item], magnitudes[item]] = [excess, magnitude];
    countWork(row.length);
  }
}
