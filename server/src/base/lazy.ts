import { Fault } from './diagnostic';
import { uncounted } from './work';

export type Lazy<T> = () => T;

/** Computes once. A fault is remembered too; an interruption is not. */
export function lazy<T>(compute: () => T): Lazy<T> {
  let outcome: { value: T } | Fault | undefined;
  return () => {
    if (outcome instanceof Fault) throw outcome;
    try {
      outcome ??= { value: uncounted(compute) };
    } catch (error) {
      if (error instanceof Fault) outcome = error;
      throw error;
    }
    return outcome.value;
  };
}

/** Computes once for each key. One that outlives its keys is given a `WeakMap`. */
export function memoized<Key, T>(
  compute: (key: Key) => T,
  known: Pick<Map<Key, T>, 'has' | 'get'> & { set(key: Key, value: T): unknown } = new Map(),
): (key: Key) => T {
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as T;
  };
}
