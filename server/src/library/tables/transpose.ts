import { unlessFault } from '../../base/diagnostic';
import { lazy } from '../../base/lazy';
import { countWork } from '../../base/work';
import { Cells } from '../../data/cells/cells';
import { textColumns } from '../../data/cells/text-columns';
import { numbersTogether } from '../../data/cells/vectors';
import { firstIds, listedIds } from '../../data/ids';
import { type Column, type Place, plainNumbers } from '../../data/table';
import { defineBuiltin } from '../define';
import { tableOfIds } from '../values';
import { vectorsOf } from '../vectors';

function rowsAsColumns(columns: Column[], names: string[]): Column[] {
  const sources = lazy(() => unlessFault(() => numbersTogether(columns)));
  const placeOf = (row: number, position: number): Place => ({
    column: columns[position].name,
    ...columns[position].place(row),
  });
  return names.map((name, row) => ({
    name,
    text: (position) => columns[position].text(row),
    place: (position) => placeOf(row, position),
    numbers() {
      const all = sources();
      if (!all) {
        // Each row may have its own unit, and then the original columns have none.
        const cells = [Cells.of(columns.map((column) => column.text(row)))];
        return textColumns({
          names: [name],
          cells,
          separator: ';',
          place: (position) => placeOf(row, position),
        })[0].numbers();
      }
      countWork(10 * all.length);
      const numbers = Float64Array.from(all, ({ values, offset, stride }) => values[offset + row * stride]);
      const isRounded = all.some(({ rounded }) => rounded?.[row]);
      return {
        ...plainNumbers(numbers),
        doubt: all.find(({ doubt }) => doubt)?.doubt,
        rounded: isRounded ? Uint8Array.from(all, ({ rounded }) => rounded?.[row] ?? 0) : undefined,
      };
    },
  }));
}

export const transpose = defineBuiltin({
  name: 'transpose',
  returns: 'table',
  summary: 'A table turned on its side: its headers become ids, and its ids headers.',
  parameters: [{ name: 't', type: 'table', doc: 'A table with a column for each item.' }],
  make({ t }, call) {
    const table = t.value;
    const { columns: source, width } = vectorsOf(table);
    const isKept = ({ name }: Column): boolean => name !== table.names?.[table.idPosition ?? -1];
    const kept = lazy(() => source().filter(isKept));
    const names = call.defer(() => firstIds(table.items.ids(), Number.POSITIVE_INFINITY), 'names');
    const ids = call.defer(() =>
      listedIds(
        kept().map(({ name }) => name),
        (position) => ({ words: `Column ${position + 1}` }),
      ),
    );
    const columns = lazy(() => rowsAsColumns(kept(), names()));
    return {
      ...tableOfIds(call.key, call.origin.span, ids),
      // The headers are data, which only a worker has.
      names: width === undefined ? undefined : unlessFault(names),
      columns,
      original: columns,
      isTransposed: true,
    };
  },
});
