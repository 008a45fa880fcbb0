import { wordsOf } from '../../base/wording';

const SPELLINGS = {
  km: 'km kms kilometre kilometres kilometer kilometers',
  m: 'metre metres meter meters',
  miles: 'mile miles',
  minutes: 'minute minutes mins',
  hours: 'hour hours hrs',
  seconds: 'seconds secs',
};

/** The unit that a header such as drive_minutes names. One with `per`, or with two, names none. */
function unitInName(name: string | undefined): string | undefined {
  const words = wordsOf(name ?? '');
  const named = Object.entries(SPELLINGS).filter(([, spellings]) =>
    spellings.split(' ').some((word) => words.includes(word)),
  );
  return named.length === 1 && !words.includes('per') ? named[0][0] : undefined;
}

/** A computed column's name is its expression, which says nothing sure of its unit. */
export const unitOfColumn = (column?: { name: string; isDerived?: boolean }): string | undefined =>
  column?.isDerived ? undefined : unitInName(column?.name);
