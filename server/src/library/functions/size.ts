import { contentKey } from '../../base/cache';
import { memoized } from '../../base/lazy';
import { modular } from '../../engine/functions/modular';
import { defineBuiltin } from '../define';
import { writtenAt } from '../origins';

export const SIZE_KEY = contentKey('size');

export const size = defineBuiltin({
  name: 'size',
  returns: 'function',
  summary: 'The number of picks, on the ground set of whatever it is combined with.',
  formula: '|S|',
  facts: 'Modular, monotone and non-negative.',
  make: (_, { key, origin }) => ({
    type: 'function',
    key,
    formula: writtenAt(origin, {
      kind: 'atom',
      load: memoized((n: number) => modular(new Float64Array(n).fill(1))),
      state: () => ({ rule: 'every item adds 1', modular: true, monotone: true, isSize: true }),
    }),
    items: undefined,
    parts: 1,
    geometry: {},
  }),
});
