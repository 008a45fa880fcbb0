import { lazy } from '../../base/lazy';
import { count, formatNumber } from '../../base/wording';
import { inStage } from '../../base/work';
import { negatedMaxDistance } from '../../engine/functions/max-distance';
import * as engine from '../../engine/functions/min-distance';
import { negatedTotalDistance } from '../../engine/functions/total-distance';
import { cutOff } from '../../engine/matrices/kinds/similarities';
import type { Matrix } from '../../engine/matrices/matrix';
import { isBetweenItems, leastSigma, MOST_ITEMS_FOR_SIGMA, negativeEntry } from '../../engine/matrices/measures';
import { storedPairs } from '../../engine/matrices/reach';
import { operationNode } from '../../engine/objective';
import type { FailedPremise } from '../../theory/facts';
import { AT_LEAST_ZERO } from '../builtin';
import { type Call, reject } from '../call';
import { type DeclaredParameter, defineBuiltin } from '../define';
import { entryText, matrixWithinPairLimit, requireSymmetric } from '../matrices/checks';
import { writtenAt } from '../origins';
import type { FunctionValue, MatrixValue, Spanned } from '../values';
import { atom, type Prepared } from './atom';
import { CAPACITY, servedTargets } from './capacity';
import { serviceBy, TARGET_WEIGHT, targetLimits } from './weights';

const D = {
  name: 'd',
  type: 'nonNegativeDistance',
  doc: 'The distance from each item to each target. An unlisted pair is unreachable.',
} as const satisfies DeclaredParameter;

function requireNonNegative(call: Call, d: Spanned<MatrixValue>): Matrix {
  const { matrix } = d.value.data();
  const negative = negativeEntry(storedPairs(matrix));
  if (!negative) return matrix;
  const message = `${call.name} needs distances ≥ 0, but ${entryText(d.value, negative)}.`;
  return reject(d, 'negative-distance', message, 'If it stands for "no route", write Inf, or leave the pair out.');
}

function whyNoMetric(d: MatrixValue): FailedPremise | undefined {
  const { matrix } = d.data();
  const { inMetricSpace, sigma } = matrix.traits;
  if (inMetricSpace) return undefined;
  const needs = (what: string): FailedPremise => ({
    message: `farthest first needs ${what}.`,
    hint: 'euclidean(…), haversine(…), tanimoto_distance(…) and shortest_paths(…) without one_way are metrics.',
  });
  if (sigma) return needs(`the triangle inequality, and this distance keeps it only within σ = ${formatNumber(sigma)}`);
  if (!isBetweenItems(matrix))
    return needs('a metric, and this distance is neither one by construction nor symmetric with 0 on its diagonal');
  if (matrix.rows > MOST_ITEMS_FOR_SIGMA)
    return needs(`the triangle inequality, which is measured only up to ${count(MOST_ITEMS_FOR_SIGMA)} items`);
  const [u, v, w] = leastSigma(matrix).triple;
  if (u === undefined) return undefined;
  const side = (item: number, target: number): string =>
    entryText(d, { item, target, value: matrix.entry(item, target) });
  return needs(`the triangle inequality; ${side(u, v)}, but ${side(u, w)} and ${side(w, v)}`);
}

const metricTest = (d: MatrixValue): (() => FailedPremise | undefined) =>
  lazy(() => inStage('Measuring the data', () => whyNoMetric(d)));

const outsidePaper = ({ name }: Call): FailedPremise => ({
  message: `${name} has no submodularity ratio, which the paper's theorems need.`,
});

function withinRadius(call: Call, { value }: Spanned<MatrixValue>, radius: number): MatrixValue {
  const data = call.defer(() => {
    const all = value.data();
    return { ...all, matrix: cutOff(all.matrix, radius), under: { distances: all.matrix, radius } };
  }, 'radius');
  return { ...value, data };
}

/** A cost is the negative of a monotone atom, so that the rules and the bounds can use what is known of that. */
export function cost(call: Call, saving: FunctionValue): FunctionValue {
  writtenAt({ ...call.origin, isNegated: true }, saving.formula);
  return { ...saving, formula: writtenAt(call.origin, operationNode('negate', saving.formula)), parts: 2 };
}

export const totalDistance = defineBuiltin({
  name: 'total_distance',
  returns: 'function',
  summary:
    'How far all the targets travel to their nearest pick, or to one with room for them: the p-median cost, to minimize.',
  formula: 'Σ_t w_t min(limit_t, min_{j∈S} d_jt)',
  facts:
    'It never rises as picks are added, and its negative is submodular. A set on which it is infinite is not feasible.',
  parameters: [
    D,
    TARGET_WEIGHT,
    {
      name: 'limit',
      type: 'limit',
      named: true,
      optional: true,
      range: AT_LEAST_ZERO,
      doc: "What a target costs at most, served or not: a number, or a column of the targets' table. By default, and where a cell is missing, there is no limit.",
    },
    ...CAPACITY,
    {
      name: 'radius',
      type: 'number',
      named: true,
      optional: true,
      range: AT_LEAST_ZERO,
      doc: 'No target is sent farther than this: a longer pair is unreachable.',
    },
  ],
  make({ d, weight, limit, radius, ...room }, call) {
    const reach = radius ? withinRadius(call, d, radius.value) : d.value;
    const service = {
      ...serviceBy(call, reach, weight, true),
      limits: lazy(() => targetLimits(d.value.data(), limit, Infinity)),
    };
    const read = (): [Matrix, Float64Array] => {
      requireNonNegative(call, d);
      matrixWithinPairLimit(call, d);
      const limits = service.limits();
      const negative = limits.findIndex((most) => most < 0);
      if (limit && negative >= 0)
        reject(
          limit,
          'bad-argument',
          `A limit must be at least 0, but that of ${d.value.data().targetName(negative)} is ${formatNumber(limits[negative])}.`,
        );
      return [reach.data().matrix, limits];
    };
    const saving = servedTargets(call, reach, service, room, read, (distances, amounts, given) => {
      const limits = given as Float64Array;
      const atEmpty = amounts.reduce((sum, amount, target) => (amount > 0 ? sum - amount * limits[target] : sum), 0);
      return {
        setFunction: negatedTotalDistance(distances, amounts, limits),
        state: () => ({
          rule: 'a total distance never rises as picks are added, and what they save is submodular',
          monotone: true,
          submodular: true,
          nonpositive: true,
          atEmpty,
          failedPremise: {
            message: `${call.name} falls as picks are added, and the paper's theorems are for a value ≥ 0 to maximize.`,
            hint: 'Minimize it or, with a limit, subtract it from its value with no pick.',
          },
        }),
      };
    });
    return cost(call, saving);
  },
});

export const maxDistance = defineBuiltin({
  name: 'max_distance',
  returns: 'function',
  summary: 'How far the worst-served target is from its nearest pick: the p-center radius, to minimize.',
  formula: 'max_t min_{j∈S} d_jt',
  facts:
    'It never rises as picks are added, and has no submodularity ratio. A set on which it is infinite is not feasible.',
  parameters: [D],
  make({ d }, call) {
    const service = serviceBy(call, d.value, undefined, true);
    const prepare = (): Prepared => ({
      setFunction: negatedMaxDistance(requireNonNegative(call, d)),
      state: () => ({
        rule: 'a largest distance never rises as picks are added',
        monotone: true,
        nonpositive: true,
        atEmpty: Number.NEGATIVE_INFINITY,
        failedPremise: outsidePaper(call),
        whyNoMetric: metricTest(d.value),
      }),
    });
    return cost(call, atom(call, d.value, prepare, { service }));
  },
});

export const minDistance = defineBuiltin({
  name: 'min_distance',
  returns: 'function',
  summary: 'How near the two nearest picks are: max-min diversity, to maximize. In an objective it picks exactly k.',
  formula: 'min d_uv over the pairs in S that are not both included',
  facts: 'Non-negative, with no submodularity ratio. It is infinite where there is no such pair.',
  parameters: [
    { ...D, doc: 'A square, symmetric matrix between the items. An unlisted pair is infinitely far apart.' },
  ],
  make: ({ d }, call) =>
    atom(call, d.value, () => {
      requireNonNegative(call, d);
      return {
        setFunction: engine.minDistance(requireSymmetric(call, d), { included: [] }),
        state: () => ({
          rule: 'a least distance is never negative',
          nonnegative: true,
          atEmpty: Number.POSITIVE_INFINITY,
          failedPremise: outsidePaper(call),
          whyNoMetric: metricTest(d.value),
        }),
      };
    }),
});
