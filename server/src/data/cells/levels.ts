import { count, quoted } from '../../base/wording';
import { countWork } from '../../base/work';
import { type Column, cellFault, isInfinite, isMissing, type Numbers } from '../table';
import { looksNumeric } from './numbers';

/** A column of categories: each row's level, numbered as they first occur, and how many rows each level has. */
export interface Levels {
  codes: Int32Array;
  counts: number[];
}

/** Whether the column has words, and no more numbers than words. Beside other words, yes and no are words too. */
function isText(column: Column, { values, offset, stride }: Numbers, rowCount: number): boolean {
  let [numbers, words, hasOtherWords] = [0, 0, false];
  const isRead = (row: number): boolean => !Number.isNaN(values[offset + row * stride]);
  let unread = 0;
  while (unread < rowCount && isRead(unread)) unread++;
  if (unread === rowCount) return false;
  for (let row = 0; row < rowCount; row++) {
    countWork(50);
    const cell = column.text(row);
    if (isMissing(cell)) continue;
    if (isRead(row) ? /\d/.test(cell) : looksNumeric(cell)) numbers++;
    else if (isInfinite(cell.replace(/^[-−]/, ''))) numbers++;
    else {
      words++;
      hasOtherWords ||= !isRead(row);
    }
  }
  return hasOtherWords && words >= numbers;
}

/** Undefined for a column of numbers, even one with some stray words, which reading it as numbers will point out. */
export function readLevels(column: Column, numbers: Numbers, rowCount: number): Levels | undefined {
  if (!isText(column, numbers, rowCount)) return undefined;
  const known = new Map<string, number>();
  const counts: number[] = [];
  const codes = new Int32Array(rowCount).map((_, row) => {
    countWork(50);
    const cell = column.text(row);
    if (isMissing(cell)) return -1;
    if (!known.has(cell)) known.set(cell, counts.push(0) - 1);
    const code = known.get(cell) as number;
    counts[code]++;
    return code;
  });
  const singles = counts.filter((rows) => rows === 1).length;
  if (2 * singles > counts.length) {
    const row = codes.findIndex((code) => counts[code] === 1);
    const share = `${count(singles)} of its ${count(counts.length)} values ${singles === 1 ? 'occurs' : 'occur'} only once`;
    const what = `${quoted(column.text(row))} is text, but the column does not hold categories: ${share}.`;
    const hint = 'Leave the column out, or merge its rare values. If these are ids, name the column in id:.';
    throw cellFault('not-a-number', column, row, what, hint);
  }
  const gap = codes.indexOf(-1);
  if (gap >= 0) {
    const cell = column.text(gap);
    const what = cell ? `the category is missing (${quoted(cell)}).` : 'the cell is empty.';
    throw cellFault('missing-cell', column, gap, what, 'Fill it in, or leave such rows out with drop_missing(…).');
  }
  return { codes, counts };
}

/**
 * An orthonormal basis of the centred indicator columns, each at variance 1: every level against all before it
 * (Helmert's contrasts, weighted by the counts). The closed form loses no digits, however rare a level is.
 */
export function contrasts({ codes, counts }: Levels): Float64Array[] {
  let before = 0;
  return counts.slice(1).map((own, previous) => {
    before += counts[previous];
    const scale = Math.sqrt(codes.length / (before * own * (before + own)));
    const values = new Float64Array(codes.length);
    for (let row = 0; row < codes.length; row++) {
      if (codes[row] <= previous) values[row] = -own * scale;
      else if (codes[row] === previous + 1) values[row] = before * scale;
    }
    countWork(codes.length);
    return values;
  });
}
