import { boundary } from '../base/boundary';
import type { Span } from '../base/diagnostic';
import { lazy } from '../base/lazy';
import { nearMiss, quoted } from '../base/wording';
import { countWork } from '../base/work';
import { type Column, cellFault, pickRows, plainNumbers } from './table';

export interface Ids {
  count: number;
  at(row: number): string;
  /** −1 for an unknown id. */
  indexOf(id: string): number;
  /** Throws if an id is empty or repeated. */
  requireUnique(): void;
  /** Where the id is written, if that is in the `.wsm` text. */
  spanOf(row: number): Span | undefined;
  /** The ids of these rows alone, which come in order. */
  on(rows: Int32Array): Ids;
}

/** The ids `first`, `first + 1`, …, which take no memory. */
export function countedIds(first: number, count: number): Ids {
  return {
    count,
    at: (row) => String(first + row),
    indexOf(id) {
      const row = Number(id) - first;
      return Number.isInteger(row) && row >= 0 && row < count && String(first + row) === id ? row : -1;
    },
    requireUnique: () => undefined,
    spanOf: () => undefined,
    on: (rows) => countedOn(first, rows),
  };
}

function countedOn(first: number, rows: Int32Array): Ids {
  const at = (row: number): string => String(first + rows[row]);
  return {
    count: rows.length,
    at,
    indexOf(id) {
      const row = boundary(rows.length, (place) => first + rows[place] < Number(id));
      return row < rows.length && at(row) === id ? row : -1;
    },
    requireUnique: () => undefined,
    spanOf: () => undefined,
    on: (kept) =>
      countedOn(
        first,
        kept.map((row) => rows[row]),
      ),
  };
}

export function idsFrom(column: Column, count: number): Ids {
  const index = lazy(() => {
    const rows = new Map<string, number>();
    let firstBad = -1;
    for (let row = 0; row < count; row++) {
      const id = column.text(row);
      if (id !== '' && !rows.has(id)) rows.set(id, row);
      else if (firstBad < 0) firstBad = row;
      countWork(100);
    }
    return { rows, firstBad };
  });
  return {
    count,
    at: (row) => column.text(row),
    indexOf: (id) => index().rows.get(id) ?? -1,
    on: (rows) => idsFrom(pickRows(column, rows), rows.length),
    spanOf: (row) => column.place(row).span,
    requireUnique() {
      const { rows, firstBad } = index();
      if (firstBad < 0) return;
      const id = column.text(firstBad);
      if (id === '') throw cellFault('missing-id', column, firstBad, 'the id is empty.', 'Every item needs an id.');
      const first = column.place(rows.get(id) as number);
      const hint = first.span ? 'Ids must be unique.' : `It is first at ${first.words}. Ids must be unique.`;
      const fault = cellFault('repeated-id', column, firstBad, `the id ${quoted(id)} is repeated.`, hint);
      if (first.span) fault.details.related = { span: first.span, message: 'It is first used here.' };
      throw fault;
    },
  };
}

export function listedIds(texts: string[], place: Column['place'] = (row) => ({ words: `Item ${row + 1}` })): Ids {
  return idsFrom({ name: '', text: (row) => texts[row], place, numbers: () => plainNumbers([]) }, texts.length);
}

export const firstIds = (ids: Ids, most: number): string[] =>
  Array.from({ length: Math.min(ids.count, most) }, (_, row) => ids.at(row));

export const nearestId = (id: string, ids: Ids): string | undefined => nearMiss(id, firstIds(ids, 100_000));

export function idHint(id: string, ids: Ids): string {
  const meant = nearestId(id, ids);
  return meant ? `Did you mean ${quoted(meant)}?` : `Its ids start ${firstIds(ids, 3).map(quoted).join(', ')}.`;
}
