import * as engine from '../../engine/functions/feature-based';
import type { Builtin } from '../builtin';
import { numbersOf } from '../call';
import { ALWAYS_SUBMODULAR, alwaysSubmodular, atom } from './atom';

export const featureBased: Builtin = {
  name: 'feature_based',
  returns: 'function',
  summary: 'Rewards picks that together have some of every feature. It needs no matrix.',
  formula: "Σ_columns φ(the column's sum over S)",
  facts: ALWAYS_SUBMODULAR,
  parameters: [
    { name: 'X', type: 'vectors', doc: 'How much of each feature each item has: entries ≥ 0.' },
    { name: 'concave', type: 'text', default: 'sqrt', choices: ['sqrt', 'log1p'], doc: 'The function φ.' },
  ],
  make(call) {
    const points = call.vectors('X');
    return atom(call, { items: points.table.items, geometry: { points } }, () => {
      const amounts = numbersOf(points, call.span('X'), 'feature_based needs entries ≥ 0');
      return alwaysSubmodular(
        engine.featureBased(amounts, points.columns().length, call.text('concave') as engine.Concave),
      );
    });
  },
};
