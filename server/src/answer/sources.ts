/** The data behind a problem, so that a reader can check it and repeat it. */

import { changedAt } from '../data/files';
import { requestKey } from '../data/source';
import type { Items, TableValue } from '../library/values';
import type { ProblemStatement } from '../model/problem';

const MOST_NAMED = 8;

export interface Sources {
  files: { path: string; reading: string; rows: number; changed?: number }[];
  /** The tables that keep only some rows of another, and the first of those that they leave out. */
  parts: { name?: string; source: string; rows: number; of: number; leftOut: string[] }[];
}

function leftOutOf({ ids, keptFrom }: Items): Pick<Sources['parts'][number], 'of' | 'leftOut'> {
  let whole = keptFrom as Items;
  while (whole.keptFrom && whole.name === undefined) whole = whole.keptFrom;
  const [all, kept] = [whole.ids(), ids()];
  const leftOut: string[] = [];
  // The kept rows are in their first order.
  for (let [row, next] = [0, 0]; row < all.count && leftOut.length < MOST_NAMED; row++) {
    if (next < kept.count && kept.at(next) === all.at(row)) next++;
    else leftOut.push(all.at(row));
  }
  return { of: all.count, leftOut };
}

export function sourcesOf({ written }: ProblemStatement): Sources {
  const loads = new Map(written.loads().map((load) => [requestKey(load.request), load]));
  const files = [...loads.values()].flatMap(({ request: { path }, outline }) =>
    outline && 'rowCount' in outline
      ? { path, reading: outline.reading.join(', '), rows: outline.rowCount, changed: changedAt(outline.stamp) }
      : [],
  );
  const made = written.madeTables().filter(({ table }) => table.items.keptFrom);
  // A step on the way to another table is told with that one.
  const ends = made.filter(({ table }) => !made.some((other) => other.table.items.keptFrom?.key === table.items.key));
  const kept: { name?: string; table: TableValue; source: string }[] = [
    ...written.tables().filter(({ table, isUsed }) => isUsed && table.items.keptFrom),
    ...ends,
  ];
  const parts = kept
    .filter(({ table }, at) => kept.findIndex((other) => other.table.items.key === table.items.key) === at)
    .map(({ name, table: { items }, source }) => ({ name, source, rows: items.ids().count, ...leftOutOf(items) }));
  return { files, parts };
}
