import type { PickList } from '../matrix';
import type { Measure } from './pairwise';

export function popcount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

const ratio = (shared: number, all: number, isDistance: boolean): number =>
  all === 0 ? Number(!isDistance) : (isDistance ? all - shared : shared) / all;

/** Counts of shared bits must fit in a byte. */
const MOST_SPARSE_ONES = 255;
const BATCH = 16;

/** Writes where a row's ones are, and returns how many. */
function listOnes(bits: Int32Array, row: number, words: number, places: Int32Array): number {
  let count = 0;
  for (let at = 0; at < words; at++)
    for (let word = bits[row * words + at]; word !== 0; word &= word - 1)
      places[count++] = 32 * at + 31 - Math.clz32(word & -word);
  return count;
}

/**
 * Fingerprints have few ones. Sixteen picks get a byte each for every bit, so adding four words for each of a target's
 * ones counts what it shares with them all.
 */
function sparsePickList(x: Int32Array, y: Int32Array, words: number, xOnes: Int32Array): PickList {
  const batches: Int32Array[] = [];
  const pickOnes: number[] = [];
  const [places, shared] = [new Int32Array(32 * words), new Int32Array(BATCH / 4)];
  let [listed, ones] = [-1, 0];
  return {
    batch: BATCH,
    cost: 20,
    add(item) {
      const place = pickOnes.length % BATCH;
      if (place === 0) batches.push(new Int32Array((32 * words * BATCH) / 4));
      const lanes = batches[batches.length - 1];
      for (const bit of places.subarray(0, listOnes(x, item, words, places)))
        lanes[4 * bit + (place >> 2)] |= 1 << (8 * (place & 3));
      pickOnes.push(xOnes[item]);
      listed = -1;
    },
    least(target, from, to) {
      if (listed !== target) ones = listOnes(y, target, words, places);
      listed = target;
      const lanes = batches[Math.floor(from / BATCH)];
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (let at = 0; at < ones; at++) {
        const lane = 4 * places[at];
        a = (a + lanes[lane]) | 0;
        b = (b + lanes[lane + 1]) | 0;
        c = (c + lanes[lane + 2]) | 0;
        d = (d + lanes[lane + 3]) | 0;
      }
      shared[0] = a;
      shared[1] = b;
      shared[2] = c;
      shared[3] = d;
      let least = 1;
      for (let pick = from; pick < to; pick++) {
        const both = (shared[(pick % BATCH) >> 2] >>> (8 * (pick & 3))) & 255;
        least = Math.min(least, ratio(both, pickOnes[pick] + ones - both, true));
      }
      return least;
    },
  };
}

/** Of bits, packed in `words` words for each row. */
export function tanimotoOfBits(x: Int32Array, y: Int32Array, words: number, isDistance: boolean): Measure {
  const onesOf = (bits: Int32Array): Int32Array => {
    const ones = new Int32Array(bits.length / words);
    for (let at = 0; at < bits.length; at++) ones[Math.floor(at / words)] += popcount(bits[at]);
    return ones;
  };
  const xOnes = onesOf(x);
  const yOnes = y === x ? xOnes : onesOf(y);
  const measure: Measure = {
    cost: 2 * words,
    between(item, target) {
      let shared = 0;
      for (let at = 0; at < words; at++) shared += popcount(x[item * words + at] & y[target * words + at]);
      return ratio(shared, xOnes[item] + yOnes[target] - shared, isDistance);
    },
  };
  const isSparse = yOnes.every((ones) => ones <= MOST_SPARSE_ONES);
  return isDistance && isSparse ? { ...measure, pickList: () => sparsePickList(x, y, words, xOnes) } : measure;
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
