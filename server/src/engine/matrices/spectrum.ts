import { countWork } from '../../base/work';
import { zeroIfCancelled } from '../rounding';
import { dot, largestMagnitude } from './matrix';

/** Each function takes a symmetric n × n matrix, row after row, and overwrites it. */

/**
 * Whether a + shift · I is positive definite beyond doubt or, unless `isStrict`, semidefinite but for rounding. It is
 * first scaled to a unit diagonal, so that each entry is judged on the scale of its own row and column.
 */
export function isPositive(a: Float64Array, n: number, shift: number, isStrict: boolean): boolean {
  const scales = new Float64Array(n).map((_, at) =>
    Math.sqrt(zeroIfCancelled(a[at * n + at] + shift, Math.abs(shift))),
  );
  if (scales.some((scale) => Number.isNaN(scale) || (isStrict && scale === 0))) return false;
  for (let row = 0; row < n; row++) {
    for (let column = 0; column < row; column++) {
      // Beside a 0 on the diagonal, any other entry becomes infinite, and fails.
      if (a[row * n + column] !== 0) a[row * n + column] /= scales[row] * scales[column];
    }
    a[row * n + row] = 1;
  }
  const allowance = 16 * n * Number.EPSILON;
  return isDefinite(a, n, isStrict ? -allowance : allowance);
}

/** Whether a + shift · I is positive definite, by trying its Cholesky factorisation. */
export function isDefinite(a: Float64Array, n: number, shift: number): boolean {
  for (let row = 0; row < n; row++) {
    const start = row * n;
    for (let column = 0; column <= row; column++) {
      const other = column * n;
      let even = 0;
      let odd = 0;
      let at = 0;
      for (; at + 1 < column; at += 2) {
        even += a[start + at] * a[other + at];
        odd += a[start + at + 1] * a[other + at + 1];
      }
      const rest = a[start + column] - even - odd - (at < column ? a[start + at] * a[other + at] : 0);
      if (column < row) a[start + column] = rest / a[other + column];
      else if (rest + shift > 0) a[start + column] = Math.sqrt(rest + shift);
      else return false;
    }
    countWork((row * row) / 2);
  }
  return true;
}

/** Householder's reduction to a tridiagonal matrix with the same eigenvalues. It reads the lower triangle alone. */
function tridiagonal(a: Float64Array, n: number): { diagonal: Float64Array; beside: Float64Array } {
  const beside = new Float64Array(n);
  for (let last = n - 1; last > 0; last--) {
    const v = a.subarray(last * n, last * n + last);
    const length = Math.sqrt(dot(v, v));
    beside[last] = length;
    if (length < 1e-100) continue;
    v[last - 1] += v[last - 1] < 0 ? -length : length;
    const scale = 2 / dot(v, v);
    const w = new Float64Array(last);
    for (let row = 0; row < last; row++) {
      let sum = a[row * n + row] * v[row];
      for (let column = 0; column < row; column++) {
        sum += a[row * n + column] * v[column];
        w[column] += a[row * n + column] * v[row];
      }
      w[row] += sum;
    }
    const along = (scale * dot(v, w)) / 2;
    for (let at = 0; at < last; at++) w[at] = scale * (w[at] - along * v[at]);
    for (let row = 0; row < last; row++) {
      for (let column = 0; column <= row; column++) a[row * n + column] -= v[row] * w[column] + w[row] * v[column];
    }
    countWork(2 * last * last);
  }
  return { diagonal: new Float64Array(n).map((_, at) => a[at * n + at]), beside };
}

/** An interval that holds every eigenvalue, wider than the true one only by an allowance for rounding. */
export function eigenvalueRange(a: Float64Array, n: number): { low: number; high: number } {
  const unit = largestMagnitude(a) || 1;
  for (let at = 0; at < a.length; at++) a[at] /= unit;
  const norm = Math.sqrt(dot(a, a));
  const { diagonal, beside } = tridiagonal(a, n);
  // Sturm: the negative pivots of a − x · I count the eigenvalues below x.
  const countBelow = (x: number): number => {
    let [count, pivot] = [0, 1];
    for (let at = 0; at < n; at++) {
      pivot = diagonal[at] - x - (beside[at] * beside[at]) / (pivot || 1e-300);
      if (pivot < 0) count++;
    }
    return count;
  };
  const eigenvalue = (rank: number): number => {
    let [low, high] = [-norm - 1, norm + 1];
    for (let step = 0; step < 70; step++) {
      const middle = (low + high) / 2;
      if (countBelow(middle) >= rank) high = middle;
      else low = middle;
    }
    return low;
  };
  const allowance = 8 * n * Number.EPSILON * norm;
  return { low: (eigenvalue(1) - allowance) * unit, high: (eigenvalue(n) + allowance) * unit };
}
