import { type Lazy, lazy, memoized } from '../../base/lazy';
import { type Column, pickRows } from '../../data/table';
import type { Call } from '../call';
import { defineBuiltin } from '../define';
import type { TableValue } from '../values';
import { truthsOf } from './conditions';
import { requireRowsOf } from './derived';

/** A new table of some rows of another, with their ids. */
export function keptRows(call: Call, table: TableValue, rows: Lazy<Int32Array>): TableValue {
  // A column that is an original one stays so.
  const kept = memoized((column: Column) => pickRows(column, rows()));
  const onKept = (source: Lazy<Column[]>): Lazy<Column[]> => lazy(() => source().map(kept));
  return {
    ...table,
    key: call.key,
    items: { key: call.key, ids: call.defer(() => table.items.ids().on(rows()), 'ids'), keptFrom: table.items },
    columns: onKept(table.columns),
    original: onKept(table.original),
    features: undefined,
  };
}

export const filter = defineBuiltin({
  name: 'filter',
  returns: 'table',
  summary: 'The rows where a condition holds, with their ids. A row whose condition is missing is left out.',
  parameters: [
    { name: 't', type: 'table', doc: 'A table.' },
    {
      name: 'condition',
      type: 'labels',
      doc: 'A column of 1 and 0, or of yes and no, such as t.beds >= 20 and t.state == "CA".',
    },
  ],
  make({ t, condition }, call) {
    requireRowsOf(t.value, condition);
    const rows = call.defer(() => {
      const truths = truthsOf(condition, t.value.items.ids().count);
      const kept = new Int32Array(truths.length);
      let count = 0;
      for (let row = 0; row < truths.length; row++) if (truths[row] === 1) kept[count++] = row;
      return kept.slice(0, count);
    });
    return keptRows(call, t.value, rows);
  },
});
