import { isUtf8 } from 'node:buffer';
import { Fault } from '../../base/diagnostic';
import { countWork } from '../../base/work';
import { bufferOf } from '../bytes';
import { decodeAll, decoderFor } from './decoders';

/**
 * Tells the encoding of bytes that are not UTF-8. chardet knows each language's commonest characters, which is enough
 * for prose but not for a few names. So each reading also gets a cost, roughly −ln of its likelihood, from where its
 * characters lie in the national standard, which lists those in everyday use first.
 */

const SAMPLE_WORDS = 2000;
/** How much cheaper than every other a reading must be. */
const MARGIN = { eastern: 3.5, other: 2.5 };
const COST = { kana: 5, sign: 7, rare: 13, halfWidth: 6, besideLatin: 3, trailingAscii: 3 };

interface Standard {
  /** As both chardet and TextDecoder call it. */
  name: string;
  character: RegExp;
  /** Ranges of two-byte codes in everyday use, and the cost of each code. */
  everyday: [first: number, last: number, cost: number][];
}

const PAIR = /[\x80-\xff]./gs;

const STANDARDS: Standard[] = [
  {
    name: 'Shift_JIS',
    character: /[\xa1-\xdf]|[\x80-\xff]./gs,
    everyday: [
      [0x8140, 0x829a, COST.sign],
      [0x829f, 0x8396, COST.kana],
      [0x889f, 0x9872, Math.log(2965)],
    ],
  },
  {
    name: 'EUC-JP',
    character: /\x8f..|[\x80-\xff]./gs,
    everyday: [
      [0xa1a1, 0xa3fe, COST.sign],
      [0xa4a1, 0xa5f6, COST.kana],
      // Dearer than their number says, as Chinese lies on the same codes and Japanese mostly shows itself by kana.
      [0xb0a1, 0xcfd3, Math.log(3500)],
    ],
  },
  {
    name: 'GB18030',
    character: /[\x80-\xff]\d.\d|[\x80-\xff]./gs,
    everyday: [
      [0xa1a1, 0xa3fe, COST.sign],
      [0xb0a1, 0xd7f9, Math.log(3755)],
    ],
  },
  {
    name: 'Big5',
    character: PAIR,
    everyday: [
      [0xa140, 0xa2fe, COST.sign],
      // In order of strokes, and the simpler characters are the commoner.
      [0xa440, 0xb0fe, Math.log(3000)],
      [0xb140, 0xc67e, Math.log(10_000)],
    ],
  },
  {
    name: 'EUC-KR',
    character: PAIR,
    everyday: [
      [0xa1a1, 0xa3fe, COST.sign],
      [0xb0a1, 0xc8fe, Math.log(2350)],
    ],
  },
];

const HAN = /[\u4e00-\u9fff]/;
/** Windows-1252's letters and signs that Western text seldom has. */
const UNUSUAL = /[\x81-\x83\x86-\x90\x98\x9b\x9d-\x9f\xa4\xa6\xa8\xac\xaf\xb6\xb8\xb9\xbc\xbe\xd0\xdd\xde\xf7\xff]/;

const bytesOf = (raw: string): Buffer => Buffer.from(raw, 'latin1');
const isLatin = (character = ''): boolean => /[a-z]/i.test(character);
const followsLatin = (raw: string, at: number): boolean => isLatin(raw[at - 1]) && !(raw[at - 2] >= '\x80');

/** The distinct words that are not ASCII, wherever in the file they are. No character is cut in two. */
function foreignWords(raw: string): string[] {
  const words = new Set<string>();
  const word = /[\x80-\xff][0-9@-~\x80-\xff]*/g;
  let length = 0;
  for (let found = word.exec(raw); found && words.size < SAMPLE_WORDS && length < 1e6; found = word.exec(raw)) {
    const before = raw[found.index - 1];
    const whole = (isLatin(before) ? before : '') + found[0];
    if (!words.has(whole)) length += whole.length;
    words.add(whole);
    countWork(50);
  }
  return [...words];
}

function tryDecoding(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return decodeAll(decoderFor(encoding), bytes);
  } catch {
    return undefined;
  }
}

/** For each Han character, how many of the standards have it in everyday use. */
function countSharedHan(): Map<string, number> {
  const counts = new Map<string, number>();
  for (const [name, firstRow, lastRow] of [
    ['EUC-JP', 0xb0, 0xcf],
    ['GB18030', 0xb0, 0xd7],
    ['Big5', 0xa4, 0xc5],
  ] as const) {
    const codes: number[] = [];
    for (let row = firstRow as number; row <= lastRow; row++) {
      if (name === 'Big5') for (let cell = 0x40; cell <= 0x7e; cell++) codes.push(row, cell);
      for (let cell = 0xa1; cell <= 0xfe; cell++) codes.push(row, cell);
    }
    for (const han of new TextDecoder(name).decode(Uint8Array.from(codes))) counts.set(han, (counts.get(han) ?? 0) + 1);
  }
  return counts;
}

/** A syllable with a plain first consonant, vowel and end, as most in Korean text are. */
const isPlainHangul = (syllable: string): boolean =>
  /^[^\u1101\u1104\u1108\u110a\u110d][\u1161-\u1163\u1165-\u1167\u1169\u116a\u116d-\u116f\u1172-\u1175][\u11a8\u11ab\u11af\u11b7\u11b8\u11bc]?$/.test(
    syllable.normalize('NFD'),
  );

interface Reading {
  name: string;
  cost: number;
  everydayShare: number;
}

function readAs({ name, character, everyday }: Standard, sample: string, sharedHan: Map<string, number>): Reading {
  const decoder = new TextDecoder(name);
  const hasLowTrails = name === 'Shift_JIS' || name === 'Big5';
  let [cost, common, all] = [0, 0, 0];
  for (const { 0: code, index } of sample.matchAll(character)) {
    const value = code.length === 2 ? bytesOf(code).readUInt16BE() : 0;
    const range = everyday.find(
      ([first, last]) => first <= value && value <= last && (hasLowTrails || code[1] > '\xa0'),
    );
    all++;
    cost += range?.[2] ?? (code.length === 1 ? COST.halfWidth : COST.rare);
    // The other readings pay for an ASCII byte elsewhere.
    if (code[1] < '\x80') cost -= COST.trailingAscii;
    if (followsLatin(sample, index) || isLatin(sample[index + code.length])) cost += COST.besideLatin;
    if (!range) continue;
    common++;
    const letter = decoder.decode(bytesOf(code));
    if (HAN.test(letter)) cost += sharedHan.get(letter) === 3 ? -0.7 : 0.6;
    else if (letter >= '\uac00' && letter <= '\ud7a3') cost += isPlainHangul(letter) ? -0.7 : 1.5;
  }
  return { name, cost, everydayShare: common / all };
}

/** Western text has its accents one at a time, among ASCII letters. */
function westernCost(sample: string): number {
  let cost = 0;
  for (const { 0: byte, index } of sample.matchAll(/[\x80-\xff]/g)) {
    const before = sample[index - 1] ?? '';
    const isInWord = /^[a-z]{2}/i.test(sample.slice(index + 1, index + 3)) || followsLatin(sample, index);
    cost += (UNUSUAL.test(byte) ? (isInWord ? 5 : 8) : 3) + (before >= '\x80' && before !== byte ? 4 : 0);
  }
  return cost;
}

/** Cyrillic, Greek, Hebrew and Arabic code pages have their letters from 0xC0 on. */
const alphabetCost = (sample: string): number =>
  3.9 * (sample.match(/[\xc0-\xff]/g)?.length ?? 0) + 8 * (sample.match(/[\x80-\xbf]/g)?.length ?? 0);

/** Thai fills the same bytes. It has many vowel and tone marks, each on a consonant. */
function mayBeThai(sample: string): boolean {
  const marks = sample.match(/[\xd0-\xd9\xe0-\xec]/g)?.length ?? 0;
  const rest = sample.replace(/[\xe0-\xe4]?[\xa1-\xce][\xd1\xd4-\xd9]?[\xe7-\xec]?[\xd2\xd3]?\xd0?/g, '');
  return marks > 2 && marks > sample.length / 6 && !/[\x80-\xff]/.test(rest);
}

/** The readings as Japanese, Chinese or Korean that the bytes allow, cheapest first. */
function easternReadings(sample: string): Reading[] {
  const bytes = bytesOf(sample);
  const valid = STANDARDS.filter(({ name }) => tryDecoding(bytes, name) !== undefined);
  if (valid.length === 0) return [];
  const sharedHan = countSharedHan();
  return valid.map((standard) => readAs(standard, sample, sharedHan)).sort((a, b) => a.cost - b.cost);
}

/** The reading that is clearly the best, once chardet has had its say. */
function clearWinner(readings: Reading[], sample: string): Reading | undefined {
  const { analyse } = require('chardet') as typeof import('chardet');
  const matches = analyse(bytesOf(sample));
  const weighed = ({ name, cost }: Reading): number =>
    cost - (matches.find((match) => match.name === name)?.confidence ?? 0) / 8;
  const [best, next] = [...readings].sort((a, b) => weighed(a) - weighed(b));
  // Hangul lies wholly on codes that the others use daily, so it fits a few of their words by chance.
  const margin = best.name === 'EUC-KR' ? 2 * MARGIN.eastern : MARGIN.eastern;
  return !next || weighed(next) - weighed(best) >= margin ? best : undefined;
}

/** Words made of signs and accents alone are another script, misread. */
function isGibberish(words: string[]): boolean {
  const strange = words.filter((word) => /^(?!(.)\1)[\x80-\xff]{3,}$/.test(word));
  return strange.length > 1 && strange.length > words.length / 3;
}

export function legacyEncoding(bytes: Uint8Array, name: string): string {
  const raw = bufferOf(bytes).toString('latin1');
  const words = foreignWords(raw);
  const sample = `${words.join(' ')} `;
  const isMostlyUtf8 = words.filter((word) => isUtf8(bytesOf(word))).length > words.length / 2;
  const readings = isMostlyUtf8 ? [] : easternReadings(sample);
  const western = westernCost(sample);
  const mayBeEastern = readings.length > 0 && readings[0].cost < western;
  if (mayBeEastern) {
    const best = clearWinner(readings, sample);
    const isClear = best && best.cost + MARGIN.other <= Math.min(western, alphabetCost(sample));
    if (isClear && best.everydayShare > 0.6 && !mayBeThai(sample)) return best.name;
  }
  const isMixed = !mayBeEastern && /\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]/.test(raw);
  const isForeign = /[\x81\x8d\x8f\x90\x9d]|[\xc0-\xff]{4}|[a-z][\x82-\x84\x86-\x89][a-z]/.test(raw);
  if (!mayBeEastern && !isMixed && !isForeign && !isGibberish(words)) return 'Windows-1252';
  const problem = isMixed ? 'mixes UTF-8 with another encoding' : 'is not UTF-8, and its encoding cannot be told';
  const likely = mayBeEastern && readings[0].cost < alphabetCost(sample) ? readings.slice(0, 2) : [];
  const names = likely.length > 0 ? likely.map((reading) => reading.name.toLowerCase()) : ['windows-1250'];
  throw new Fault('unknown-encoding', `${name} ${problem}.`, {
    hint: `Save it as UTF-8, or name the encoding in load, as in ${names.map((one) => `encoding: "${one}"`).join(' or ')}.`,
  });
}
