import { LIMITS } from '../../base/limits';
import { countWork, poll } from '../../base/work';
import { NO_ITEM } from '../set-function';

/** The values of `base` with each of the first few of `items`: at least one. `base` is sorted, and NO_ITEM adds nothing. */
export type Evaluate = (base: readonly number[], items: readonly number[]) => ArrayLike<number>;

const MOST_SETS_TO_ASK = 1024;

/** The sets that one step looks at share their `base`, so each takes little room. */
interface Known {
  base: readonly number[];
  item: number;
  value: number;
  /** Another set with the same hash. */
  next: Known | undefined;
}

/** Small enough for V8 to hold as an integer, and 0 for NO_ITEM. */
function hashOf(item: number): number {
  const mixed = Math.imul(item + 1, 0x9e3779b1);
  const again = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
  return (again ^ (again >>> 13)) & 0x3fffffff;
}

export function placeIn(sorted: readonly number[], item: number): number {
  const place = sorted.findIndex((other) => other > item);
  return place < 0 ? sorted.length : place;
}

const joined = (base: readonly number[], item: number): readonly number[] =>
  item === NO_ITEM ? base : base.toSpliced(placeIn(base, item), 0, item);

function isSameSet(known: Known, base: readonly number[], item: number): boolean {
  if (known.base === base) return known.item === item;
  const [one, other] = [joined(known.base, known.item), joined(base, item)];
  return one.length === other.length && one.every((member, at) => member === other[at]);
}

/** The paper's value oracle: a function of which only values can be had. It is asked about each set once. */
export class ValueOracle {
  evaluations = 0;
  private readonly known = new Map<number, Known>();

  constructor(private readonly evaluate: Evaluate) {}

  valueOf(set: readonly number[]): number {
    return this.valuesWith(set, [NO_ITEM])[0];
  }

  /** The value of the set with each of these items, which are not in it. */
  valuesWith(set: readonly number[], items: readonly number[]): number[] {
    const base = set.toSorted((a, b) => a - b);
    const baseHash = base.reduce((hash, item) => hash ^ hashOf(item), 0);
    const unknown: number[] = [];
    const values = items.map((item, at) => {
      let known = this.known.get(baseHash ^ hashOf(item));
      while (known && !isSameSet(known, base, item)) known = known.next;
      if (!known) unknown.push(at);
      return known?.value ?? Number.NaN;
    });
    for (let done = 0; done < unknown.length; ) {
      const asked = unknown.slice(done, done + MOST_SETS_TO_ASK).map((at) => items[at]);
      const answers = this.evaluate(base, asked);
      for (let at = 0; at < answers.length; at++) {
        values[unknown[done++]] = answers[at];
        if (++this.evaluations > LIMITS.rememberedValues) continue;
        const hash = baseHash ^ hashOf(asked[at]);
        this.known.set(hash, { base, item: asked[at], value: answers[at], next: this.known.get(hash) });
      }
      // Counted work says nothing of how long that took.
      poll();
    }
    countWork(items.length * (200 + 20 * base.length));
    return values;
  }
}
