/** What the user calls things: the names of their tables. */

import { nounFor } from '../base/wording';
import type { Service, TableValue } from '../library/values';
import type { ProblemStatement } from '../model/problem';

export const itemsNoun = ({ ground }: ProblemStatement): string => nounFor(ground.items.name, 'items');

/** The named table whose rows are the targets. A matrix of bare columns finds its targets by their weights. */
export function targetsTable(
  { written }: ProblemStatement,
  { data, weightRows }: Pick<Service, 'data' | 'weightRows'>,
): { name: string; table: TableValue } | undefined {
  const { targets, isPositional } = data();
  const key = isPositional ? weightRows : targets;
  const fitting = written.tables().filter(({ table, isUsed }) => isUsed && table.items.key === key);
  return fitting.findLast(({ name }) => nounFor(name, '')) ?? fitting.at(-1);
}

export function targetsNoun(stated: ProblemStatement, service: Pick<Service, 'data' | 'weightRows'>): string {
  const own = service.data().isBetweenItems ? stated.ground.items.name : undefined;
  return nounFor(targetsTable(stated, service)?.name ?? own, 'targets');
}
