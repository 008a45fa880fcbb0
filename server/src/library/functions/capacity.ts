/** The arguments that give picks a capacity, which three functions share. */

import { LIMITS } from '../../base/limits';
import { count } from '../../base/wording';
import { capacitated } from '../../engine/functions/capacitated';
import { type Matrix, sumOf } from '../../engine/matrices/matrix';
import { Transport } from '../../engine/transport/transport';
import type { StatedFacts } from '../../theory/facts';
import { AT_LEAST_ZERO } from '../builtin';
import { type Argument, type Call, reject } from '../call';
import type { DeclaredParameter } from '../define';
import type { FunctionValue, MatrixValue, Service, ValueOfType } from '../values';
import { numbersOf, vectorsOf } from '../vectors';
import { ALWAYS_SUBMODULAR, type OverTargets, targetSum } from './atom';
import { targetAmounts } from './weights';

export const CAPACITY = [
  {
    name: 'capacity',
    type: 'limit',
    named: true,
    optional: true,
    range: AT_LEAST_ZERO,
    doc: 'The most demand that a pick can serve: a number, or a column of the items. Without it, each target goes to its best pick.',
  },
  {
    name: 'demand',
    type: 'limit',
    named: true,
    optional: true,
    range: AT_LEAST_ZERO,
    doc: "How much of a capacity a target takes: a number, or a column of the targets' table. By default it is the weight.",
  },
  {
    name: 'assign',
    type: 'text',
    default: 'split',
    choices: ['split', 'whole'],
    doc: 'Under a capacity, whether a target may be divided among picks, or goes whole to one.',
  },
] as const satisfies readonly DeclaredParameter[];

export const SUBMODULAR_UNLESS_WHOLE = `${ALWAYS_SUBMODULAR} So it is with a capacity, unless targets go whole.`;

interface CapacityArguments {
  capacity?: Argument<ValueOfType['limit']>;
  demand?: Argument<ValueOfType['limit']>;
  assign: Argument<'split' | 'whole'>;
}

function capacitiesOf({ value, span }: Argument<ValueOfType['limit']>, n: number): Float64Array {
  return value.type === 'number'
    ? new Float64Array(n).fill(value.value)
    : numbersOf(vectorsOf(value), span, 'capacities must be ≥ 0');
}

const WHOLE: Partial<StatedFacts> = {
  rule: 'more picks never make the best whole assignment worse',
  submodular: false,
  failedPremise: {
    message: 'with assign: "whole" there is no submodularity ratio, and even the best assignment is hard to find.',
    hint: 'With targets divided, a benefit keeps its guarantee.',
  },
};

/** As `targetSum`, unless a capacity is given. Of the function that `make` gives, only the facts are then kept. */
export function servedTargets(
  call: Call,
  on: MatrixValue,
  service: Service,
  { capacity, demand, assign }: CapacityArguments,
  read: () => [matrix: Matrix, limits?: Float64Array],
  make: OverTargets,
): FunctionValue {
  if (!capacity) {
    const alone = demand ?? (assign.isDefault ? undefined : assign);
    if (alone)
      reject(alone, 'missing-argument', `${alone.name} needs a capacity.`, 'Add capacity: …, or leave this out.');
    return targetSum(call, on, service, read, make);
  }
  if (capacity.value.type === 'column' && capacity.value.table.items.key !== on.items.key)
    reject(
      capacity,
      'wrong-table',
      `capacity must be a column of ${on.items.name ?? 'the items'}, which are picked from.`,
    );
  const isWhole = assign.value === 'whole';
  const demandName = demand ? (demand.value.type === 'column' ? demand.value.name : undefined) : service.weightName;
  const readSmall: typeof read = () => {
    const { rows, columns } = on.data().matrix;
    if (rows * columns > LIMITS.capacityPairs)
      reject(
        capacity,
        'too-large',
        `This has ${count(rows * columns)} pairs of an item and a target; with a capacity, the limit is ${count(LIMITS.capacityPairs)}.`,
        'Merge targets that lie close together, or keep fewer items.',
      );
    return read();
  };
  return targetSum(
    call,
    on,
    { ...service, capacity: { isWhole, demandName } },
    readSmall,
    (matrix, weights, limits) => {
      const demands = demand ? targetAmounts(on.data(), demand, 'demands') : weights;
      const capacities = capacitiesOf(capacity, matrix.rows);
      if (!Number.isFinite(sumOf(demands) + sumOf(capacities)))
        reject(capacity, 'not-finite', 'The demands and capacities add up to more than a number can hold.');
      const { state } = make(matrix, weights, limits);
      const rule =
        'monotone and submodular with a capacity too, as targets may be divided (Nemhauser, Wolsey and Fisher 1978)';
      return {
        setFunction: capacitated(new Transport({ matrix, limits, weights, demands, capacities, isWhole })),
        state: () => ({ ...state(), ...(isWhole ? WHOLE : !limits && { rule }) }),
      };
    },
  );
}
