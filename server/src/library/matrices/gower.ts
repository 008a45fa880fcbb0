import { blame } from '../../base/diagnostic';
import { quoted } from '../../base/wording';
import { countWork } from '../../base/work';
import { isYesOrNo } from '../../data/cells/units';
import { numbersTogether } from '../../data/cells/vectors';
import { type Column, cellFault, isMissing } from '../../data/table';
import { type GowerColumn, gowerMeasure } from '../../engine/matrices/kinds/gower';
import { PairwiseMatrix } from '../../engine/matrices/kinds/pairwise';
import { defineBuiltin } from '../define';
import type { Spanned, Vectors } from '../values';
import { comparedRows, ROWS, requireSameWidth, rowCountOf } from './compared';

interface Side {
  column: Column;
  values: Float64Array;
}

function sidesOf(X: Spanned<Vectors>): Side[] {
  const columns = X.value.columns();
  return blame(X.span, () => numbersTogether(columns)).map(({ values, offset, stride }, at) => ({
    column: columns[at],
    values: new Float64Array(rowCountOf(X)).map((_, row) => values[offset + row * stride]),
  }));
}

/** One column of the items and, if they differ, of the targets. A stray word among numbers is an error. */
function gowerColumn(sides: Side[]): GowerColumn {
  let [low, high, numbers, words] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0, 0];
  let stray: { column: Column; row: number } | undefined;
  for (const { column, values } of sides) {
    values.forEach((value, row) => {
      if (Number.isFinite(value)) {
        // Beside other words, yes and no are words too.
        if ((value === 0 || value === 1) && !column.isBinary && isYesOrNo(column.text(row))) words++;
        else numbers++;
        low = Math.min(low, value);
        high = Math.max(high, value);
      } else if (!isMissing(column.text(row))) {
        words++;
        stray ??= { column, row };
      }
    });
    countWork(20 * values.length);
  }
  const [x, y = x] = sides.map(({ values }) => values);
  if (!stray) return { x, y, range: high - low };
  if (numbers > words) {
    const what = `${quoted(stray.column.text(stray.row))} is not a finite number, as most of the column is.`;
    throw cellFault('not-a-number', stray.column, stray.row, what, 'Correct the cell, or leave it empty.');
  }
  const codes = new Map<string, number>();
  for (const { column, values } of sides) {
    for (let row = 0; row < values.length; row++) {
      const cell = column.text(row);
      if (!codes.has(cell)) codes.set(cell, isMissing(cell) ? Number.NaN : codes.size);
      values[row] = codes.get(cell) as number;
    }
  }
  return { x, y };
}

export const gower = defineBuiltin({
  name: 'gower',
  returns: 'distance',
  summary: 'A distance for a table of numbers and text. A column is left out for a pair that misses it.',
  formula: "the mean over columns of |x − y| / the column's range, or for text of 0 if equal and else 1",
  parameters: ROWS,
  make({ X, Y = X }, call) {
    return comparedRows(call, 'distance', [X, Y], (symmetric) => {
      requireSameWidth(Y, X.value.columns().length, Y.value.columns().length);
      const tables = (symmetric ? [X] : [X, Y]).map(sidesOf);
      const columns = tables[0].map((_, at) => gowerColumn(tables.map((sides) => sides[at])));
      const isComplete = !columns.some(({ x, y }) => x.includes(Number.NaN) || y.includes(Number.NaN));
      const facts = symmetric && isComplete && { sigma: 1, negativeType: true };
      const traits = { symmetric, low: 0, high: 1, inMetricSpace: isComplete, ...facts };
      return new PairwiseMatrix(rowCountOf(X), rowCountOf(Y), traits, gowerMeasure(columns, symmetric));
    });
  },
});
