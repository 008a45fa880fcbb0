import { blame, Fault } from '../base/diagnostic';
import { lazy } from '../base/lazy';
import { pickRows } from '../data/table';
import { readVectors } from '../data/vectors';
import type { Matrix } from '../engine/matrices/matrix';
import { ListedDistances, largestFinite } from '../engine/matrices/reach';
import { withCurve } from '../engine/matrices/similarities';
import type { Parameter } from './builtin';
import { dropMissingFix } from './call';
import type { Cell, Gaps, MatrixData, MatrixValue, Value } from './values';

/** `links`, `graph` and `matrix` serve as distances or as similarities. What a gap in them means depends on which. */

/** The matrix as distances: every unreachable pair is infinite. */
export function asDistances(value: MatrixValue): MatrixValue {
  if (!value.written) return value;
  const data = lazy((): MatrixData => {
    const given = value.data();
    const { matrix, isBetweenItems = false } = given;
    return matrix.isSparse ? { ...given, matrix: new ListedDistances(matrix, isBetweenItems) } : given;
  });
  // A picture needs finite numbers.
  const pictured = (): Matrix => {
    const { matrix, gaps } = data();
    if (!(matrix instanceof ListedDistances || gaps?.unreachable)) return matrix;
    return withCurve(matrix, { kind: 'closeness', limit: lazy(() => 2 * largestFinite(matrix)), isLargest: false });
  };
  return { ...value, data, geometry: { matrix: pictured } };
}

/** The matrix with 0 for an unlisted pair. The cell that `refused` picks is an error. */
function asFinite(value: MatrixValue, refused: (gaps: Gaps) => Cell | undefined, hint: string): MatrixValue {
  const { written } = value;
  if (!written) return value;
  const data = lazy(() => {
    const given = value.data();
    const cell = given.gaps && refused(given.gaps);
    try {
      if (cell) blame(written.span, () => readVectors([pickRows(cell.column, [cell.row])], 1));
    } catch (error) {
      if (error instanceof Fault) {
        error.details.hint = hint;
        if (error.code === 'missing-cell' && given.matrix.isSparse)
          error.details.fixes = [dropMissingFix(written.vectors.table)];
      }
      throw error;
    }
    return given;
  });
  return { ...value, data };
}

/** An argument as its parameter means it. Every call goes through this, so a built-in need not. */
export function readAs(value: Value, { type, sumsPairs }: Parameter): Value {
  if (value.type !== 'matrix') return value;
  if (type === 'similarity') {
    const hint = 'A similarity needs a number in every cell. If these are distances, wrap the matrix in closeness(…).';
    return asFinite(value, (gaps) => gaps.unreachable ?? gaps.blankSelf, hint);
  }
  if (type !== 'distance') return value;
  const hint = 'The distances between the picks are added up, so each must be a finite number.';
  return sumsPairs ? asFinite(value, (gaps) => gaps.unreachable, hint) : asDistances(value);
}
