/** What is said of capacities. */

import type { Fullness, Portion } from '../answer/fullness';
import type { Served } from '../answer/served';
import { count, formatNumber, listed, percentDown, plural, shortened } from '../base/wording';
import { distanceText } from './headline';

export function fullText({ used, capacities }: Fullness, step: number): string {
  const share = capacities[step] > 0 ? ` (${percentDown(used[step] / capacities[step], 0)})` : '';
  return `${formatNumber(used[step])} of ${formatNumber(capacities[step])}${share}`;
}

function portionText({ demand, targets, names }: Portion, { demandName }: Fullness): string {
  const named = names.map((name) => shortened(name, 30));
  const where =
    targets > names.length ? `${named.join(', ')} and ${count(targets - names.length)} more` : listed(named);
  return `${formatNumber(demand)} of the ${shortened(demandName ?? 'demand')}, from ${where}`;
}

export function fullnessFacts({ fullness, meanDistance, unit }: Served): [label: string, text: string][] {
  if (!fullness) return [];
  const { used, capacities, displaced, unserved } = fullness;
  const full = used.filter((load, step) => load === capacities[step]).length;
  const sum = (amounts: number[]): string => formatNumber(amounts.reduce((all, one) => all + one, 0));
  const [label, loss] =
    meanDistance === null
      ? ['Second best', `a pick less similar than their best, by ${formatNumber(displaced.extra, 4)}`]
      : ['Sent farther', `${distanceText(displaced.extra, unit)} past their nearest pick`];
  return [
    [
      'Room',
      `${sum(used)} of ${sum(capacities)} is used, and ${full === 0 ? 'no pick is' : plural(full, 'pick is', 'picks are')} full`,
    ],
    [label, displaced.targets === 0 ? 'nobody' : `${portionText(displaced, fullness)}: on average, ${loss}`],
    ...(unserved.targets > 0 ? [['Unserved', portionText(unserved, fullness)] as [string, string]] : []),
  ];
}
