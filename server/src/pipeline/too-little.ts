/** Too little capacity, in the terms of the file. */

import { count, formatNumber, formatNumberUp, listed, nounFor, quoted } from '../base/wording';
import type { StatedConstraint } from '../model/stated-constraint';
import type { Reason } from '../solver/conflict';
import type { FeasibleRegion } from '../solver/region';

const amount = (value: number): string => formatNumber(value, 12);

export function roomText(
  { limit, transport, most }: Reason & { kind: 'room' },
  region: FeasibleRegion,
  ground: string,
): string {
  const { n, k, constraints } = region;
  const need = `${amount(transport.need())} need a place`;
  if (!constraints.every((other) => other === limit || other.sizes))
    return `the picks can hold at most ${formatNumberUp(most, 9)}, and ${need}.`;
  const items = nounFor(ground, 'items');
  const picks =
    k >= n
      ? `all the ${items} hold`
      : k === 1
        ? `the largest of the ${items} holds`
        : `the ${count(k)} largest ${items} hold`;
  return `${picks} ${amount(most)}, and ${need}.`;
}

export function shortageText(
  { transport, shortage }: Reason & { kind: 'shortage' },
  stated: StatedConstraint,
  ground: string,
): string {
  const { targetName, under } = stated.targets as NonNullable<StatedConstraint['targets']>;
  const { targets, items, demand, room } = shortage;
  const names = listed(
    targets.map((target) => quoted(targetName(target))),
    'and',
    6,
  );
  const near =
    under?.radius === undefined ? `in reach of ${names}` : `within ${formatNumber(under.radius)} of ${names}`;
  const noun = nounFor(ground, 'items');
  if (items.length === 0 && transport.data.isWhole && demand > 0)
    return `none of the ${noun} ${near} can hold all of its ${amount(demand)}.`;
  if (items.length === 0) return `none of the ${noun} that may be picked is ${near}.`;
  return `the ${noun} ${near} hold ${amount(room)} of ${targets.length > 1 ? 'their' : 'its'} ${amount(demand)}.`;
}
