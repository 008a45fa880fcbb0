import { reserve } from '../../base/limits';
import { spend } from '../../base/work';
import { addLine, type Line } from '../matrices/matrix';

/**
 * A Cholesky factor of a symmetric matrix K on the picked items, extended to every other column. `residuals[j]` is
 * what is left of K_jj once the picks are accounted for: the factor by which j would multiply the determinant.
 */
export class PartialCholesky {
  readonly picked: number[] = [];
  readonly rows: Float64Array[] = [];
  readonly residuals: Float64Array;

  constructor(diagonal: Float64Array) {
    this.residuals = diagonal.slice();
  }

  /** `line` is the item's row of K; its own entry is not read. Returns the factor's new row. */
  add(item: number, line: Line): Float64Array {
    const { residuals, rows } = this;
    reserve(
      8 * residuals.length * (rows.length + 1),
      'Factorising this many picks',
      'Pick fewer items, or from fewer.',
    );
    const row = new Float64Array(residuals.length);
    addLine(row, line, 1);
    for (const earlier of rows) addLine(row, { values: earlier, indices: undefined }, -earlier[item]);
    const pivot = Math.sqrt(residuals[item]);
    for (const other of this.picked) row[other] = 0;
    row[item] = residuals[item];
    for (let at = 0; at < row.length; at++) {
      row[at] /= pivot;
      residuals[at] -= row[at] * row[at];
    }
    this.picked.push(item);
    rows.push(row);
    return row;
  }

  /** Rotates the item's row to the end, and takes it off. Returns that row. */
  remove(item: number): Float64Array {
    const { picked, rows, residuals } = this;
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
      spend(3 * upper.length);
    }
    const last = rows.pop() as Float64Array;
    for (let at = 0; at < last.length; at++) residuals[at] += last[at] * last[at];
    return last;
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
    spend((picked.length - position) ** 2 + 20);
    return inverse;
  }
}
