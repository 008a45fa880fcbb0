import { Fault } from '../../base/diagnostic';
import { count, listed, quoted } from '../../base/wording';
import { countWork } from '../../base/work';
import { isMissing } from '../../data/table';
import { asString } from '../../syntax/words';
import { findColumn } from '../columns';
import { defineBuiltin } from '../define';
import type { WarningText } from '../environment';
import type { TableValue } from '../values';
import { keptRows } from './filter';

const CUT_FIRST = 'Name the columns that you use: drop_missing(t, "a", "b").';

// "NA" is a fine id: it is Namibia's.
const lacks = ({ idPosition }: TableValue, position: number, cell: string): boolean =>
  position === idPosition ? cell === '' : isMissing(cell);

function droppedRowsWarning(table: TableValue, positions: number[], keptCount: number): WarningText | undefined {
  const rowCount = table.items.ids().count;
  if (2 * keptCount >= rowCount) return undefined;
  const atFault = positions
    .map((position) => {
      const column = table.columns()[position];
      let missing = 0;
      for (let row = 0; row < rowCount; row++) if (lacks(table, position, column.text(row))) missing++;
      countWork(50 * rowCount);
      return { name: column.name, missing };
    })
    .filter(({ missing }) => missing > 0)
    .sort((a, b) => b.missing - a.missing)
    .map(({ name, missing }) => `${quoted(name)} (${count(missing)})`);
  return {
    message: `drop_missing drops ${count(rowCount - keptCount)} of the ${count(rowCount)} rows, for missing cells in ${listed(atFault, 'and', 6)}.`,
    hint: CUT_FIRST,
  };
}

export const dropMissing = defineBuiltin({
  name: 'drop_missing',
  returns: 'table',
  summary: 'The rows that have no missing cell (empty, NA, N/A, NaN or null), with their ids.',
  parameters: [
    { name: 't', type: 'table', doc: 'A table.' },
    {
      name: 'column',
      type: 'text',
      optional: true,
      repeats: true,
      doc: 'The header of a column to look in. By default, all count. The other columns are kept.',
    },
  ],
  make({ t, column: wanted }, call) {
    const table = t.value;
    const { names, sheetHint } = table;
    const named = names ? wanted.map(({ value, span }) => findColumn({ names, sheetHint }, value, span, asString)) : [];
    const positions = (): number[] => (wanted.length > 0 ? named : [...table.columns().keys()]);
    const kept = call.defer(() => {
      const [all, ids, counted] = [table.columns(), table.items.ids(), positions()];
      const isWhole = (row: number): boolean =>
        counted.every((at) => !lacks(table, at, all[at].list?.(row) ?? all[at].text(row)));
      const rows = Int32Array.from({ length: ids.count }, (_, row) => row).filter((row) => {
        countWork(50 * counted.length);
        return isWhole(row);
      });
      if (rows.length === 0) throw new Fault('empty-table', 'Every row has a missing cell.', { hint: CUT_FIRST });
      return rows;
    });
    call.warn({
      code: 'rows-dropped',
      span: call.origin.span,
      find: () => droppedRowsWarning(table, positions(), kept().length),
    });
    return keptRows(call, table, kept);
  },
});
