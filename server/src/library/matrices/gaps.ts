import { blame, type Span } from '../../base/diagnostic';
import { numbersTogether } from '../../data/cells/vectors';
import { type Column, isInfinite, isMissing, type Numbers, plainNumbers } from '../../data/table';
import type { Cell, Gaps, Vectors } from '../values';
import { numbersOf } from '../vectors';

/** The cells of an explicit matrix that hold no finite number. As distances, they are pairs out of reach. */

/** As `numbersOf`, but with Infinity for a cell that says so, and NaN for one that is missing. */
export function numbersWithGaps(vectors: Vectors, span: Span): Float64Array {
  const [columns, rowCount] = [vectors.columns(), vectors.table.items.ids().count];
  const sources = blame(span, () => numbersTogether(columns));
  const gapsByColumn = new Map<number, Float32Array>();
  const withZeros = (column: Column, position: number): Numbers => {
    const numbers = sources[position];
    const valueAt = (row: number): number => numbers.values[numbers.offset + row * numbers.stride];
    let gaps: Float32Array | undefined;
    for (let row = 0; row < rowCount; row++) {
      if (Number.isFinite(valueAt(row))) continue;
      const cell = column.text(row);
      gaps ??= new Float32Array(rowCount);
      if (isMissing(cell)) gaps[row] = Number.NaN;
      else if (isInfinite(cell)) gaps[row] = Number.POSITIVE_INFINITY;
    }
    if (!gaps) return numbers;
    gapsByColumn.set(position, gaps);
    return plainNumbers(Float64Array.from(gaps, (gap, row) => (gap === 0 ? valueAt(row) : 0)));
  };
  const filled = columns.map((column, position) => ({ ...column, numbers: () => withZeros(column, position) }));
  const values = numbersOf({ ...vectors, columns: () => filled }, span);
  for (const [position, gaps] of gapsByColumn)
    for (let row = 0; row < rowCount; row++) if (gaps[row] !== 0) values[row * columns.length + position] = gaps[row];
  return values;
}

/** Makes each missing entry infinite, or 0 where it is an item's own, and tells what it met. */
export function closeGaps(
  values: Float64Array,
  cellAt: (at: number) => Cell,
  isSelf: (at: number) => boolean,
  isCopy: (at: number) => boolean = () => false,
): Gaps {
  const gaps: Gaps = { missingCount: 0 };
  for (let at = 0; at < values.length; at++) {
    if (Number.isFinite(values[at])) continue;
    const isBlank = Number.isNaN(values[at]);
    if (isBlank && isSelf(at)) {
      values[at] = 0;
      gaps.blankSelf ??= cellAt(at);
      continue;
    }
    values[at] = Number.POSITIVE_INFINITY;
    if (isCopy(at)) continue;
    gaps.unreachable ??= cellAt(at);
    if (!isBlank) continue;
    gaps.missing ??= cellAt(at);
    gaps.missingCount++;
  }
  return gaps;
}

/**
 * Fills a square matrix's blank triangle, if it has one, from the other. The triangle may be in any of the `orders`,
 * each of which gives the items' places. Returns which entries are now copies.
 */
export function mirrorTriangle(values: Float64Array, n: number, orders: number[][]): (at: number) => boolean {
  for (const places of orders) {
    for (const side of [1, -1]) {
      const isInside = (at: number): boolean => side * (places[at % n] - places[Math.floor(at / n)]) > 0;
      if (!values.every((value, at) => Number.isNaN(value) || !isInside(at))) continue;
      for (let at = 0; at < values.length; at++)
        if (isInside(at)) values[at] = values[(at % n) * n + Math.floor(at / n)];
      return isInside;
    }
  }
  return () => false;
}
