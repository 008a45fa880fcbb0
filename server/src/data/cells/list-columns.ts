import { limitColumns, reserve } from '../../base/limits';
import { count, plural, quoted } from '../../base/wording';
import { countWork } from '../../base/work';
import { type Column, cellFault, isMissing, plainNumbers } from '../table';
import { entriesOf, isBracketed, parseEntry, scanList } from './number-lists';

/** A column whose cells are lists of numbers stands for a column for each position in them. */

const CELLS_TO_SAMPLE = 15;
const ELLIPSIS = /^(?:\.\.\.|…)$/;

const unpacked = new WeakMap<Column, Column[]>();

const cellOf = (column: Column, row: number): string => column.list?.(row) ?? column.text(row);

function isNumberList(cell: string): boolean {
  const entries = isBracketed(cell) ? entriesOf(cell) : [];
  return entries.length > 0 && entries.every((entry) => parseEntry(entry) !== undefined || ELLIPSIS.test(entry));
}

/** The first row with the commonest length, if most of the first filled cells are lists. One bin `[0, 10]` is a label. */
function typicalListRow(column: Column, rowCount: number): number | undefined {
  const lists: { row: number; length: number }[] = [];
  let others = 0;
  for (let row = 0; row < rowCount && Math.max(lists.length, others) < CELLS_TO_SAMPLE / 2; row++) {
    const cell = cellOf(column, row);
    countWork(20 + cell.length);
    if (isNumberList(cell)) lists.push({ row, length: entriesOf(cell).length });
    else if (!isMissing(cell) && cell !== '[]') others++;
  }
  if (lists.length === 0 || lists.length < others) return undefined;
  const uses = lists.map(({ length }) => lists.filter((other) => other.length === length).length);
  return lists[uses.indexOf(Math.max(...uses))].row;
}

function readList(column: Column, row: number): number[] {
  const cell = cellOf(column, row);
  if (isMissing(cell)) {
    const what = cell ? `the list is missing (${quoted(cell)}).` : 'the cell is empty.';
    throw cellFault('missing-cell', column, row, what, 'Fill it in, or leave such rows out with drop_missing(…).');
  }
  if (!isBracketed(cell) && parseEntry(cell) === undefined) {
    const hint = cell[0] === '[' ? 'It has no closing bracket, so it may have been cut short.' : undefined;
    throw cellFault('not-a-number', column, row, `${quoted(cell)} is not a list of numbers.`, hint);
  }
  return entriesOf(cell).map((entry, at) => {
    const value = parseEntry(entry);
    if (value !== undefined) return value;
    if (ELLIPSIS.test(entry)) {
      const hint =
        'NumPy abbreviates long arrays. Save the table again, with each array turned into a list by .tolist().';
      throw cellFault('abbreviated-list', column, row, 'this list has "..." in place of some of its numbers.', hint);
    }
    throw cellFault('not-a-number', column, row, `entry ${count(at + 1)}, ${quoted(entry)}, is not a number.`);
  });
}

function readLists(column: Column, rowCount: number, typical: number): Column[] {
  const width = readList(column, typical).length;
  limitColumns(width, `Column ${quoted(column.name)}, unpacked,`);
  reserve(8 * rowCount * width, `${plural(rowCount, 'list')} of ${plural(width, 'number')}`, 'Use fewer rows.');
  const values = new Float64Array(rowCount * width);
  for (let row = 0; row < rowCount; row++) {
    countWork(20 * width);
    if (scanList(cellOf(column, row), values.subarray(row * width, (row + 1) * width))) continue;
    const list = readList(column, row);
    if (list.length !== width) {
      const what = `this list has ${plural(list.length, 'number')}, but the one at ${column.place(typical).words} has ${count(width)}.`;
      throw cellFault(
        'vector-lengths',
        column,
        row,
        what,
        'Vectors must all be of one length. For labels, use tags(…).',
      );
    }
    values.set(list, row * width);
  }
  return Array.from({ length: width }, (_, offset): Column => {
    const entryOf = (name: string): string => `${name}[${offset + 1}]`;
    return {
      name: entryOf(column.name),
      isBinary: true,
      isEntry: true,
      text: (row) => String(values[offset + row * width]),
      numbers: () => ({ values, offset, stride: width }),
      place(row) {
        const place = column.place(row);
        return { ...place, column: entryOf(place.column ?? column.name) };
      },
    };
  });
}

/** A column for each position in its lists, named as in `embedding[1]`. Any other column stands for itself. */
export function unpackLists(column: Column, rowCount: number): Column[] {
  let entries = unpacked.get(column);
  entries ??= column.entries?.();
  if (!entries) {
    const typical = column.isBinary ? undefined : typicalListRow(column, rowCount);
    if (typical === undefined) return [column];
    entries = readLists(column, rowCount, typical);
  }
  unpacked.set(column, entries);
  return entries;
}

/** The column of lists that unpacks to these entries. */
export function packLists(
  { name, place }: Pick<Column, 'name' | 'place'>,
  entries: Column[],
  rowCount: number,
): Column {
  const sources = entries.map((entry) => entry.numbers());
  const column: Column = {
    name,
    place,
    text: (row) => `[${sources.map(({ values, offset, stride }) => values[offset + row * stride]).join(', ')}]`,
    numbers: () => plainNumbers(new Float64Array(rowCount).fill(Number.NaN)),
  };
  unpacked.set(column, entries);
  return column;
}
