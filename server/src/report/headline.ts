import type { Evaluation } from '../answer/evaluate';
import type { Served } from '../answer/served';
import type { Standing } from '../answer/standing';
import {
  count,
  formatNumber,
  formatNumberDown,
  formatNumberUp,
  nounFor,
  percentDown,
  plural,
  roundedUp,
  shortened,
  withUnit,
} from '../base/wording';
import type { Outcome, ProblemSummary } from '../pipeline/results';

/** The answer in plain sentences, for someone who has not read the paper. */

const DIGITS = 4;

export const isPercent = ({ kind, group }: Standing): boolean =>
  ['share', 'covered', 'explained', 'met', 'progress'].includes(kind) || group?.isShare === true;

const isOfDistance = ({ kind, group }: Standing): boolean =>
  kind === 'mean' || kind === 'largest' || kind === 'least' || group?.isDistance === true;

export const distanceText = (distance: number, unit?: string): string => withUnit(formatNumber(distance, DIGITS), unit);

/** For a table, where nothing else says whom a distance leaves out. */
export function servedDistanceText({ unit, hasUnreached, fullness, share }: Served, distance: number | null): string {
  const whom = hasUnreached ? ' (of those reached)' : fullness && (share ?? 1) < 1 ? ' (of those served)' : '';
  return distance === null ? '' : distanceText(distance, unit) + whom;
}

export function standingText(standing: Standing): string {
  const { value, unit } = standing;
  if (isPercent(standing))
    return value >= 0 && value <= 1 + 1e-12 ? percentDown(Math.min(1, value * (1 + 1e-12))) : formatNumber(value);
  return isOfDistance(standing) ? distanceText(value, unit) : withUnit(formatNumber(value), unit);
}

/** Whether the best that is possible lies below the value. A shifted distance is maximized, but falls. */
export const isLowered = ({ kind }: Standing, sense: Outcome['sense']): boolean =>
  kind === 'mean' || sense === 'minimize';

/** Rounded to the safe side. */
export function standingBoundText(standing: Standing, sense: Outcome['sense']): string | undefined {
  const { bound, unit } = standing;
  if (bound === null) return undefined;
  if (isPercent(standing) && sense === 'maximize') return `${roundedUp(100 * Math.min(1, bound), 1)}%`;
  if (isPercent(standing)) return percentDown(Math.max(0, bound));
  const round = isLowered(standing, sense) ? formatNumberDown : formatNumberUp;
  return withUnit(round(bound, isOfDistance(standing) ? DIGITS : undefined), unit);
}

/** The bound with the side on which the best possible lies. Empty where none is known. */
export function standingLimitText(standing: Standing, sense: Outcome['sense']): string {
  const bound = standingBoundText(standing, sense);
  return bound === undefined ? '' : `${isLowered(standing, sense) ? '≥' : '≤'} ${bound}`;
}

export const standingLabel = ({ kind, subject = '', isCapped, isPenalized, skipsIncluded, group }: Standing): string =>
  ({
    mean: isCapped ? 'Mean up to the limit' : 'Mean distance',
    largest: 'Farthest',
    least: skipsIncluded ? 'Nearest to a new pick' : 'Nearest two',
    count: 'Count',
    share: 'Share',
    covered: 'Served',
    explained: isPenalized ? 'Explained, less the penalty' : 'Explained',
    total: `Total ${shortened(subject)}`,
    met: 'Goals met',
    progress: 'Toward the goals',
    average: `Mean ${shortened(subject)}`,
    group: `${group?.isLeast ? 'Least' : 'Most'} by ${shortened(subject)}`,
    value: 'Value',
  })[kind];

const nounOf = ({ ground }: ProblemSummary): string => nounFor(ground, 'items');

const THIRD_PERSON = {
  have: 'has',
  serve: 'serves',
  reach: 'reaches',
  explain: 'explains',
  bring: 'brings',
  keep: 'keeps',
  meet: 'meets',
};

type Verb = keyof typeof THIRD_PERSON;

/** How a sentence about so many picks begins. */
const theyDo = (verb: Verb, picks: number): string => (picks === 1 ? `It ${THIRD_PERSON[verb]}` : `They ${verb}`);

function servedSentence({ share, unit, radius, weightName, targets, noun, loads, fullness }: Served): string {
  const whole = (share ?? 0) * targets;
  const part = weightName
    ? `${percentDown(share ?? 0)} of the ${/^[\p{L}\p{N}_ ]+$/u.test(weightName) ? '' : 'weight '}${shortened(weightName)}`
    : `${fullness ? formatNumber(whole) : count(Math.round(whole))} of the ${count(targets)} ${noun} (${percentDown(share ?? 0)})`;
  return `${theyDo('serve', loads.length)} ${part}${radius === undefined ? '' : ` within ${withUnit(formatNumber(radius), unit)}`}.`;
}

/** Whether the share of the targets says something. Under a curve such as `gaussian`, it counts any faint similarity. */
export function showsShare(
  { share, meanDistance, radius, hasUnreached, fullness }: Served,
  { kind, isCapped }: Standing,
): boolean {
  if (share === null) return false;
  if (kind === 'covered' || (meanDistance === null && kind === 'count')) return true;
  return (
    share < 1 &&
    (meanDistance === null || radius !== undefined || hasUnreached || isCapped === true || fullness !== undefined)
  );
}

function servedSentences(served: Served, standing: Standing): string[] {
  const { meanDistance, maxDistance, share, unit, hasUnreached, hasFartherWeightless, noun } = served;
  const [{ kind }, isShown] = [standing, showsShare(served, standing)];
  const [mean, farthest] = [meanDistance, maxDistance].map((distance) => distanceText(distance ?? 0, unit));
  const beyond = [
    hasUnreached
      ? ', of those that a pick reaches'
      : isShown && share !== 1
        ? served.fullness
          ? ', of those who are served'
          : ', counting the rest too'
        : '',
    hasFartherWeightless ? `, leaving out ${noun} of weight 0` : '',
  ].join('');
  const distances =
    kind === 'largest'
      ? `Farthest ${farthest}, mean distance ${mean}.`
      : `Mean distance ${mean}, farthest ${farthest}${beyond}.`;
  return [...(isShown ? [servedSentence(served)] : []), ...(meanDistance === null ? [] : [distances])];
}

function groupSentence(standing: Standing): string {
  const { subject = '', group, value } = standing;
  if (!group) return '';
  const { name, isLeast, isCost, isCount, isDistance, isCapped, isShare } = group;
  const noun = shortened(subject);
  if (isCount)
    return `The ${noun} with the ${isLeast ? 'fewest' : 'most'}, ${shortened(name)}, has ${plural(value, 'pick')}.`;
  // A sum says as much about a group's size as about how well it is served.
  if (!isDistance && !isShare)
    return `The ${noun} with the ${isLeast ? 'least' : 'most'}, ${shortened(name)}, has ${standingText(standing)}.`;
  const what = isDistance ? 'a mean distance of ' : '';
  return `The ${isLeast === isCost ? 'best' : 'worst'}-served ${noun}, ${shortened(name)}, has ${what}${standingText(standing)}${isCapped ? ', with each distance counted only up to the limit' : ''}.`;
}

/** What a set achieves. */
export function achievementOf({ selected, standing, served }: Evaluation): string {
  const text = standingText(standing);
  const isServedShare =
    standing.kind === 'share' && Math.abs((served?.share ?? -1) - standing.value) < 1e-9 && standing.value < 1;
  const own = {
    mean: standing.isCapped
      ? `With each distance counted only up to ${standing.limit === undefined ? 'the limit' : distanceText(standing.limit, standing.unit)}, the mean is ${text}.`
      : '',
    largest: '',
    count: '',
    covered: '',
    least: standing.skipsIncluded
      ? `No new pick is nearer than ${text} to another pick.`
      : `The nearest two are ${text} apart.`,
    share: isServedShare ? '' : `${theyDo('reach', selected.length)} ${text} of what all the items would.`,
    explained: `${theyDo('explain', selected.length)} ${text} of the variance of ${shortened(standing.subject ?? '')}${standing.isPenalized ? ", once the ridge's penalty is taken off" : ''}.`,
    total: `${standingLabel(standing)}: ${text}.`,
    average: `${standingLabel(standing)}: ${text}.`,
    met: `${theyDo('meet', selected.length)} the goal for ${text} of the ${shortened(standing.subject ?? served?.noun ?? 'targets')}.`,
    progress: `${theyDo('bring', selected.length)} ${text} of what the goals ask.`,
    group: groupSentence(standing),
    value: `${selected.length === 1 ? 'Its' : 'Their'} value is ${text}.`,
  }[standing.kind];
  const others = served ? servedSentences(served, standing) : [];
  return (standing.kind === 'value' || standing.kind === 'mean' ? [...others, own] : [own, ...others])
    .filter(Boolean)
    .join(' ');
}

/** What no other set does: a verb, and its object with and without a bound. It names the aim, which a distance beside it is not. */
function denialOf(
  { kind, isCapped, isPenalized, skipsIncluded, group, subject = '' }: Standing,
  sense: Outcome['sense'],
): [verb: Verb, better: string, beyond: string] {
  const [more, above] = sense === 'maximize' ? ['higher', 'above'] : ['lower', 'below'];
  if (kind === 'mean')
    return isCapped ? ['bring', 'that mean lower', 'that mean under'] : ['have', 'a lower mean', 'a mean under'];
  if (group) {
    const whose = `${group.isLeast === (sense === 'maximize') ? 'every' : 'any'} ${shortened(subject)}`;
    return ['bring', `${whose} ${more} than ${shortened(group.name)} is here`, `${whose} ${above}`];
  }
  if (isPenalized) return ['bring', `that figure ${more}`, `that figure ${above}`];
  if (kind === 'met') return ['meet', 'it for more', 'it for more than'];
  if (skipsIncluded) return ['keep', 'its new picks farther off', 'its new picks farther off than'];
  if (kind === 'largest') return ['bring', 'the farthest nearer', 'the farthest under'];
  if (kind === 'least') return ['have', 'the nearest two farther apart', 'the nearest two farther apart than'];
  const verb = { share: 'reach', covered: 'serve', explained: 'explain', progress: 'bring' }[kind as string] as
    | Verb
    | undefined;
  if (verb) return sense === 'maximize' ? [verb, 'more', 'more than'] : [verb, 'less', 'less than'];
  const noun = { total: 'total', average: 'mean', count: 'count' }[kind as string] ?? 'value';
  return ['have', `a ${more} ${noun}`, `a ${noun} ${above}`];
}

export function boundSentence(problem: ProblemSummary, { standing, optimal, sense }: Outcome): string {
  const { k, n, conditions, mustServeAll, leastSize } = problem;
  const hasRules = conditions.length > 0 || mustServeAll;
  const isCounted = !hasRules && k < n && k > 1 && (leastSize === 0 || leastSize === k);
  const [verb, better, beyond] = denialOf(standing, sense);
  const none = isCounted
    ? `No ${count(k)} ${nounOf(problem)} ${verb}`
    : `No ${hasRules || k < n || leastSize > 0 ? 'allowed set' : 'set'} ${THIRD_PERSON[verb]}`;
  const isFewest = standing.kind === 'count' && sense === 'minimize';
  if (optimal) return isFewest ? 'No fewer will do.' : `${none} ${better}.`;
  const bound = standingBoundText(standing, sense);
  if (bound === undefined || (isLowered(standing, sense) && standing.bound === 0))
    return 'How far that is from the best is not known.';
  if (standing.kind === 'covered' && bound === '100%') return 'Other picks may serve more.';
  return isFewest ? `At least ${bound} ${bound === '1' ? 'is' : 'are'} needed.` : `${none} ${beyond} ${bound}.`;
}

export function headlineOf(problem: ProblemSummary, outcome: Outcome): string {
  const picks = `${outcome.selected.length === 0 ? 'None' : count(outcome.selected.length)} of ${count(problem.n)} ${problem.n === 1 ? 'item' : nounOf(problem)}.`;
  return [picks, achievementOf(outcome), boundSentence(problem, outcome)].filter(Boolean).join(' ');
}

export function whyNoAnswer({ failure, error }: ProblemSummary): string {
  if (!failure) return 'It was not run.';
  const plain =
    failure === 'infeasible' ? 'No set meets the constraints.' : 'No set was found that meets the constraints.';
  return [error?.message ?? plain, error?.hint].filter(Boolean).join(' ');
}

/** What else a reader should know before the picks: why there are fewer than k, and what would do better. */
export function remarksOn({ k, algorithm, ground }: ProblemSummary, outcome: Outcome): string[] {
  const { whyFewer, dummies, selected, greedy, offersGreedy, optimal } = outcome;
  const why = {
    dummies: `RandomizedGreedy draws among the k best items that add something, and in ${plural(dummies, 'step')} it drew an empty place.`,
    'no-room': `none of the other ${nounFor(ground, 'items')} fits the constraints.`,
    'no-gain': optimal ? 'more would do no better.' : 'no further item was found that improves them.',
  };
  return [
    ...recallSentences([outcome]),
    whyFewer &&
      `There ${selected.length === 1 ? 'is 1 pick' : `are ${count(selected.length)} picks`} and not ${count(k)}: ${why[whyFewer]}`,
    greedy && `The picks of plain greedy, given below these, do better. ${achievementOf(greedy)}`,
    offersGreedy && 'Plain greedy often does better: add algorithm = "greedy" to try it.',
    outcome.standing.isBlurred
      ? 'The distances are taken from a number so large that a lower mean may be lost in its last digits. Minimize total_distance to find the least.'
      : algorithm !== 'solve' && !optimal && 'Solve searches for better picks, and proves how good they are.',
  ].filter((remark) => typeof remark === 'string');
}

/** Where neighbours are approximate, a bound is of them and not of the true ones. */
export function recallSentences(outcomes: Outcome[]): string[] {
  const least = Math.min(...outcomes.flatMap(({ recall }) => recall ?? []));
  if (!Number.isFinite(least)) return [];
  const found = `The neighbours are approximate: on a sample, ${least === 1 ? 'all' : percentDown(least)} of the true ones were found.`;
  return [`${found} Every figure here is true of those that were found.`];
}
