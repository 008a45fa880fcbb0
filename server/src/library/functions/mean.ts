import { operationNode } from '../../engine/objective';
import type { Formula } from '../../theory/facts';
import { type Argument, type Call, reject } from '../call';
import { defineBuiltin } from '../define';
import { madeFrom, sourceOf, writtenAt } from '../origins';
import type { ColumnValue, FunctionValue, GroupScale } from '../values';
import { TARGET_SUMS, targetSumIn } from './atom';
import { size } from './size';
import { total } from './total';

/** How the mean of this sum over targets is best read. */
export function scaleOfMean(sum: Formula): GroupScale {
  const { source, isCost } = targetSumIn(sum) as NonNullable<ReturnType<typeof targetSumIn>>;
  const { matrix, unit } = source.service.data();
  if (isCost) return { isDistance: true, isCapped: source.service.limits?.().some(Number.isFinite), unit };
  const { kind } = source.onTargets().setFunction.structure ?? {};
  return { isShare: (kind !== 'best-of' && kind !== 'transport') || matrix.traits.binary };
}

function meanOverPicks(column: Argument<ColumnValue>, { key, origin, environment }: Call): FunctionValue {
  const sum = total.apply([{ ...column, name: 'column' }], origin, environment) as FunctionValue;
  const count = size.apply([], origin, environment) as FunctionValue;
  const formula = writtenAt({ ...origin }, operationNode('/', sum.formula, count.formula));
  madeFrom({ ...sourceOf(sum.formula), key, needsPick: true }, formula);
  return { ...sum, key, formula, parts: 3 };
}

function meanOverTargets(f: Argument<FunctionValue>, call: Call): FunctionValue {
  const { formula: sum, parts } = f.value;
  const { source } =
    targetSumIn(sum) ??
    reject(
      f,
      'wrong-type',
      `mean needs a column, or one of ${TARGET_SUMS}.`,
      'For a sum of those, take the mean of each.',
    );
  const whole = call.defer(() => {
    const weight = source.onTargets().wholeWeight();
    return weight > 0
      ? weight
      : reject(f, 'bad-argument', 'These targets have no weight, so there is no mean over them.');
  });
  const divisor: Formula = {
    kind: 'constant',
    get value() {
      return whole();
    },
  };
  const formula = madeFrom({ key: call.key, meanOf: sum }, writtenAt(call.origin, operationNode('/', sum, divisor)));
  return { ...f.value, key: call.key, formula, parts: parts + 2 };
}

export const mean = defineBuiltin({
  name: 'mean',
  returns: 'function',
  summary:
    "A column's mean over the picks. Or a function's mean over all its targets: a mean distance, or a share of everyone.",
  formula: 'total(column) / size, or f(S) / Σ_t w_t',
  facts:
    "A function's mean has that function's facts. A column's mean has no ratio, and no value on the empty set, which is then not feasible.",
  parameters: [{ name: 'f', type: 'averaged', doc: `A column of the items, or one of ${TARGET_SUMS}.` }],
  make({ f }, call) {
    const { value } = f;
    return value.type === 'column' ? meanOverPicks({ ...f, value }, call) : meanOverTargets({ ...f, value }, call);
  },
});
