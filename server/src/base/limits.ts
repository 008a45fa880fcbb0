import { Fault } from './diagnostic';
import { count } from './wording';

const MEBIBYTE = 2 ** 20;

/** docs/limits.md states these, and a test keeps the two equal. */
export const LIMITS = {
  sourceBytes: 4 * MEBIBYTE,
  textBytes: 500 * MEBIBYTE,
  arrayBytes: 2000 * MEBIBYTE,
  items: 10_000_000,
  columns: 100_000,
  nesting: 100,
  expressionParts: 2_000,
  errors: 100,
  trials: 100_000,
  sweep: 1_000,
  /** Of `each(f, by:)`, where each is a function of its own. */
  groups: 1_000,
  alternatives: 100,
  tabulatedItems: 16,
  localRatioPicks: 3_000,
  rememberedValues: 10_000_000,
  pairs: 1_000_000_000_000,
  capacityPairs: 20_000_000,
  structureBytes: 2048 * MEBIBYTE,
} as const;

export const mebibytes = (bytes: number): string => `${count(Math.ceil(bytes / MEBIBYTE))} MiB`;

/** Refuses a structure that is too large before its memory is taken. */
export function reserve(bytes: number, what: string, hint: string): void {
  if (bytes <= LIMITS.structureBytes) return;
  const message = `${what} would take ${mebibytes(bytes)} of memory; the limit is ${mebibytes(LIMITS.structureBytes)}.`;
  throw new Fault('too-large', message, { hint });
}

export function limitItems(items: number, what: string): void {
  if (items <= LIMITS.items) return;
  throw new Fault('too-large', `${what} has more than ${count(LIMITS.items)} items, which is the limit.`, {
    hint: 'Pick from a sample, or from one part at a time.',
  });
}

export function limitColumns(columns: number, file: string): void {
  if (columns <= LIMITS.columns) return;
  throw new Fault('too-large', `${file} has more than ${count(LIMITS.columns)} columns, which is the limit.`, {
    hint: 'Give each item a row, or list the entries as pairs and use links(…).',
  });
}

export function limitUnpacked(bytes: number, file: string, hint: string): void {
  if (bytes <= LIMITS.textBytes) return;
  throw new Fault('too-large', `${file} expands to more than ${mebibytes(LIMITS.textBytes)}, which is the limit.`, {
    hint,
  });
}
