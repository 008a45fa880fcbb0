import { wordsOf } from '../../base/wording';
import { DAYS } from '../../data/table';
import type { ColumnValue } from '../values';

const SPELLINGS = {
  km: 'km kms kilometre kilometres kilometer kilometers',
  m: 'metre metres meter meters',
  miles: 'mile miles',
  minutes: 'minute minutes mins',
  hours: 'hour hours hrs',
  seconds: 'seconds secs',
};

/** Words before a unit that make another of it. */
const MODIFIERS =
  /^(per|sq|square|squared|cubic|log|ln|sqrt|inverse|inv|hundreds?|thousands?|millions?|k|nautical|milli|centi|kilo|\d+)$/;
/** Words after a unit that say where it leads. Any other may make another of it, as in km_h or miles_x100. */
const DIRECTIONS = /^(to|from|by|away|apart|between)$/;

/** The unit that a header such as drive_minutes or km_to_depot names. One with two names none. */
function unitInName(name: string | undefined): string | undefined {
  const words = wordsOf(name ?? '');
  const named = words.flatMap((word, at) =>
    Object.entries(SPELLINGS).flatMap(([unit, spellings]) => (spellings.split(' ').includes(word) ? { unit, at } : [])),
  );
  if (named.length !== 1 || words.some((word) => MODIFIERS.test(word))) return undefined;
  const [{ unit, at }] = named;
  return at === words.length - 1 || DIRECTIONS.test(words[at + 1]) ? unit : undefined;
}

/** A computed column's name is its expression, which says nothing sure of its unit. */
export function unitOfColumn(
  value?: Pick<ColumnValue, 'name' | 'isDerived'> & Partial<ColumnValue>,
): string | undefined {
  if (value?.column?.().unit?.() === DAYS) return DAYS;
  return value?.isDerived ? undefined : unitInName(value?.name);
}
