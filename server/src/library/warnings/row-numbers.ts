import { type Fix, insertAt } from '../../base/diagnostic';
import { quoted } from '../../base/wording';
import { countWork } from '../../base/work';
import type { Ids } from '../../data/ids';
import { type Column, isIndexName } from '../../data/table';
import { asString } from '../../syntax/words';
import { type Environment, warn } from '../environment';
import type { Spanned, TableValue } from '../values';

/** For a table that was loaded without `id`. */
export function idFix({ numbered }: TableValue, column: string): Fix[] {
  const argument = `id: ${asString(column)}`;
  return numbered ? [{ title: `Add ${argument}`, edits: [insertAt(numbered.argumentsEnd, `, ${argument}`)] }] : [];
}

/** The share of a column's cells that are ids of the ground set, or 0 if they are just the table's own ids. */
function shareOfOtherIds(column: Column, own: Ids, ground: Ids): number {
  const cells = new Set(Array.from({ length: own.count }, (_, row) => column.text(row)).filter(Boolean));
  const known = [...cells].filter((cell) => ground.indexOf(cell) >= 0);
  countWork(200 * own.count);
  const isOwn = known.length === own.count && known.every((id) => own.indexOf(id) >= 0);
  return isOwn || cells.size === 0 ? 0 : known.length / cells.size;
}

/** For the table given to `include` or `exclude`. */
export function warnOfRowNumbers(
  environment: Environment,
  option: string,
  { value: table, span }: Spanned,
  ground: TableValue,
): void {
  if (table.type !== 'table') return;
  // Some rows of the ground set's own file have the right numbers.
  if (!table.numbered || table.numbered.rows === ground.numbered?.rows) return;
  warn(environment, [option, table.key, ground.key], span, {
    code: 'ids-are-row-numbers',
    span,
    find() {
      const idName = ground.names?.[ground.idPosition ?? -1];
      const named = table.columns().filter(({ name }) => name === idName);
      const columns = named.length > 0 ? named : table.columns().filter(({ name }) => !isIndexName(name));
      const listing = columns.filter((column) => shareOfOtherIds(column, table.items.ids(), ground.items.ids()) > 0.5);
      if (listing.length === 0) return undefined;
      const [{ name }] = listing;
      return {
        message: `${option} takes this table's row numbers as ids, though its column ${quoted(name)} lists other ids.`,
        hint: `To use that column, write id: ${quoted(name)} in load.`,
        suggestion: listing.length === 1 ? name : undefined,
      };
    },
    fixes: (column) => (column === undefined ? [] : idFix(table, column)),
  });
}
