import { distance } from 'fastest-levenshtein';
import { wordsOf } from './wording';

/** Tells a slip of the fingers, which a quick fix may mend, from another word that is spelt much the same. */

const LONGEST_NAME = 200;
const SHORTEST_WITH_TWO_SLIPS = 8;

/** Words that tables often hold, and that are a letter or a swap away from another of them. */
const REAL_WORDS = new Set(
  `altitude attitude latitude count county country height weight eight cost cast host lost most post east last least
   data date gate late rate male mile sale scale stale state price prize seed speed need feed side site size line time
   tide min max sin lat lag lon log row low rent rest test text`.split(/\s+/),
);

const numbersIn = (name: string): string => (name.match(/(?:^[-+−])?\p{N}+/gu) ?? []).join(' ');

/** What is neither a word nor a joint between words, as in C++ and A-. */
const signsIn = (name: string): string => (name.match(/[^\p{L}\p{M}\p{N}\s_.'’-]|-$/gu) ?? []).join('');

const sortedLetters = (word: string): string => [...word].sort().join('');

/** What is left of two words without the start and the end that they share. */
function difference(a: string, b: string): { at: number; parts: [string, string] } {
  let [at, tail] = [0, 0];
  const shorter = Math.min(a.length, b.length);
  while (at < shorter && a[at] === b[at]) at++;
  while (at + tail < shorter && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  return { at, parts: [a.slice(at, a.length - tail), b.slice(at, b.length - tail)] };
}

function slipsInWord(typed: string, meant: string): number | undefined {
  if (typed === meant) return 0;
  const longest = Math.max(typed.length, meant.length);
  const both = (pattern: RegExp, words = [typed, meant]): boolean => words.every((word) => pattern.test(word));
  // site_a and site_b; phase_ii and phase_iii
  if (longest < 3 || both(/^[ivx]+$/) || (REAL_WORDS.has(typed) && REAL_WORDS.has(meant))) return undefined;
  const { at, parts } = difference(typed, meant);
  const changed = parts.join('');
  // xmin and ymin; typical and atypical; a Han character is a word
  if (both(/^[xyz]$/, parts) || (changed === 'a' && at === 0 && /^a?(sym|syn|typ|cyc|per)/.test(typed)))
    return undefined;
  if (/\p{Script=Han}/u.test(changed)) return undefined;
  const edits = distance(typed, meant);
  if (edits === 1 || (edits === 2 && sortedLetters(typed) === sortedLetters(meant))) return 1;
  // Another start or syllable makes another word: minimize and maximize, unweighted, Slovakia and Slovenia.
  const isSyllable = at === 0 || parts.includes('') || both(/^..$/, parts);
  return edits === 2 && longest >= SHORTEST_WITH_TWO_SLIPS && !isSyllable ? 2 : undefined;
}

/** How many slips turn `meant` into `typed`. Undefined where they are different names. */
function slipsBetween(typed: string, meant: string): number | undefined {
  if (typed.toLowerCase() === meant.toLowerCase()) return 0;
  const isCode = (name: string): boolean => /^\p{Lu}{1,4}$/u.test(name);
  if (numbersIn(typed) !== numbersIn(meant) || signsIn(typed) !== signsIn(meant)) return undefined;
  if (isCode(typed) && isCode(meant)) return undefined;
  const [ours, theirs] = [wordsOf(typed), wordsOf(meant)];
  if (ours.join('') === theirs.join('')) return ours.length > 0 ? 0.5 : undefined;
  if (ours.length !== theirs.length) {
    const [fewer, more] = [ours, theirs].sort((a, b) => a.length - b.length);
    return fewer.every((word) => more.includes(word)) ? undefined : slipsInWord(ours.join(''), theirs.join(''));
  }
  const slips = ours.reduce((sum, word, at) => sum + (slipsInWord(word, theirs[at]) ?? Number.NaN), 0);
  return Number.isNaN(slips) ? undefined : slips;
}

/** The one candidate that `typed` is a misspelling of. Undefined where there is none, or two are as likely. */
export function misspelt(typed: string, candidates: Iterable<string>): string | undefined {
  if (typed.length > LONGEST_NAME) return undefined;
  const [lower, mostEdits] = [typed.toLowerCase(), 2 + typed.length / 3];
  let [best, fewest] = [new Set<string>(), Number.POSITIVE_INFINITY];
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - typed.length) > mostEdits) continue;
    const slips = distance(lower, candidate.toLowerCase()) > mostEdits ? undefined : slipsBetween(typed, candidate);
    if (slips === undefined || slips > fewest) continue;
    if (slips < fewest) [best, fewest] = [new Set(), slips];
    best.add(candidate);
  }
  return best.size === 1 ? [...best][0] : undefined;
}
