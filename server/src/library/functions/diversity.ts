import { count, formatNumber } from '../../base/wording';
import * as engine from '../../engine/functions/pairwise';
import type { Matrix } from '../../engine/matrices/matrix';
import { findEntry, leastSigma, MOST_ITEMS_FOR_SIGMA, negativeEntry } from '../../engine/matrices/measures';
import type { StatedFacts } from '../../theory/facts';
import { reject } from '../call';
import { defineBuiltin } from '../define';
import { entryText, requireSymmetric } from '../matrices/checks';
import type { MatrixValue } from '../values';
import { atom } from './atom';

const BUILT_IN_HINT = 'A built-in distance such as euclidean(…) has a guarantee.';

function measureFacts(d: MatrixValue, distances: Matrix): StatedFacts {
  const negative = negativeEntry(distances, 'ignored');
  if (negative)
    return {
      rule: 'a diversity with negative distances',
      failedPremise: { message: `diversity needs distances ≥ 0; ${entryText(d, negative)}.` },
    };
  const growing = { rule: 'monotone, as no distance is negative', monotone: true, isDiversity: true };
  const known = distances.traits.sigma;
  if (!known && distances.rows > MOST_ITEMS_FOR_SIGMA) {
    const message = `diversity needs the triangle inequality, which is measured only up to ${count(MOST_ITEMS_FOR_SIGMA)} items.`;
    return { ...growing, failedPremise: { message, hint: BUILT_IN_HINT } };
  }
  const { sigma, triple } = known ? { sigma: known, triple: [] } : leastSigma(distances);
  if (!Number.isFinite(sigma)) {
    const side = (item: number, target: number): string =>
      entryText(d, { item, target, value: distances.entry(item, target) });
    const [u, v, w] = triple;
    return {
      ...growing,
      failedPremise: {
        message: `diversity needs a triangle inequality; ${side(u, v)}, but ${side(u, w)} and ${side(w, v)}.`,
        hint: BUILT_IN_HINT,
      },
    };
  }
  const how = known ? 'by construction' : 'as measured';
  const rule =
    sigma === 1
      ? `the distance is a metric, ${how} (Example 1.2)`
      : `the triangle inequality holds within σ = ${formatNumber(sigma)}, ${how}`;
  return { ...growing, rule, proportional: sigma === 1, ratios: [{ kind: 'diversity', sigma }] };
}

export const diversity = defineBuiltin({
  name: 'diversity',
  returns: 'function',
  summary: 'How far apart the picks are.',
  formula: 'Σ d_uv over unordered pairs in S',
  facts: 'If no entry is negative: monotone and non-negative, with γ = a / (a + σ(b − 1)), where σ = 1 for a metric.',
  parameters: [
    {
      name: 'd',
      type: 'summedDistance',
      doc: 'A square, symmetric matrix between the items. An unlisted pair adds 0.',
    },
  ],
  make: ({ d }, call) =>
    atom(call, d.value, () => {
      const distances = requireSymmetric(call, d);
      const isBounded = d.value.cells || distances.traits.sigma || distances.traits.high !== undefined;
      const far = isBounded ? undefined : findEntry(distances, (value) => !Number.isFinite(value));
      if (far)
        reject(
          d,
          'not-finite',
          `diversity adds distances up, so each pair needs a path, but ${entryText(d.value, far)}.`,
          'Join the network up, or keep the items of one part of it.',
        );
      return { setFunction: engine.diversity(distances), state: () => measureFacts(d.value, distances) };
    }),
});
