import { lazy } from '../../base/lazy';
import { extremum } from '../../engine/functions/extremum';
import { functionParts, type Parts, targetSums } from '../../engine/functions/extremum-parts';
import { negativeEntry } from '../../engine/matrices/measures';
import { type Call, reject } from '../call';
import { madeFrom, sourceOf } from '../origins';
import type { AmountsValue, FunctionValue, Spanned } from '../values';
import { atom } from './atom';
import { cost } from './distances';

/** `min(each(…))` and `max(each(…))`. Of costs, it is the negative of the opposite extreme of their atoms. */
export function extremeOf(call: Call, each: Spanned<AmountsValue>, isLeast: boolean): FunctionValue {
  const { functions, data, items, service, geometry } = each.value;
  const isCost = functions?.isCost === true;
  const present = lazy(() => functions?.all().flatMap((one, group) => (one ? { ...one, group } : [])) ?? []);
  const parts = call.defer((): Parts => {
    const n = items.ids().count;
    if ((functions ? present().length : data().matrix.columns) === 0)
      reject(each, 'bad-argument', `This has no group with any weight, so it has no ${call.name}.`);
    if (!functions) return targetSums(data().matrix);
    const multiples = present().map(({ atom: part, factor }) => ({ setFunction: part.load(n), factor }));
    return functionParts(multiples, n, present()[0].atom.state().submodular === true);
  }, 'parts');
  const sign = isLeast === isCost ? -1 : 1;
  const inner = atom(
    call,
    { items, geometry },
    () => ({
      setFunction: extremum(parts(), sign > 0),
      state() {
        const monotone = functions !== undefined || !negativeEntry(data().matrix);
        const empties = present().map(({ atom: part, factor }) => sign * factor * (part.state().atEmpty ?? 0));
        return {
          rule: `${call.name} of values that ${isCost ? 'never rise' : monotone ? 'never fall' : 'may fall'} as picks are added`,
          monotone,
          nonpositive: isCost,
          atEmpty: isCost ? sign * Math.min(...empties) : 0,
          failedPremise: {
            message: `the ${call.name} over groups has no submodularity ratio, since no single pick may change it.`,
          },
        };
      },
    }),
    { service },
  );
  const nameAt = (set: readonly number[]): string => {
    let at = 0;
    parts().along(set, (length, values) => {
      if (length === set.length)
        at = values.reduce((best, value, part) => (sign * value < sign * values[best] ? part : best), 0);
    });
    return data().targetName(functions ? present()[at].group : at);
  };
  const source = sourceOf(inner.formula);
  madeFrom({ key: call.key, ...source, restsOn: () => present().map(({ formula }) => formula) }, inner.formula);
  const value = isCost ? cost(call, inner) : inner;
  const extreme = { isLeast, nameAt, of: each.value };
  madeFrom({ key: call.key, ...sourceOf(value.formula), extreme }, value.formula);
  return value;
}
