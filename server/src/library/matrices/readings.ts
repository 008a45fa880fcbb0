import { blame, Fault } from '../../base/diagnostic';
import { lazy } from '../../base/lazy';
import { readVectors } from '../../data/cells/vectors';
import { pickRows } from '../../data/table';
import { withCurve } from '../../engine/matrices/kinds/similarities';
import type { Matrix } from '../../engine/matrices/matrix';
import { ListedDistances, largestFinite } from '../../engine/matrices/reach';
import type { Cell, Gaps, MatrixData, MatrixValue, Spanned } from '../values';
import { offerDropMissing } from '../vectors';

/** `links`, `graph` and `matrix` serve as distances or as similarities. What a gap in them means depends on which. */

export type Reading = (value: MatrixValue) => MatrixValue;

export interface WrittenTerm extends Spanned<MatrixValue> {
  factor: number;
}

/** A sum of multiples. Its terms are read in the way that it is. */
export interface Combination extends MatrixValue {
  terms: WrittenTerm[];
  dataAs(read: Reading): MatrixData;
}

export const isCombination = (value: MatrixValue): value is Combination => 'terms' in value;

function readTerms(value: MatrixValue, read: Reading): MatrixValue {
  if (!isCombination(value) || !value.terms.some((term) => term.value.cells)) return value;
  return { ...value, data: lazy(() => value.dataAs(read)), geometry: read(value.terms[0].value).geometry };
}

/** A chart needs finite numbers, where some distances may be infinite. */
export const chartable = (distances: Matrix): Matrix =>
  withCurve(distances, { kind: 'closeness', limit: lazy(() => 2 * largestFinite(distances)), isLargest: false });

/** The matrix as distances: every unreachable pair is infinite. */
export function asDistances(value: MatrixValue): MatrixValue {
  if (!value.cells) return readTerms(value, asDistances);
  const data = lazy((): MatrixData => {
    const stored = value.data();
    const { matrix, isBetweenItems = false } = stored;
    return matrix.isSparse ? { ...stored, matrix: new ListedDistances(matrix, isBetweenItems) } : stored;
  });
  const charted = (): Matrix => {
    const { matrix, gaps } = data();
    return matrix instanceof ListedDistances || gaps?.unreachable ? chartable(matrix) : matrix;
  };
  return { ...value, data, geometry: { matrix: charted } };
}

/** The matrix with 0 for an unlisted pair. The cell that `refused` picks is an error. */
function asFinite(value: MatrixValue, refused: (gaps: Gaps) => Cell | undefined, hint: string): MatrixValue {
  const { cells } = value;
  if (!cells) return readTerms(value, (term) => asFinite(term, refused, hint));
  const data = lazy(() => {
    const stored = value.data();
    const cell = stored.gaps && refused(stored.gaps);
    try {
      if (cell) blame(cells.span, () => readVectors([pickRows(cell.column, [cell.row])], 1));
    } catch (error) {
      if (error instanceof Fault) error.details.hint = hint;
      if (stored.matrix.isSparse) offerDropMissing(error, cells.value);
      throw error;
    }
    return stored;
  });
  return { ...value, data };
}

export const asSimilarities = (value: MatrixValue): MatrixValue =>
  asFinite(
    value,
    (gaps) => gaps.unreachable ?? gaps.blankSelf,
    'A similarity needs a number in every cell. If these are distances, wrap the matrix in closeness(…).',
  );

export const asSummedDistances = (value: MatrixValue): MatrixValue =>
  asFinite(
    value,
    (gaps) => gaps.unreachable,
    'The distances between the picks are added up, so each must be a finite number.',
  );
