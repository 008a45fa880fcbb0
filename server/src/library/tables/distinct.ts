import { countWork } from '../../base/work';
import { listedIds } from '../../data/ids';
import { cellFault } from '../../data/table';
import { defineBuiltin } from '../define';
import { tableOfIds } from '../values';

export const distinct = defineBuiltin({
  name: 'distinct',
  returns: 'table',
  summary: 'The values of these columns as items, in order of first appearance, row by row.',
  parameters: [{ name: 'column', type: 'labels', repeats: true, doc: 'A column of ids.' }],
  make({ column: columns }, call) {
    const ids = call.defer(() => {
      const sources = columns.map(({ value }) => ({ column: value.column(), rowCount: value.table.items.ids().count }));
      const seen = new Set<string>();
      for (let row = 0; sources.some(({ rowCount }) => row < rowCount); row++) {
        for (const { column, rowCount } of sources) {
          if (row >= rowCount) continue;
          if (column.text(row) === '')
            throw cellFault(
              'missing-id',
              column,
              row,
              'the cell is empty.',
              'Leave such rows out with drop_missing(…).',
            );
          seen.add(column.text(row));
        }
        countWork(100);
      }
      return listedIds([...seen]);
    });
    return tableOfIds(call.key, call.origin.span, ids);
  },
});
