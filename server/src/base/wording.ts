import { distance } from 'fastest-levenshtein';

const LONGEST_QUOTE = 60;

/** Groups thousands without Intl, whose first use is slower than a whole small run. */
const grouped = (digits: string): string => digits.replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));

export const count = (value: number): string => grouped(String(value));

export const plural = (amount: number, noun: string, nouns = `${noun}s`): string =>
  `${count(amount)} ${amount === 1 ? noun : nouns}`;

/** A number for reading: six significant digits, or all of its whole ones. */
export function formatNumber(value: number, digits = 6): string {
  const isLong = Math.abs(value) >= 10 ** digits && Math.abs(value) < 1e15;
  return grouped(String(isLong ? Math.round(value) : Number(value.toPrecision(digits)))).replace(/^-/, '−');
}

/** As `formatNumber`, but never below the value: for upper bounds. */
export function formatNumberUp(value: number, digits = 6): string {
  if (value === 0 || !Number.isFinite(value)) return formatNumber(value);
  const isLong = Math.abs(value) >= 10 ** digits && Math.abs(value) < 1e15;
  if (isLong) return formatNumber(Math.ceil(value), digits);
  const nearest = Number(value.toPrecision(digits));
  return formatNumber(
    nearest >= value ? nearest : nearest + 10 ** (Math.floor(Math.log10(Math.abs(value))) - digits + 1),
  );
}

/** As `formatNumber`, but never above the value: for lower bounds. */
export function formatNumberDown(value: number, digits?: number): string {
  const negated = formatNumberUp(0 - value, digits);
  return value === 0 ? negated : value > 0 ? negated.slice(1) : `−${negated}`;
}

/** Rounds up to `places`, with no zeros at the end. A bound's allowance for rounding does not count. */
export const roundedUp = (value: number, places: number): string =>
  formatNumber(Math.ceil(value * 10 ** places * (1 - 1e-10)) / 10 ** places, 12);

/** Rounds down to `places`, or to as many more as it takes to show a digit. */
export function roundedDown(value: number, places: number): string {
  const shown = value > 0 ? Math.min(20, Math.max(places, -Math.floor(Math.log10(value)))) : places;
  // 0.29 × 100 is 28.999…96, which must still read as 29.
  return (Math.floor(value * 10 ** shown * (1 + 4 * Number.EPSILON)) / 10 ** shown).toFixed(shown);
}

export const ratioDown = (ratio: number): string => roundedDown(ratio, 3);

export const percentDown = (ratio: number, places = 1): string =>
  ratio === 1 ? '100%' : `${roundedDown(Math.min(ratio, 1 - 1e-12) * 100, places)}%`;

export function duration(seconds: number, places = seconds < 10 ? 1 : 0): string {
  if (seconds < 1) return `${Math.max(1, Math.round(seconds * 1000))} ms`;
  if (seconds < 100) return `${seconds.toFixed(places)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Users' text on one line, without the control characters that a terminal would obey. */
export const printable = (text: string): string =>
  text
    .replace(/\s+/g, (spaces) => (/[\r\n\t]/.test(spaces) ? ' ' : spaces))
    .replace(/[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu, '\ufffd');

export function shortened(text: string, longest = LONGEST_QUOTE): string {
  const line = /^[ -~]*$/.test(text) ? text : printable(text.slice(0, 4 * longest));
  return line.length > longest ? `${line.slice(0, longest - 1)}…` : line;
}

export const quoted = (text: string): string => `"${shortened(text)}"`;

export function listed(words: readonly string[], conjunction = 'and', most = 12): string {
  if (words.length > most) return `${words.slice(0, most).join(', ')} and ${count(words.length - most)} more`;
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}

export function setOfIds(ids: readonly string[]): string {
  const shown = ids.slice(0, 12).map((id) => shortened(id, 30));
  return `{${[...shown, ...(ids.length > 12 ? [`… ${count(ids.length - 12)} more`] : [])].join(', ')}}`;
}

/** A table's own name, where that reads as a plural. */
export const nounFor = (name: string | undefined, fallback: string): string =>
  name && /^(\p{L}+_)*(\p{L}{3,}s|people)$/u.test(name) ? name.replaceAll('_', ' ') : fallback;

/** As in "16 schools". A table's name has no known singular. */
export const amountOf = (amount: number, nouns: string): string =>
  amount === 1 ? `1 of the ${nouns}` : `${count(amount)} ${nouns}`;

export function withUnit(number: string, unit?: string): string {
  if (!unit) return number;
  return /\p{Sc}$/u.test(unit) ? number.replace(/^−?/, (sign) => sign + unit) : `${number} ${unit}`;
}

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** The words and numbers of a name such as driveTime_2019, in lower case. */
export const wordsOf = (name: string): string[] =>
  name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\p{M}]+|\p{N}+/gu) ?? [];

/** The candidate that is spelt most like `word`, if any is close. It may mean something else: a fix needs `misspelt`. */
export function nearMiss(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > 200) return undefined;
  const typed = word.toLowerCase();
  const letters = (text: string): string => [...text].sort().join('');
  let best: string | undefined;
  let bestDistance = Math.floor(typed.length / 3) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - typed.length) >= bestDistance) continue;
    const meant = candidate.toLowerCase();
    const edits = distance(typed, meant);
    const apart = edits === 2 && letters(typed) === letters(meant) ? 1 : edits;
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best;
}

/** Columns that a text takes in a fixed-width font. */
export function displayWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const wide = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{1faff}]/gu;
  return [...text.replace(/\p{M}/gu, '').replace(wide, '..')].length;
}

export const padding = (text: string, width: number): string => ' '.repeat(Math.max(0, width - displayWidth(text)));
