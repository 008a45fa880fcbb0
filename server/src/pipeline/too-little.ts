/** Too little capacity, in the terms of the file. */

import { count, formatNumber, formatNumberUp, listed, quoted } from '../base/wording';
import type { StatedConstraint } from '../model/stated-constraint';
import type { Reason } from '../solver/conflict';
import type { FeasibleRegion } from '../solver/region';

const amount = (value: number): string => formatNumber(value, 12);

export function roomText(
  { transport, most }: Reason & { kind: 'room' },
  region: FeasibleRegion,
  ground: string,
): string {
  const { n, k, included, excluded, isSizeOnly } = region;
  const need = `${amount(transport.need())} need a place`;
  if (!isSizeOnly || included.length + excluded.length > 0)
    return `the picks can hold at most ${formatNumberUp(most, 9)}, and ${need}.`;
  const picks =
    k >= n
      ? `all the items of ${ground} hold`
      : k === 1
        ? `the largest of ${ground} holds`
        : `the ${count(k)} largest of ${ground} hold`;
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
  if (items.length === 0 && transport.data.isWhole && demand > 0)
    return `no item of ${ground} ${near} can hold all of its ${amount(demand)}.`;
  if (items.length === 0) return `no item of ${ground} that may be picked is ${near}.`;
  return `the items of ${ground} ${near} hold ${amount(room)} of ${targets.length > 1 ? 'their' : 'its'} ${amount(demand)}.`;
}
