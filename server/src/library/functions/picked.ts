import { contentKey } from '../../base/cache';
import { Fault } from '../../base/diagnostic';
import { memoized } from '../../base/lazy';
import { modular } from '../../engine/functions/modular';
import type { Formula } from '../../theory/facts';
import { defineBuiltin } from '../define';
import { madeFrom, withAtoms, writtenAt } from '../origins';
import { positionsOf } from '../tables/positions';
import type { FunctionValue, Items } from '../values';
import { warnOfRowNumbers } from '../warnings/row-numbers';

/** For each `picked` that has no ground set yet: how it becomes a function of one. */
const unbound = new WeakMap<Formula, (items: Items) => Formula>();

export const formulaOn = (formula: Formula, items: Items): Formula =>
  withAtoms(formula, (atom) => unbound.get(atom)?.(items) ?? atom);

/** Gives its ground set to a function that has none. */
export function onItems(value: FunctionValue, items: Items | undefined): FunctionValue {
  const formula = value.items || !items ? value.formula : formulaOn(value.formula, items);
  return formula === value.formula ? value : { ...value, key: contentKey(value.key, items?.key), formula, items };
}

const groundAbove = (items: Items | undefined): Items | undefined =>
  !items || items.ground ? items : groundAbove(items.keptFrom);

export const picked = defineBuiltin({
  name: 'picked',
  returns: 'function',
  summary: 'How many of these items are picked, on the ground set of whatever it is combined with.',
  formula: '|S ∩ t|',
  facts: 'Modular, monotone and non-negative.',
  parameters: [{ name: 't', type: 'table', doc: 'Ids, as in {a, b}, or a table such as filter(…) gives.' }],
  make({ t }, call) {
    const formula: Formula = {
      kind: 'atom',
      load() {
        throw new Fault('not-ground', 'picked alone has no items to pick from.', { span: call.origin.span });
      },
      state: () => ({ rule: 'each of these items adds 1', modular: true, monotone: true }),
    };
    const bind = memoized((items: Items): Formula => {
      if (items.ground) warnOfRowNumbers(call.environment, 'picked', t, items.ground);
      const load = call.defer(() => {
        const amounts = new Float64Array(items.ids().count);
        for (const item of positionsOf(t, items)) amounts[item] = 1;
        return modular(amounts);
      }, items.ground?.key ?? items.key);
      return { ...formula, load };
    });
    unbound.set(formula, bind);
    madeFrom({ key: call.key }, writtenAt(call.origin, formula));
    return {
      type: 'function',
      key: call.key,
      formula,
      items: undefined,
      likelyItems: groundAbove(t.value.items),
      parts: 1,
      geometry: {},
    };
  },
});
