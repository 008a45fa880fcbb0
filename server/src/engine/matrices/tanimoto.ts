import type { Measure } from './pairwise';

function popcount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

const ratio = (shared: number, all: number, isDistance: boolean): number =>
  all === 0 ? Number(!isDistance) : (isDistance ? all - shared : shared) / all;

/** Of bits, packed in `words` words for each row. */
export function tanimotoOfBits(x: Int32Array, y: Int32Array, words: number, isDistance: boolean): Measure {
  const onesOf = (bits: Int32Array): Int32Array => {
    const ones = new Int32Array(bits.length / words);
    for (let at = 0; at < bits.length; at++) ones[Math.floor(at / words)] += popcount(bits[at]);
    return ones;
  };
  const xOnes = onesOf(x);
  const yOnes = y === x ? xOnes : onesOf(y);
  return {
    cost: 2 * words,
    between(item, target) {
      let shared = 0;
      for (let at = 0; at < words; at++) shared += popcount(x[item * words + at] & y[target * words + at]);
      return ratio(shared, xOnes[item] + yOnes[target] - shared, isDistance);
    },
  };
}

export function tanimotoOfCounts(x: Float64Array, y: Float64Array, width: number, isDistance: boolean): Measure {
  return {
    cost: 2 * width,
    between(item, target) {
      // The differences are added up on their own, as Σ max − Σ min would lose a small distance.
      let shared = 0;
      let apart = 0;
      for (let at = 0; at < width; at++) {
        shared += Math.min(x[item * width + at], y[target * width + at]);
        apart += Math.abs(x[item * width + at] - y[target * width + at]);
      }
      return shared + apart === 0 ? Number(!isDistance) : (isDistance ? apart : shared) / (shared + apart);
    },
  };
}
