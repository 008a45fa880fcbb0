/** The aims in which picks serve people. */

import { lazy } from '../../base/lazy';
import { formatNumber, plural } from '../../base/wording';
import type { ColumnProfile } from '../../data/profile';
import { sumOf } from '../../engine/matrices/matrix';
import { radiusForAll, radiusReaching } from './distances';
import { type DraftTable, nameOf } from './draft-table';
import type { Interview } from './interview';
import type { Service } from './service';
import type { Rule } from './site-rules';
import { askCapacity, askCost, askFloor, askToday } from './site-rules';
import type { Paragraphs } from './usual-questions';
import { askHowMany, askWeight, usualPicks } from './usual-questions';
export type SiteAim = 'nearest' | 'farthest' | 'reach' | 'fewest';

/** With this much room to spare, the suggested number of picks can nearly always hold everyone. */
const SPARE_ROOM = 1.15;
const USUAL_FLOOR_PERCENT = 50;

const meanOf = ({ sum = 0, gaps }: ColumnProfile, { shape }: DraftTable): number =>
  sum / (shape.rowCount - (gaps ? sumOf(gaps) : 0));

const roundedUpward = (value: number): number => {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1);
  return Number((Math.ceil(value / unit) * unit).toPrecision(2));
};

/** One line where it is short and plain, and else a line for each rule. */
function problemLines(head: string, rules: Rule[]): string[] {
  if (rules.every(({ comment }) => !comment)) return [`${head} with ${rules.map(({ text }) => text).join(', ')}`];
  const lines = rules.map(
    ({ text, comment }, at) => `  ${text}${at < rules.length - 1 ? ',' : ''}${comment ? ` # ${comment}` : ''}`,
  );
  return [`${head} with`, ...lines];
}

export function draftSites(aim: SiteAim, interview: Interview, service: Service): Paragraphs {
  const { way, sites, people, distance } = service;
  const isLabels = way.reach.kind === 'labels';
  const isSummed = aim === 'nearest' || aim === 'reach';
  const noun = isLabels ? 'row' : 'site';
  const ruled = isLabels ? undefined : sites;

  const own = way.through?.table === way.people ? way.reach.columns : [];
  const weight = people && isSummed && !isLabels ? askWeight(interview, people, true, own) : undefined;
  const weighted = people && weight ? `, weight: ${people.filled(weight, 'counted as nobody')}` : '';
  const demand = weight?.sum ?? people?.shape.rowCount;
  const today = ruled && askToday(interview, ruled);
  const capacity =
    ruled && isSummed ? askCapacity(interview, ruled, aim === 'nearest' ? demand : undefined) : undefined;
  const held = ruled && capacity ? `, capacity: ${ruled.filled(capacity, 'able to serve nobody')}` : '';
  const cost = sites && askCost(interview, sites, aim === 'fewest');
  const spent = sites && cost && `total(${sites.filled(cost, 'never picked')})`;
  const floor = isSummed && !isLabels ? askFloor(interview, service) : undefined;
  floor?.table.require(floor.column);

  const rules: Rule[] = [];
  const size = sites?.size ?? (way.reach.siteCount as number);
  const usual = Math.max(
    today ? today.count + (today.areKept ? Math.ceil(today.count / 4) : 0) : usualPicks(size),
    ruled && capacity && aim === 'nearest' ? Math.ceil((SPARE_ROOM * (demand ?? 0)) / meanOf(capacity, ruled)) : 0,
    floor && !floor.isOfPeople ? floor.column.kinds + (today?.areKept ? today.count : 0) : 0,
  );
  const least = today?.areKept ? Math.min(size, today.count) : 1;
  const k = aim === 'fewest' ? 0 : askHowMany(interview, size, sites?.name ?? 'sites', usual, least);
  const definitions = today ? [today.line] : [];
  if (k > 0) rules.push({ text: `k = ${k}` });

  const radiusFor = (share: number): string => {
    const unit = way.reach.kind === 'globe' ? 'kilometres' : "the table's own units";
    const rowCount = way.through?.table.profile.rowCount ?? sites?.shape.rowCount ?? 0;
    // Everyone must have some site in reach, or there is no answer.
    const needed = aim === 'fewest' && way.people !== sites?.table ? radiusForAll(way) : 0;
    const usualRadius = Math.max(radiusReaching(way, share, rowCount), needed && roundedUpward(needed));
    definitions.push(
      `let radius = ${interview.number('radius', `How far does a pick reach, in ${unit}?`, usualRadius)}`,
    );
    return 'radius';
  };
  // With this share each, the picks reach most targets but not all, so the choice matters.
  const reached = lazy(() =>
    isLabels ? distance.name : `within(${distance.name}, radius: ${radiusFor((aim === 'reach' ? 0.6 : 2) / k)})`,
  );
  const by = weight ? `, weighted by ${nameOf(weight)}` : '';
  const longest = way.reach.columns.at(-1)?.range?.high;
  const limit = way.reach.isComplete ? '' : `, limit: ${longest}`;
  const [title, meaning, head] = {
    nearest: () => [
      `${plural(k, noun)}, as near to everyone as possible`,
      `The sum of the distances to ${capacity ? 'a pick with room' : 'the nearest pick'}${by}.${limit && ` With no listed way to a pick, one counts as ${longest} away.`}`,
      `minimize total_distance(${distance.name}${weighted}${held}${limit})`,
    ],
    farthest: () => [
      `${plural(k, noun)}, so that no one is too far from one`,
      'The longest distance to a nearest pick.',
      `minimize max_distance(${distance.name})`,
    ],
    reach: () => [
      `${plural(k, noun)}, to reach as many ${isLabels ? 'labels ' : ''}as possible`,
      isLabels
        ? 'How many labels the picks have.'
        : `How many are within the radius of a pick${capacity ? ' with room' : ''}${by}.`,
      `maximize coverage(${reached()}${weighted}${held})`,
    ],
    fewest() {
      rules.push({
        text: isLabels ? `each(${distance.name}) >= 1` : `max_distance(${distance.name}) <= ${radiusFor(0.25)}`,
      });
      return [
        `The ${spent ? 'cheapest' : 'fewest'} ${isLabels ? 'rows that have every label' : 'sites that reach everyone'}`,
        `${spent ? '' : 'size is the number of picks. '}${isLabels ? 'Each label needs one pick that has it' : 'No one may be farther than the radius from a pick'}.`,
        `minimize ${spent ?? 'size'}`,
      ];
    },
  }[aim]();

  if (sites && cost && spent) {
    if (aim !== 'fewest') {
      const costs = Array.from(cost.sample ?? [], (one) => one || 0);
      const spentToday = today
        ? (sumOf(costs.filter((_, row) => today.isOpen[row])) * sites.shape.rowCount) / costs.length
        : 0;
      const usualBudget = spentToday + Math.max(0, k - (today?.count ?? 0)) * meanOf(cost, sites) * SPARE_ROOM;
      const prompt = `How much ${nameOf(cost)} may the picks come to in all?${today && costs.length === sites.shape.rowCount ? ` Today's come to ${formatNumber(spentToday)}.` : ''}`;
      definitions.push(`let money = ${interview.number('budget', prompt, roundedUpward(usualBudget || 1))}`);
      rules.push({ text: `${spent} <= money`, comment: 'The budget.' });
    }
    if (cost.gaps && sites.keepsRows)
      rules.push({ text: `exclude = filter(${sites.name}, if_missing(${sites.cells(cost)}, -1) < 0)` });
  }
  if (floor) {
    const [cells, district] = [floor.table.cells(floor.column), nameOf(floor.column)];
    const near = floor.isOfPeople && `mean(coverage(${reached()}${weighted}))`;
    const prompt = `What percentage of each ${district} must be in reach?`;
    const percent = near ? interview.number('share', prompt, USUAL_FLOOR_PERCENT, [1, 100]) : 0;
    rules.push(
      near
        ? {
            text: `each(${near}, by: ${cells}) >= ${percent / 100}`,
            comment: `${percent}% of each ${district} are in reach.`,
          }
        : { text: `each(${cells}) >= 1`, comment: `Each ${district} gets a pick.` },
    );
  }
  if (today?.areKept) rules.push({ text: 'include = today', comment: 'These stay open.' });
  if (today) rules.push({ text: 'baseline = today', comment: 'The answer is set against these.' });
  if (aim === 'reach') rules.push({ text: 'algorithm = "greedy"' });

  return [
    [`# ${title}.`],
    ...service.setup(),
    ...(definitions.length > 0 ? [definitions] : []),
    [`# ${meaning}${k > 0 ? ' k is how many to pick.' : ''}`, ...problemLines(head, rules)],
  ];
}
