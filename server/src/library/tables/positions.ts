import { Fault, replaceWith } from '../../base/diagnostic';
import { misspelt } from '../../base/slips';
import { quoted } from '../../base/wording';
import { firstIds, idHint } from '../../data/ids';
import { asId } from '../../syntax/words';
import type { Items, Spanned, TableValue } from '../values';

const MOST_IDS_TO_COMPARE = 100_000;

/** The items that a table's ids name, each once. */
export function positionsOf(given: Spanned | undefined, items: Items): number[] {
  if (!given) return [];
  const listed = (given.value as TableValue).items.ids();
  const ids = items.ids();
  const positions = Array.from({ length: listed.count }, (_, row) => {
    const id = listed.at(row);
    const position = ids.indexOf(id);
    if (position >= 0) return position;
    const written = listed.spanOf(row);
    const meant = misspelt(id, firstIds(ids, MOST_IDS_TO_COMPARE));
    const span = written && written.start >= given.span.start ? written : given.span;
    const fixes = span === written && meant ? [replaceWith(span, asId(meant))] : [];
    throw new Fault('unknown-id', `${quoted(id)} is not an id of ${items.name}.`, {
      span,
      hint: meant ? `Did you mean ${quoted(meant)}?` : idHint(id, ids),
      fixes,
    });
  });
  return [...new Set(positions)];
}
