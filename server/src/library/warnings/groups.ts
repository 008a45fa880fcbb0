import { quoted } from '../../base/wording';
import { countWork } from '../../base/work';
import { type Environment, warn } from '../environment';
import type { ColumnValue, Spanned } from '../values';

const withoutCaseOrAccents = (name: string): string =>
  name
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase();

/** For a column whose cells are the items' groups. */
export function reviewGroups(environment: Environment, { value, span }: Spanned<ColumnValue>): void {
  warn(environment, [value.key], span, {
    code: 'respelt-group',
    span,
    find() {
      const [column, { count }] = [value.column(), value.table.items.ids()];
      const spellings = new Map<string, string>();
      countWork(50 * count);
      for (const name of new Set(Array.from({ length: count }, (_, row) => column.text(row)))) {
        const other = spellings.get(withoutCaseOrAccents(name));
        if (other !== undefined)
          return {
            message: `${quoted(other)} and ${quoted(name)} are two groups, though they differ only in case or accents.`,
            hint: 'If they are one, spell them alike in the table.',
          };
        spellings.set(withoutCaseOrAccents(name), name);
      }
      return undefined;
    },
  });
}
