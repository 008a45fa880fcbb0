import { blame } from '../../base/diagnostic';
import { countWork } from '../../base/work';
import { cellFault } from '../../data/table';
import { type Measure, PairwiseMatrix } from '../../engine/matrices/kinds/pairwise';
import { tanimotoOfBits, tanimotoOfCounts } from '../../engine/matrices/kinds/tanimoto';
import type { Builtin } from '../builtin';
import { defineBuiltin } from '../define';
import type { Spanned, Vectors } from '../values';
import { numbersOf } from '../vectors';
import { comparedRows, ROWS, requireSameWidth, rowCountOf } from './compared';

/** Packed bits, or else any numbers ≥ 0. */
interface Fingerprints {
  width: number;
  values: Int32Array | Float64Array;
}

const LOST_ZEROS = 'Spreadsheets and pandas drop leading zeros unless the column is text.';

const wordsFor = (width: number): number => Math.ceil(width / 32);

function readBitStrings(X: Spanned<Vectors>): Fingerprints | undefined {
  const [columns, rows] = [X.value.columns(), rowCountOf(X)];
  if (columns.length !== 1 || rows === 0 || columns[0].isEntry || !/^[01]{2,}$/.test(columns[0].text(0)))
    return undefined;
  const width = columns[0].text(0).length;
  const words = wordsFor(width);
  const values = new Int32Array(rows * words);
  // Four characters are read at once, and a product gathers their last bits.
  const characters = Buffer.from(new ArrayBuffer(32 * words)).fill('0');
  const fours = new Int32Array(characters.buffer);
  for (let row = 0; row < rows; row++) {
    const cell = columns[0].text(row);
    let stray = cell.length === width && characters.write(cell, 0, width) === width ? 0 : 1;
    for (let word = 0; word < words; word++) {
      let packed = 0;
      for (let at = 0; at < 8; at++) {
        const bits = fours[8 * word + at] ^ 0x30303030;
        stray |= bits & 0xfefefefe;
        packed |= (Math.imul(bits, 0x10204080) >>> 28) << (4 * at);
      }
      values[row * words + word] = packed;
    }
    // A short first cell, such as 10, may just be a count.
    if (stray !== 0 && width < 8 && columns[0].text(0)[0] === '1') return undefined;
    if (stray !== 0) {
      throw cellFault(
        'bad-bit-string',
        columns[0],
        row,
        `this is not a string of ${width} bits, as the first is.`,
        LOST_ZEROS,
      );
    }
    countWork(width);
  }
  return { width, values };
}

/** Bit strings that have lost their leading zeros, or that stand beside other columns, must not pass for counts. */
function refuseStrayBits(X: Spanned<Vectors>): void {
  const [columns, rows] = [X.value.columns(), rowCountOf(X)];
  const telling = columns.length === 1 ? /^[01]{2,}$/ : /^0[01]+$|^[01]{8,}$/;
  for (const column of columns.filter(({ isEntry, isBinary }) => !isEntry && (!isBinary || columns.length === 1))) {
    const cells = Array.from({ length: Math.min(rows, 100) }, (_, row) => column.text(row));
    const row = cells.findIndex((cell) => telling.test(cell));
    if (row < 0 || !cells.every((cell) => /^[01]+$/.test(cell))) continue;
    const [what, hint] =
      columns.length === 1
        ? ['these bit strings differ in length.', LOST_ZEROS]
        : ['a column of bit strings must be the only column.', 'Give it alone, or add up a tanimoto_distance of each.'];
    throw cellFault('bad-bit-string', column, row, what, hint);
  }
}

function read(X: Spanned<Vectors>): Fingerprints {
  const strings = blame(X.span, () => readBitStrings(X));
  if (strings) return strings;
  blame(X.span, () => refuseStrayBits(X));
  const numbers = numbersOf(X.value, X.span, 'tanimoto needs numbers ≥ 0');
  const rows = rowCountOf(X);
  const width = rows > 0 ? numbers.length / rows : 0;
  if (!numbers.every((value) => value === 0 || value === 1)) return { width, values: numbers };
  const words = wordsFor(width);
  const values = new Int32Array(rows * words);
  for (let row = 0; row < rows; row++)
    for (let at = 0; at < width; at++) values[row * words + (at >> 5)] |= numbers[row * width + at] << at;
  return { width, values };
}

function unpacked({ width, values }: Fingerprints): Float64Array {
  if (values instanceof Float64Array) return values;
  const words = wordsFor(width);
  return new Float64Array((values.length / words) * width).map(
    (_, at) => (values[Math.floor(at / width) * words + ((at % width) >> 5)] >>> (at % width)) & 1,
  );
}

const measureOf = (x: Fingerprints, y: Fingerprints, isDistance: boolean): Measure =>
  x.values instanceof Int32Array && y.values instanceof Int32Array
    ? tanimotoOfBits(x.values, y.values, wordsFor(x.width) || 1, isDistance)
    : tanimotoOfCounts(unpacked(x), unpacked(y), x.width, isDistance);

function define(name: string, kind: 'distance' | 'similarity', summary: string, formula: string): Builtin {
  const isDistance = kind === 'distance';
  return defineBuiltin({
    name,
    returns: kind,
    summary: `${summary} It takes columns of numbers ≥ 0, or one column of bit strings.`,
    formula,
    parameters: ROWS,
    make: ({ X, Y = X }, call) =>
      comparedRows(call, kind, [X, Y], (symmetric) => {
        const x = read(X);
        const y = symmetric ? x : read(Y);
        requireSameWidth(Y, x.width, y.width);
        const facts = isDistance ? { sigma: 1, negativeType: true } : { semidefinite: true };
        const traits = { symmetric, low: 0, high: 1, inMetricSpace: isDistance, ...(symmetric && facts) };
        return new PairwiseMatrix(rowCountOf(X), rowCountOf(Y), traits, measureOf(x, y, isDistance));
      }),
  });
}

export const TANIMOTO = [
  define(
    'tanimoto',
    'similarity',
    'How much two fingerprints share: for bits, the Jaccard index.',
    'Σ min(x, y) / Σ max(x, y), or 1 for two zero vectors',
  ),
  define('tanimoto_distance', 'distance', 'How much two fingerprints differ. It is a metric.', '1 − tanimoto(x, y)'),
];
