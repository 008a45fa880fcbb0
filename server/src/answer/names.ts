import { unlessFault } from '../base/diagnostic';
import { memoized } from '../base/lazy';
import { wordsOf } from '../base/wording';
import type { TableValue } from '../library/values';

const NAME_WORDS = ['name', 'title', 'label', 'nom', 'nombre'];

/** In a longer table, only so many rows are looked at for names that repeat. */
const MOST_ROWS_TO_COUNT = 100_000;

/** The column that is called a name, with how often each of its cells occurs. One that mostly repeats holds classes. */
const namingOf = memoized((ground: TableValue) => {
  const named = (unlessFault(ground.original) ?? []).filter(({ name }) =>
    NAME_WORDS.includes(wordsOf(name).at(-1) ?? ''),
  );
  const [column] = named.sort((a, b) => a.name.length - b.name.length);
  const rows = Math.min(MOST_ROWS_TO_COUNT, ground.items.ids().count);
  const cells = (column && unlessFault(() => Array.from({ length: rows }, (_, row) => column.text(row)))) ?? [];
  const uses = new Map<string, number>();
  for (const cell of cells) uses.set(cell, (uses.get(cell) ?? 0) + 1);
  return 2 * uses.size > rows ? { column, uses } : undefined;
}, new WeakMap());

/** The picks' names, where those say more than their ids. A label is the name, with the id where another item has it too. */
export function namesOf(ground: TableValue, selected: readonly number[]): { names?: string[]; labels: string[] } {
  const [ids, naming] = [selected.map((item) => ground.items.ids().at(item)), namingOf(ground)];
  const names = naming && unlessFault(() => selected.map((item) => naming.column.text(item)));
  if (!naming || !names?.some((name, at) => name !== ids[at])) return { labels: ids };
  const isShared = (name: string, at: number): boolean =>
    selected[at] >= MOST_ROWS_TO_COUNT || (naming.uses.get(name) ?? 0) > 1;
  return {
    names,
    labels: names.map((name, at) => (!name ? ids[at] : isShared(name, at) ? `${name} (${ids[at]})` : name)),
  };
}
