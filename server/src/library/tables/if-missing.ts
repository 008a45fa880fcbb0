import { contentKey } from '../../base/cache';
import { lazy } from '../../base/lazy';
import { type Column, isMissing, type Numbers, plainNumbers } from '../../data/table';
import { defineBuiltin } from '../define';
import type { ValueOfType } from '../values';
import { isColumn, requireRowsOf } from './derived';

/** A number or a text, as a column that has it in every row. */
function fillerOf(value: ValueOfType['cell'], own: Column): Column {
  if (value.type === 'column') return value.column();
  const number = value.type === 'number' ? value.value : Number.NaN;
  return { ...own, text: () => String(value.value), numbers: () => ({ values: [number], offset: 0, stride: 0 }) };
}

export const ifMissing = defineBuiltin({
  name: 'if_missing',
  returns: 'column',
  summary: 'A column with its missing cells filled in.',
  parameters: [
    { name: 'column', type: 'labels', doc: 'A column with missing cells.' },
    { name: 'x', type: 'cell', doc: 'A number, a text, or a column of the same table.' },
  ],
  make({ column, x }, call) {
    const { table } = column.value;
    if (isColumn(x)) requireRowsOf(table, x);
    const filled = lazy((): Column => {
      const own = column.value.column();
      const filler = fillerOf(x.value, own);
      const sourceAt = (row: number): Column => (isMissing(own.text(row)) ? filler : own);
      const numbers = lazy(() => {
        const read = new Map([own, filler].map((source) => [source, source.numbers()]));
        const merged = new Float64Array(table.items.ids().count).map((_, row) => {
          const { values, offset, stride, isSingle } = read.get(sourceAt(row)) as Numbers;
          const value = values[offset + row * stride];
          return isSingle ? Number(sourceAt(row).text(row)) : value;
        });
        return { ...plainNumbers(merged), doubt: read.get(own)?.doubt ?? read.get(filler)?.doubt };
      });
      return {
        name: own.name,
        unit: own.unit,
        isStandardized: own.isStandardized,
        text: (row) => sourceAt(row).text(row),
        place: (row) => sourceAt(row).place(row),
        numbers,
      };
    });
    const key = contentKey(call.key, x.value.type);
    return { type: 'column', key, table, name: column.value.name, isDerived: true, column: filled };
  },
});
