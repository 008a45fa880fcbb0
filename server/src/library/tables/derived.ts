import { contentKey } from '../../base/cache';
import { blame, Fault } from '../../base/diagnostic';
import { lazy } from '../../base/lazy';
import { quoted } from '../../base/wording';
import { countWork } from '../../base/work';
import { restoreDecimals } from '../../data/cells/single-precision';
import { type Column, cellFault, isInfinite, isMissing, plainNumbers } from '../../data/table';
import { deferred, type Environment } from '../environment';
import type { Origin } from '../origins';
import { type ColumnValue, type Spanned, type TableValue, TYPE_WORDS, typeOf } from '../values';

/** What the operators on columns share. */

export const isColumn = (operand: Spanned): operand is Spanned<ColumnValue> => operand.value.type === 'column';

export function requireRowsOf(table: TableValue, { value, span }: Spanned<ColumnValue>): void {
  if (value.table.items.key === table.items.key) return;
  const [ours, theirs] = [table.items.name ?? 'this table', value.table.items.name ?? 'another table'];
  const isShared = !value.isDerived && table.items.name !== undefined && table.names?.includes(value.name);
  throw new Fault('wrong-table', `This is a column of ${theirs}, which has other rows than ${ours}.`, {
    span,
    hint: isShared ? `Take the column from ${ours}.` : 'To match the rows of two tables by id, use join(…).',
  });
}

/** A number for each row, and NaN where the cell is missing. A cell of other text is a fault. */
export function numbersWithGaps({ value, span }: Spanned, rowCount: number, hint?: string): Float64Array {
  if (value.type !== 'column') return new Float64Array(rowCount).fill((value as { value: number }).value);
  return blame(span, () => {
    const column = value.column();
    const { values, offset, stride, isSingle } = column.numbers();
    const numbers = new Float64Array(rowCount);
    for (let row = 0; row < rowCount; row++) {
      numbers[row] = values[offset + row * stride];
      if (!Number.isNaN(numbers[row])) continue;
      const cell = column.text(row);
      if (isInfinite(cell.replace(/^-/, ''))) numbers[row] = (cell.startsWith('-') ? -1 : 1) * Number.POSITIVE_INFINITY;
      else if (!isMissing(cell)) throw cellFault('not-a-number', column, row, `${quoted(cell)} is not a number.`, hint);
    }
    countWork(4 * rowCount);
    if (isSingle) restoreDecimals(numbers);
    return numbers;
  });
}

export function requireNumeric({ value, span }: Spanned): void {
  if (value.type === 'column' || value.type === 'number') return;
  throw new Fault(
    'wrong-type',
    `A column combines with columns and numbers, but this is ${TYPE_WORDS[typeOf(value)]}.`,
    {
      span,
    },
  );
}

/** A computed column, whose errors lead back to the cells that it came from. At least one operand is a column. */
export function derivedColumn(
  operator: string,
  operands: Spanned[],
  origin: Origin,
  environment: Environment,
  compute: (rowCount: number, table: TableValue) => Float64Array,
): ColumnValue {
  const sources = operands.filter(isColumn);
  const { table } = (sources.find(({ value }) => value.table.items.ground) ?? sources[0]).value;
  for (const source of sources) requireRowsOf(sources[0].value.table, source);
  const key = contentKey(operator, ...operands.flatMap(({ value }) => [value.type, value.key]));
  const computed = deferred(environment, key, origin.span, () => compute(table.items.ids().count, table));
  const column = (): Column => {
    const [values, columns] = [computed(), sources.map(({ value }) => value.column())];
    const gapAt = (row: number): Column | undefined =>
      Number.isNaN(values[row]) ? columns.find((one) => isMissing(one.text(row))) : undefined;
    return {
      name: origin.text,
      isBinary: true,
      text: (row) => (Number.isNaN(values[row]) ? '' : String(values[row])),
      numbers: () => plainNumbers(values),
      place(row) {
        const gap = gapAt(row);
        const place = (gap ?? columns[0]).place(row);
        return { ...place, column: gap ? (place.column ?? gap.name) : origin.text };
      },
    };
  };
  return { type: 'column', key, table, name: origin.text, isDerived: true, column: lazy(column) };
}
