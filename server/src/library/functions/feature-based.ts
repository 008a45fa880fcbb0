import * as engine from '../../engine/functions/feature-based';
import { defineBuiltin } from '../define';
import { numbersOf } from '../vectors';
import { ALWAYS_SUBMODULAR, alwaysSubmodular, atom } from './atom';

export const featureBased = defineBuiltin({
  name: 'feature_based',
  returns: 'function',
  summary: 'Rewards picks that together have some of every feature. It needs no matrix.',
  formula: "Σ_columns φ(the column's sum over S)",
  facts: ALWAYS_SUBMODULAR,
  parameters: [
    { name: 'X', type: 'vectors', doc: 'How much of each feature each item has: entries ≥ 0.' },
    { name: 'concave', type: 'text', default: 'sqrt', choices: ['sqrt', 'log1p'], doc: 'The function φ.' },
  ],
  make({ X, concave }, call) {
    const points = X.value;
    return atom(call, { items: points.table.items, geometry: { points } }, () => {
      const amounts = numbersOf(points, X.span, 'feature_based needs entries ≥ 0');
      return alwaysSubmodular(engine.featureBased(amounts, points.columns().length, concave.value));
    });
  },
});
