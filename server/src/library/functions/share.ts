import { Fault, replaceWith, unlessFault } from '../../base/diagnostic';
import { lazy } from '../../base/lazy';
import { formatNumber } from '../../base/wording';
import { operationNode, trueValueOn, writtenNodes } from '../../engine/objective';
import type { Formula } from '../../theory/facts';
import type { Knowledge } from '../../theory/rules';
import { reject } from '../call';
import { defineBuiltin } from '../define';
import { labelOf, originOf, writtenAt } from '../origins';
import { unreachedWarning } from '../warnings/reach';

/** For each node that `share` made, the function that it is a share of, and its value on all the items. */
const wholes = new WeakMap<Formula, { of: Formula; value(): number }>();

export const isShare = (node: Formula): boolean => wholes.has(node);

/** `assume` lines count, so this waits until they have been checked. */
export function requireSoundShares(root: Formula, factsOf: Knowledge): void {
  for (const node of writtenNodes(root)) {
    const whole = wholes.get(node);
    if (whole && !factsOf(whole.of).monotone)
      throw new Fault(
        'not-monotone',
        `share needs a monotone function, and ${labelOf(whole.of)} is not known to be one.`,
        {
          span: originOf(node)?.span,
          hint: 'Its value on all the items need not be its largest. Compare it with a number of your own.',
        },
      );
    whole?.value();
  }
}

export const share = defineBuiltin({
  name: 'share',
  returns: 'function',
  summary: 'A monotone function as a share of what all the items together reach, from 0 to 1.',
  formula: 'f(S) / f(all the items)',
  facts: 'Those of f. Excluded items count toward the whole.',
  parameters: [{ name: 'f', type: 'function', doc: 'A monotone set function that is above 0 on all the items.' }],
  make({ f }, call) {
    const { formula, items, parts } = f.value;
    if (!items)
      return reject(f, 'not-ground', 'size alone has no items to be a share of.', 'Divide it by their number.');
    const onAll = call.defer(() => {
      const all = Array.from({ length: items.ids().count }, (_, item) => item);
      return unlessFault(() => trueValueOn(formula, all.length, all)) ?? Number.NaN;
    });
    const whole = lazy(() => {
      const value = onAll();
      if (value > 0 && Number.isFinite(value)) return value;
      const message = `share needs a function that is above 0 on all the items together, and ${labelOf(formula)} ${Number.isFinite(value) ? `is ${formatNumber(value)}` : 'has no finite value'} there.`;
      return reject(f, 'bad-argument', message);
    });
    call.warn({
      code: 'share-of-reachable',
      span: call.origin.span,
      find: () => unreachedWarning(formula, items.ids().count),
      fixes: () => [{ ...replaceWith(call.nameSpan, 'mean'), title: 'Take a share of everyone, with mean(…)' }],
    });
    const divisor: Formula = {
      kind: 'constant',
      get value() {
        return whole();
      },
    };
    const quotient = writtenAt(call.origin, operationNode('/', formula, divisor));
    wholes.set(quotient, { of: formula, value: whole });
    return { ...f.value, key: call.key, formula: quotient, parts: parts + 2 };
  },
});
