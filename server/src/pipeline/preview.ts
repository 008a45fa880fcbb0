import { unlessFault } from '../base/diagnostic';
import { countWork } from '../base/work';
import { looksNumeric } from '../data/cells/numbers';
import { type Column, isMissing } from '../data/table';
import type { TableValue } from '../library/values';

const [ROWS_SHOWN, COLUMNS_SHOWN] = [5, 7];
const [MOST_TEXTS, LONGEST_TEXT, MOST_NAMES] = [300, 100, 5000];
const MOST_CELLS_TO_SCAN = 500_000;

/** A glance at a table, for hover and completion. */
export interface Preview {
  header: string[];
  rows: string[][];
  /** Whether `header` has every column. */
  isWhole: boolean;
  names: string[];
  /** Some of the values of each column of text, the commonest first. */
  texts: Map<string, string[]>;
}

function holdsText({ text }: Column, rowCount: number): boolean {
  for (let row = 0; row < Math.min(rowCount, 1000); row++)
    if (!isMissing(text(row))) return text(row).length <= LONGEST_TEXT && !looksNumeric(text(row));
  return false;
}

function commonTexts({ text }: Column, rowCount: number): string[] {
  const counts = new Map<string, number>();
  for (let row = 0; row < rowCount; row++) {
    const cell = text(row);
    if (counts.has(cell) || counts.size < MOST_TEXTS) counts.set(cell, (counts.get(cell) ?? 0) + 1);
    countWork(50);
  }
  return [...counts].sort((a, b) => b[1] - a[1]).map(([cell]) => cell);
}

export function previewOf({ items, columns: read, idPosition }: TableValue): Preview {
  const [ids, columns] = [items.ids(), read().slice(0, MOST_NAMES)];
  const others = columns.filter((_, position) => position !== idPosition);
  const shown = others.slice(0, COLUMNS_SHOWN);
  const textual = columns.slice(0, 200).filter((column) => unlessFault(() => holdsText(column, ids.count)));
  const rowsToScan = Math.min(ids.count, MOST_CELLS_TO_SCAN / textual.length);
  return {
    header: [columns[idPosition ?? -1]?.name ?? '', ...shown.map(({ name }) => name)],
    rows: Array.from({ length: Math.min(ids.count, ROWS_SHOWN) }, (_, row) => [
      ids.at(row),
      ...shown.map(({ text }) => (unlessFault(() => text(row)) ?? '').slice(0, LONGEST_TEXT)),
    ]),
    isWhole: shown.length === others.length && ids.count > 0,
    names: columns.map(({ name }) => name),
    texts: new Map(textual.map((column) => [column.name, commonTexts(column, rowsToScan)])),
  };
}
