import { blame } from '../../base/diagnostic';
import { type Lazy, lazy } from '../../base/lazy';
import { quoted } from '../../base/wording';
import { countWork } from '../../base/work';
import { firstIds } from '../../data/ids';
import { type Column, type Place, pickRows } from '../../data/table';
import { defineBuiltin } from '../define';
import type { WarningText } from '../environment';
import type { TableValue } from '../values';
import { idFix } from '../warnings/row-numbers';
import { requireRowsOf } from './derived';

const NO_ROW = -1;

/** The column on these rows, with a missing cell for each `NO_ROW`. */
function matched(column: Column, rows: Int32Array, placeOfGap: (row: number) => Place): Column {
  const picked = pickRows(column, rows);
  return {
    ...picked,
    text: (row) => (rows[row] === NO_ROW ? '' : picked.text(row)),
    list: (row) => (rows[row] === NO_ROW ? undefined : picked.list?.(row)),
    place: (row) => (rows[row] === NO_ROW ? placeOfGap(row) : picked.place(row)),
    numbers(markOfCompanions) {
      const numbers = picked.numbers(markOfCompanions);
      const { values, offset, stride } = numbers;
      const filled = Float64Array.from(rows, (found, row) =>
        found === NO_ROW ? Number.NaN : values[offset + row * stride],
      );
      return { ...numbers, values: filled, offset: 0, stride: 1 };
    },
  };
}

function rowNumbersWarning(other: TableValue, keyName: string | undefined): WarningText | undefined {
  const suggestion = other.names?.find((name) => name.toLowerCase() === keyName?.toLowerCase());
  if (!other.numbered || suggestion === undefined) return undefined;
  return {
    message: `join takes this table's row numbers as its ids, though it has a column ${quoted(suggestion)}.`,
    hint: `To match by that column, write id: ${quoted(suggestion)} in load.`,
    suggestion,
  };
}

/** Whether the rows' keys are just 0 to n − 1. */
function countsFromZero(keyAt: (row: number) => string, rowCount: number, n: number): boolean {
  const keys = new Set<string>();
  for (let row = 0; row < rowCount; row++) {
    const key = keyAt(row);
    if (!/^(0|[1-9]\d*)$/.test(key) || Number(key) >= n) return false;
    keys.add(key);
    countWork(100);
  }
  return keys.size === n && n > 0;
}

export const join = defineBuiltin({
  name: 'join',
  returns: 'table',
  summary: "A table with another's columns beside its own, matched by id. A row with no match gets missing cells.",
  parameters: [
    { name: 't', type: 'table', doc: 'The rows to keep. The result has their ids and their ground set.' },
    { name: 'u', type: 'table', doc: 'The table to look in, by its ids, which must be unique.' },
    {
      name: 'on',
      type: 'labels',
      named: true,
      optional: true,
      doc: "The column of t that holds u's ids. By default, t's own ids.",
    },
  ],
  make({ t, u, on }, call) {
    const [table, other] = [t.value, u.value];
    if (on) requireRowsOf(table, on);
    const keyAt = (row: number): string => (on ? on.value.column().text(row) : table.items.ids().at(row));
    const rows = call.defer(() => {
      const ids = other.items.ids();
      blame(u.span, ids.requireUnique);
      return new Int32Array(table.items.ids().count).map((_, row) => {
        countWork(100);
        return ids.indexOf(keyAt(row));
      });
    });
    const byRowNumber = rowNumbersWarning(other, on?.value.name ?? table.names?.[table.idPosition ?? -1]);
    call.warn({
      code: byRowNumber ? 'ids-are-row-numbers' : 'nothing-joined',
      span: u.span,
      find() {
        if (byRowNumber || rows().length === 0 || rows().some((row) => row !== NO_ROW)) return byRowNumber;
        const theirs = firstIds(other.items.ids(), 3).map(quoted).join(', ');
        return {
          message: 'No row finds a match in this table.',
          hint: `The first looks for ${quoted(keyAt(0))}, and the ids here start ${theirs}.`,
        };
      },
      fixes: (column) => (column === undefined ? [] : idFix(other, column)),
    });
    call.warn({
      code: 'ids-off-by-one',
      span: u.span,
      find() {
        const [own, theirs] = [table.items.ids().count, other.items.ids()];
        const isOff =
          (other.numbered && countsFromZero(keyAt, own, theirs.count)) ||
          (table.numbered && !on && countsFromZero(theirs.at, theirs.count, own));
        if (!isOff) return undefined;
        return {
          message:
            "One side's ids are row numbers from 1, and the other's count from 0, so each row meets its neighbour's.",
          hint: 'Give both tables a column of ids, and name it with id: in load.',
        };
      },
    });
    const isTaken = (_: unknown, position: number): boolean =>
      position !== other.idPosition && !other.omitted.includes(position);
    const placeOfGap = (row: number): Place => {
      const { words, span } = (on?.value.column() ?? table.original()[0])?.place(row) ?? { words: `Row ${row + 1}` };
      return {
        words: `${words} (${quoted(keyAt(row))} has no row in ${other.items.name ?? 'the joined table'})`,
        span,
      };
    };
    const added = lazy(() =>
      other
        .columns()
        .filter(isTaken)
        .map((column) => matched(column, rows(), placeOfGap)),
    );
    const withAdded = (own: Lazy<Column[]>): Lazy<Column[]> => lazy(() => [...own(), ...added()]);
    return {
      ...table,
      key: call.key,
      names: table.names && other.names && [...table.names, ...other.names.filter(isTaken)],
      columns: withAdded(table.columns),
      original: withAdded(table.original),
      origin: call.origin.span,
      isTransposed: table.isTransposed || other.isTransposed,
      isInline: false,
      clashing: [
        ...(table.clashing ?? []),
        ...(other.names?.filter(isTaken).filter((name) => table.names?.includes(name)) ?? []),
      ],
      selectors: undefined,
      reading: undefined,
    };
  },
});
