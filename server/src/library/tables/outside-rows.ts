import { contentKey } from '../../base/cache';
import type { Span } from '../../base/diagnostic';
import type { Lazy } from '../../base/lazy';
import { countedIds, type Ids, idsFrom } from '../../data/ids';
import { type Column, isIndexName, type Sheet } from '../../data/table';
import type { TableValue } from '../values';

/** Rows from outside the text: a file's, or the calling program's. What is undefined is still being read. */
export interface OutsideRows {
  key: string;
  names: string[] | undefined;
  count: number | undefined;
  idPosition: number | undefined;
  index?: number[];
  sheet(): Sheet;
}

export function tableOf(
  { key, names, count, idPosition, index, sheet }: OutsideRows,
  origin: Span,
  defer: (compute: () => Ids) => Lazy<Ids>,
): TableValue {
  const columns = (): Column[] => sheet().columns;
  const ids = defer(() => {
    const { rowCount } = sheet();
    return idPosition === undefined ? countedIds(1, rowCount) : idsFrom(columns()[idPosition], rowCount);
  });
  return {
    type: 'table',
    key: contentKey(key, idPosition),
    items: { key, ids, count },
    names,
    columns,
    original: columns,
    idPosition,
    omitted:
      names?.flatMap((name, position) =>
        position === idPosition || isIndexName(name) || index?.includes(position) ? [position] : [],
      ) ?? [],
    origin,
  };
}
