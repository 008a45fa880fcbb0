import { blame } from '../../base/diagnostic';
import { quoted } from '../../base/wording';
import { countWork } from '../../base/work';
import { idHint } from '../../data/ids';
import { type Column, cellFault } from '../../data/table';
import type { Items, Spanned, TableValue } from '../values';

/** Turns a cell into the position of an item or a target. */
export interface IdIndex {
  key: string | undefined;
  count(): number;
  nameOf(position: number): string;
  of(id: string, column: Column, row: number): number;
}

export function itemIndex(items: Items): IdIndex {
  const ids = items.ids();
  ids.requireUnique();
  return {
    key: items.key,
    count: () => ids.count,
    nameOf: ids.at,
    of(id, column, row) {
      const position = ids.indexOf(id);
      if (position < 0)
        throw cellFault(
          'unknown-id',
          column,
          row,
          `${quoted(id)} is not an id of ${items.name ?? 'that table'}.`,
          idHint(id, ids),
        );
      return position;
    },
  };
}

/** The rows of the table `of:`, or else labels, numbered as they first appear. */
export function targetIndex(of: Spanned<TableValue> | undefined): IdIndex {
  if (of) return blame(of.span, () => itemIndex(of.value.items));
  const positions = new Map<string, number>();
  const labels: string[] = [];
  return {
    key: undefined,
    count: () => labels.length,
    nameOf: (position) => labels[position],
    of(label, column, row) {
      if (label === '')
        throw cellFault('missing-id', column, row, 'the cell is empty.', 'Leave such rows out with drop_missing(…).');
      let position = positions.get(label);
      if (position === undefined) {
        position = labels.push(label) - 1;
        positions.set(label, position);
      }
      return position;
    },
  };
}

export function positionsIn(column: Column, rowCount: number, index: IdIndex): Int32Array {
  const positions = new Int32Array(rowCount);
  // A small whole number is looked up by its text only the first time. Entries are one more than the position.
  const numbers = column.isBinary ? column.numbers() : undefined;
  const byNumber = new Int32Array(numbers ? rowCount : 0);
  for (let row = 0; row < rowCount; row++) {
    const number = numbers ? numbers.values[numbers.offset + row * numbers.stride] : -1;
    const isSmall = Number.isInteger(number) && number >= 0 && number < byNumber.length;
    positions[row] = isSmall && byNumber[number] > 0 ? byNumber[number] - 1 : index.of(column.text(row), column, row);
    if (isSmall) byNumber[number] = positions[row] + 1;
    countWork(50);
  }
  return positions;
}

/** One file that is loaded with two different ids has one key, but two kinds of thing. */
export function areSame(items: IdIndex, targets: IdIndex): boolean {
  if (items.key !== targets.key) return false;
  for (let at = 0; at < items.count(); at++) if (items.nameOf(at) !== targets.nameOf(at)) return false;
  return true;
}
