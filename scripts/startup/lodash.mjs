// What Chevrotain takes from lodash, as it uses it. The real one costs a small run more than its parsing does.

export const { assign } = Object;
export const { isArray } = Array;

export const keys = (object) => Object.keys(object ?? {});
export const values = (object) => Object.values(object ?? {});
const listOf = (collection) => (isArray(collection) ? collection : values(collection));

export const isEmpty = (collection) => listOf(collection).length === 0;
export const isFunction = (value) => typeof value === 'function';
export const isObject = (value) => Object(value) === value;
export const isRegExp = (value) => value instanceof RegExp;
export const isString = (value) => typeof value === 'string';
export const isUndefined = (value) => value === undefined;

export const identity = (value) => value;
export const noop = () => undefined;
export const upperFirst = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const has = (object, key) => Object.hasOwn(object ?? {}, key);
export const clone = (value) => (isArray(value) ? [...value] : { ...value });
export const pickBy = (object, test) => Object.fromEntries(Object.entries(object).filter(([, value]) => test(value)));

export function defaults(object, fallbacks) {
  const filled = object ?? {};
  for (const key of keys(fallbacks)) if (filled[key] === undefined) filled[key] = fallbacks[key];
  return filled;
}

export const first = (list) => list?.[0];
export const last = (list) => list?.at(-1);
export const drop = (list, count = 1) => list.slice(count);
export const dropRight = (list, count = 1) => list.slice(0, Math.max(0, list.length - count));
export const compact = (list) => listOf(list).filter(Boolean);
export const difference = (list, others) => list.filter((value) => !others.includes(value));
export const flatten = (list) => list.flat();
export const indexOf = (list, value) => list.indexOf(value);
export const uniq = (list) => [...new Set(list)];

export const includes = (collection, value) => listOf(collection).includes(value);
export const every = (collection, test) => listOf(collection).every(test);
export const some = (collection, test) => listOf(collection).some(test);
export const find = (collection, test) => listOf(collection).find(test);
export const filter = (collection, test) => listOf(collection).filter(test);
export const reject = (collection, test) => listOf(collection).filter((value) => !test(value));
export const map = (collection, change) => listOf(collection).map(change);
export const flatMap = (collection, change) => listOf(collection).flatMap(change);

/** It ends early if `visit` returns false. */
export function forEach(collection, visit) {
  if (!isArray(collection)) keys(collection).every((key) => visit(collection[key], key) !== false);
  else for (let at = 0; at < collection.length; at++) if (visit(collection[at], at) === false) break;
}

export function reduce(collection, combine, start) {
  let result = start;
  forEach(collection, (value, key) => {
    result = combine(result, value, key);
  });
  return result;
}

export function groupBy(collection, keyOf) {
  const groups = {};
  for (const value of listOf(collection)) groups[keyOf(value)] = [...(groups[keyOf(value)] ?? []), value];
  return groups;
}
