import { contentKey } from '../../base/cache';
import { lazy } from '../../base/lazy';
import { LIMITS } from '../../base/limits';
import { count } from '../../base/wording';
import { constantNode, operationNode } from '../../engine/objective';
import type { Formula } from '../../theory/facts';
import { type Call, reject } from '../call';
import { madeFrom, sourceOf, writtenAt } from '../origins';
import type { AmountsData, AmountsValue, ColumnValue, FunctionValue, GroupFunctions, Items, Spanned } from '../values';
import { TARGET_SUMS, targetSumIn } from './atom';
import { scaleOfMean } from './mean';
import { byTarget } from './weights';

/** `each(f, by:)`. `grouping` has a row for each row of the column. */
export function functionByGroup(
  call: Call,
  f: Spanned<FunctionValue>,
  by: Spanned<ColumnValue>,
  grouping: () => AmountsData & { groups: Int32Array },
): AmountsValue {
  const { meanOf } = sourceOf(f.value.formula) ?? {};
  const { source, isCost } =
    targetSumIn(meanOf ?? f.value.formula) ??
    reject(f, 'wrong-type', `each takes one of ${TARGET_SUMS}, or the mean of one, group by group.`);
  const { service, onTargets } = source;
  if (service.capacity)
    reject(
      f,
      'wrong-type',
      'A function with a capacity cannot be taken group by group, since the groups share the picks.',
    );
  const sums = call.defer(() => {
    const { groups, matrix } = grouping();
    if (matrix.columns > LIMITS.groups)
      reject(by, 'too-large', `This makes ${count(matrix.columns)} groups; the limit is ${count(LIMITS.groups)}.`);
    const members = Array.from({ length: matrix.columns }, (): number[] => []);
    for (const [target, group] of byTarget(by, service.data(), 'groups', () => Float64Array.from(groups)).entries())
      members[group].push(target);
    return members.map((targets) => ({ targets, sum: onTargets(Int32Array.from(targets)) }));
  }, 'sums');
  const all: GroupFunctions['all'] = lazy(() =>
    sums().map(({ targets, sum }, group) => {
      const whole = meanOf ? sum.wholeWeight() : 1;
      if (whole === 0) return undefined;
      const atom: Formula = { kind: 'atom', load: () => sum.setFunction, state: sum.state };
      const targetName = (target: number): string => service.data().targetName(targets[target]);
      const matrix = { ...source.matrix, data: () => ({ ...service.data(), under: undefined, targetName }) };
      madeFrom({ key: contentKey(call.key, group), matrix }, writtenAt({ ...call.origin, isNegated: isCost }, atom));
      const formula = operationNode('/', isCost ? operationNode('negate', atom) : atom, constantNode(whole));
      return { formula: writtenAt(call.origin, formula), atom, factor: 1 / whole };
    }),
  );
  return {
    type: 'amounts',
    key: call.key,
    items: f.value.items as Items,
    data: () => ({ ...grouping(), groups: undefined }),
    service,
    functions: { isCost, scale: () => (meanOf ? scaleOfMean(meanOf) : {}), all },
    noun: by.value.isDerived ? 'group' : by.value.name,
    geometry: f.value.geometry,
  };
}
