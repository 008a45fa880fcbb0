import { unlessFault } from '../base/diagnostic';
import { wordsOf } from '../base/wording';
import type { TableValue } from '../library/values';

const NAME_WORDS = ['name', 'title', 'label', 'nom', 'nombre'];

/** The picks' cells in a column that is called a name, where that says more than their ids. */
export function namesOf(ground: TableValue, selected: readonly number[]): string[] | undefined {
  const ids = ground.items.ids();
  const named = (unlessFault(ground.original) ?? []).filter(({ name }) =>
    NAME_WORDS.includes(wordsOf(name).at(-1) ?? ''),
  );
  const [column] = named.sort((a, b) => a.name.length - b.name.length);
  const names = column && unlessFault(() => selected.map((item) => column.text(item)));
  // A column of labels that repeat holds classes.
  const isTelling =
    names?.some((name, at) => name !== ids.at(selected[at])) && new Set(names).size > 0.8 * names.length;
  return isTelling ? names : undefined;
}
