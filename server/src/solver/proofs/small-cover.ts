import { countWork } from '../../base/work';
import { TooLarge } from '../../engine/constraints/rows';
import { popcount } from '../../engine/matrices/kinds/tanimoto';
import type { Matrix } from '../../engine/matrices/matrix';
import { dot, sumOf } from '../../engine/matrices/matrix';
import { NO_ITEM } from '../../engine/set-function';
import type { FeasibleRegion } from '../region';
import { MOMENTUM } from './price-relaxation';

/** Past this many pairs of an item and a target, their bits would take too much room. */
const MOST_PAIRS = 2_000_000_000;
/** A move may not be taken back for about this many steps. */
const HELD_STEPS = 3;
/** The prices' step halves after `PATIENCE` steps with no better bound. */
const [MOST_PRICE_STEPS, PATIENCE, SHORTEST_STEP] = [1000, 20, 0.004];
/** Far above what any of their sums can lose. */
const PRICE_ROUNDING = 1e-9;

/**
 * Some targets, to be reached within a radius. An item is left out where another reaches all that it does, which keeps
 * a best cover as long as only the number of picks is limited.
 */
export class SmallCover {
  /** Those that no included item reaches. */
  readonly targets: number[] = [];
  readonly items: number[] = [];
  /** For each of the items, the places of its targets. And for each target, the places of its items. */
  readonly targetsOf: number[][] = [];
  readonly itemsOf: number[][];
  /** Nothing changes until the radius is this large. */
  nextRadius = Number.POSITIVE_INFINITY;
  /** For any candidate, the place of an item that stands for it. */
  private readonly standIns: Int32Array;

  constructor(distances: Matrix, region: FeasibleRegion, wanted: readonly number[], radius: number) {
    const candidates = region.candidates();
    if (region.n * wanted.length > MOST_PAIRS) throw new TooLarge();
    const words = Math.ceil(wanted.length / 32);
    const bits = new Int32Array(region.n * words);
    const farthest = new Float64Array(region.n);
    for (const target of wanted) {
      const { values } = distances.column(target);
      if (region.included.some((item) => values[item] <= radius)) continue;
      for (const item of region.included) this.nextRadius = Math.min(this.nextRadius, values[item]);
      const place = this.targets.push(target) - 1;
      let { nextRadius } = this;
      for (let at = 0; at < candidates.length; at++) {
        const item = candidates[at];
        const distance = values[item];
        if (distance <= radius) {
          bits[item * words + (place >> 5)] |= 1 << (place & 31);
          if (distance > farthest[item]) farthest[item] = distance;
        } else if (distance < nextRadius) nextRadius = distance;
      }
      this.nextRadius = nextRadius;
      countWork(3 * candidates.length);
    }
    const sizes = new Int32Array(region.n);
    for (let at = 0; at < bits.length; at++) sizes[Math.floor(at / words)] += popcount(bits[at]);
    this.itemsOf = this.targets.map(() => []);
    this.standIns = new Int32Array(region.n).fill(NO_ITEM);
    // Of items that reach the same targets, the most central is likeliest to reach the other targets among them.
    const ranked = candidates
      .filter((item) => sizes[item] > 0)
      .sort((a, b) => sizes[b] - sizes[a] || farthest[a] - farthest[b] || a - b);
    for (const item of ranked) this.standIns[item] = this.placeFor(item, bits, words);
  }

  /** The place of an item that reaches all that this one does. It is kept itself if there is none. */
  private placeFor(item: number, bits: Int32Array, words: number): number {
    const own: number[] = [];
    for (let word = 0; word < words; word++)
      for (let rest = bits[item * words + word]; rest !== 0; rest &= rest - 1)
        own.push(32 * word + 31 - Math.clz32(rest & -rest));
    const rivals = own.reduce(
      (few, place) => (this.itemsOf[place].length < few.length ? this.itemsOf[place] : few),
      this.itemsOf[own[0]],
    );
    countWork(words + 4 * (own.length + rivals.length));
    for (const rival of rivals) {
      const start = this.items[rival] * words;
      let word = 0;
      while (word < words && (bits[item * words + word] & ~bits[start + word]) === 0) word++;
      if (word === words) return rival;
    }
    for (const place of own) this.itemsOf[place].push(this.items.length);
    this.targetsOf.push(own);
    return this.items.push(item) - 1;
  }

  /**
   * Whether `most` items are surely too few. With any prices ≥ 0 on the targets, a cover has at least as many items as
   * the prices sum to, less what each item's own targets cost above 1.
   */
  isRefuted(most: number): boolean {
    const { targetsOf, itemsOf } = this;
    if (itemsOf.some(({ length }) => length === 0)) return true;
    const prices = Float64Array.from(itemsOf, (items) => 1 / targetsOf[items[0]].length);
    const directions = new Float64Array(prices.length);
    const entries = targetsOf.reduce((sum, { length }) => sum + length, 0);
    let [best, stalled] = [Number.NEGATIVE_INFINITY, 0];
    for (let [step, length] = [0, 1]; step < MOST_PRICE_STEPS && length > SHORTEST_STEP; step++) {
      const sum = sumOf(prices);
      let excess = 0;
      for (let target = 0; target < prices.length; target++) directions[target] = 1 + MOMENTUM * directions[target];
      for (const own of targetsOf) {
        let cost = 0;
        for (let at = 0; at < own.length; at++) cost += prices[own[at]];
        if (cost <= 1) continue;
        excess += cost - 1;
        for (let at = 0; at < own.length; at++) directions[own[at]]--;
      }
      const bound = sum - excess - PRICE_ROUNDING * (sum + excess + targetsOf.length);
      if (bound > most) return true;
      stalled = bound > best ? 0 : stalled + 1;
      best = Math.max(best, bound);
      if (stalled % PATIENCE === PATIENCE - 1) length /= 2;
      for (let target = 0; target < prices.length; target++)
        if (prices[target] === 0 && directions[target] < 0) directions[target] = 0;
      const stride = (length * (1.02 * most - bound)) / dot(directions, directions);
      if (!(stride < Number.POSITIVE_INFINITY)) return false;
      for (let target = 0; target < prices.length; target++)
        prices[target] = Math.max(0, prices[target] + stride * directions[target]);
      countWork(entries + 8 * prices.length);
    }
    return false;
  }

  /**
   * Looks for at most `most` items that reach all the targets, from a set that nearly does. Each step takes in an item
   * for a missed target and drops the one that is least needed, and targets that stay missed come to count for more.
   */
  search(start: readonly number[], most: number, steps: number, random: () => number): number[] | undefined {
    const { targetsOf, itemsOf } = this;
    if (itemsOf.some(({ length }) => length === 0)) return undefined;
    const [counts, weights] = [new Int32Array(itemsOf.length), new Float64Array(itemsOf.length).fill(1)];
    // The sum of the places of a target's picks, which names the only one.
    const owners = new Int32Array(itemsOf.length);
    const losses = new Float64Array(targetsOf.length);
    const movedAt = new Int32Array(targetsOf.length).fill(-2 * HELD_STEPS);
    const [picks, missed] = [new Set<number>(), new Set(itemsOf.keys())];
    const add = (item: number): void => {
      picks.add(item);
      losses[item] = 0;
      for (const target of targetsOf[item]) {
        if (counts[target] === 0) {
          losses[item] += weights[target];
          missed.delete(target);
        } else if (counts[target] === 1) losses[owners[target]] -= weights[target];
        counts[target]++;
        owners[target] += item;
      }
    };
    const drop = (item: number): void => {
      picks.delete(item);
      for (const target of targetsOf[item]) {
        owners[target] -= item;
        if (--counts[target] === 0) missed.add(target);
        else if (counts[target] === 1) losses[owners[target]] += weights[target];
      }
    };
    for (const item of new Set(start.map((one) => this.standIns[one])))
      if (item !== NO_ITEM && picks.size < most) add(item);

    const spared = new Float64Array(targetsOf.length);
    for (let step = 0; missed.size > 0; step++) {
      if (step >= steps || most === 0) return undefined;
      const isHeld = (item: number): boolean => step - movedAt[item] <= 1 + (step % HELD_STEPS);
      const droppable = [...picks].filter((item) => !isHeld(item));
      const leaving = droppable.length > 0 ? droppable : [...picks];
      const options = itemsOf[[...missed][Math.floor(random() * missed.size)]];
      let best = { item: options[0], out: picks.size < most ? NO_ITEM : leaving[0], gain: Number.NEGATIVE_INFINITY };
      for (const item of options) {
        if (isHeld(item)) continue;
        let gain = 0;
        for (const pick of leaving) spared[pick] = 0;
        for (const target of targetsOf[item]) {
          if (counts[target] === 0) gain += weights[target];
          else if (counts[target] === 1) spared[owners[target]] += weights[target];
        }
        let [out, loss] = [NO_ITEM, picks.size < most ? 0 : Number.POSITIVE_INFINITY];
        for (let at = 0; picks.size >= most && at < leaving.length; at++) {
          const own = losses[leaving[at]] - spared[leaving[at]];
          if (own >= loss) continue;
          out = leaving[at];
          loss = own;
        }
        if (gain - loss > best.gain || (gain - loss === best.gain && movedAt[item] < movedAt[best.item]))
          best = { item, out, gain: gain - loss };
      }
      countWork(options.length * (2 * leaving.length + 2 * targetsOf[best.item].length) + 100);
      add(best.item);
      movedAt[best.item] = step;
      if (best.out !== NO_ITEM) {
        drop(best.out);
        movedAt[best.out] = step;
      }
      for (const target of missed) weights[target]++;
    }
    return [...picks].map((place) => this.items[place]);
  }
}
