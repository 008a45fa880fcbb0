import { contentKey } from '../base/cache';
import { blame, Fault, spanOf } from '../base/diagnostic';
import { lazy } from '../base/lazy';
import { limitItems } from '../base/limits';
import { quoted } from '../base/wording';
import { Cells } from '../data/cells/cells';
import { looksNumeric } from '../data/cells/numbers';
import { textColumns } from '../data/cells/text-columns';
import { countedIds, idsFrom, listedIds } from '../data/ids';
import type { Place } from '../data/table';
import { findColumn } from '../library/columns';
import { type ColumnValue, type Spanned, type TableValue, tableOfIds } from '../library/values';
import type { ExpressionOf, Selector, Word } from '../syntax/tree';
import { requireType } from './arguments';

/** The expressions that write a table down, or take a part of one. */

export function inlineTable(node: ExpressionOf<'table'>, text: string): TableValue {
  const { header, rows } = node;
  const names = header.cells.map((cell) => cell.text);
  // Its cells know their places, so a table that has moved is another value.
  const key = contentKey(node.start, text.slice(node.start, node.end));
  const place = (row: number, column: number): Place => {
    const cell = rows[row].cells[column];
    return { words: `Row ${row + 1}`, span: { start: cell.start, end: Math.max(cell.end, cell.start + 1) } };
  };
  const columns = lazy(() =>
    textColumns({ names, place, cells: names.map((_, at) => Cells.of(rows.map((row) => row.cells[at].text))) }),
  );
  if (rows.length === 0) throw new Fault('empty-table', 'This table has a header, but no rows.', { span: node });
  return {
    type: 'table',
    key,
    items: { key, ids: lazy(() => idsFrom(columns()[0], rows.length)), count: rows.length },
    names,
    columns,
    original: columns,
    idPosition: 0,
    omitted: [0],
    origin: spanOf(node),
    isInline: true,
    hasNumericIds: rows.every((row) => looksNumeric(row.cells[0].text)),
  };
}

export function listedItems(node: ExpressionOf<'set'>): TableValue {
  const texts = node.ids.map((id) => id.text.trim());
  const ids = lazy(() => listedIds(texts, (row) => ({ words: `Item ${row + 1}`, span: node.ids[row] })));
  return tableOfIds(contentKey(node.start, node.end, JSON.stringify(texts)), spanOf(node), ids, texts.length);
}

export function itemRange(node: ExpressionOf<'range'>, ends: Spanned[]): TableValue {
  const [first, last] = ends.map((end) => {
    requireType(end, 'number', 'A range');
    const { value } = end.value;
    if (!Number.isSafeInteger(value))
      throw new Fault('bad-argument', 'A range runs between whole numbers.', { span: end.span });
    return value;
  });
  if (last < first)
    throw new Fault('bad-argument', 'This range runs backwards.', { span: node, hint: `Write ${last}..${first}.` });
  blame(node, () => limitItems(last - first + 1, 'This range'));
  const table = tableOfIds(
    `${first}..${last}`,
    spanOf(node),
    () => countedIds(first, last - first + 1),
    last - first + 1,
  );
  return { ...table, range: { first, last } };
}

export function columnOf(table: TableValue, name: Word): ColumnValue {
  const position = table.names ? findColumn({ ...table, names: table.names }, name.text, name) : 0;
  return {
    type: 'column',
    key: contentKey(table.key, table.isTransposed ? name.text : position),
    table,
    name: table.names?.[position] ?? name.text,
    column: () => table.columns()[position],
  };
}

function selectedPositions(names: string[], { sheetHint }: TableValue, { from, to }: Selector): number[] {
  const first = findColumn({ names, sheetHint }, from.text, from);
  const last = to ? findColumn({ names, sheetHint }, to.text, to) : first;
  if (last < first) {
    const message = `${quoted(names[last])} comes before ${quoted(names[first])} in this table.`;
    throw new Fault('bad-argument', message, { span: spanOf(from, to), hint: 'Swap the two ends.' });
  }
  return Array.from({ length: last - first + 1 }, (_, step) => first + step);
}

export function cutTable(table: TableValue, selectors: Selector[]): TableValue {
  const { names } = table;
  const positions = names ? selectors.flatMap((selector) => selectedPositions(names, table, selector)) : [];
  const written = selectors.flatMap(({ from, to }) => [from.text, to?.text]);
  const idPosition = positions.indexOf(table.idPosition ?? -1);
  return {
    ...table,
    key: contentKey(table.key, table.isTransposed ? JSON.stringify(written) : `[${positions}]`),
    names: names && positions.map((position) => names[position]),
    columns: lazy(() => {
      const columns = table.columns();
      return positions.map((position) => columns[position]);
    }),
    idPosition: idPosition < 0 ? undefined : idPosition,
    omitted: [],
    selectors: selectors.map(({ from, to }) => spanOf(from, to)),
    hasNumericIds: false,
  };
}
