import { DotProducts } from '../../engine/matrices/kinds/dot-products';
import { largestMagnitude } from '../../engine/matrices/matrix';
import { reject } from '../call';
import { defineBuiltin } from '../define';
import { numbersOf } from '../vectors';
import { comparedRows, requireSameWidth } from './compared';

export const dot = defineBuiltin({
  name: 'dot',
  returns: 'similarity',
  summary: 'The dot product of vectors. With log_det, it gives a D-optimal design.',
  formula: 'Σ x · y',
  parameters: [
    { name: 'X', type: 'vectors', doc: "The items' vectors." },
    { name: 'Y', type: 'vectors', optional: true, doc: "The targets' vectors. By default the targets are the items." },
  ],
  make: ({ X, Y = X }, call) =>
    comparedRows(call, 'similarity', [X, Y], (isBetweenItems) => {
      const width = X.value.columns().length;
      requireSameWidth(Y, width, Y.value.columns().length);
      const items = numbersOf(X.value, X.span);
      const targets = isBetweenItems ? items : numbersOf(Y.value, Y.span);
      if (!Number.isFinite(width * largestMagnitude(items) * largestMagnitude(targets)))
        reject(X, 'not-finite', 'These numbers are too large to multiply.');
      return new DotProducts(items, targets, width);
    }),
});
