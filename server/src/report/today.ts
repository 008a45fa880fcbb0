/** What is said of today's plan, of shown figures, and of reversed decisions. No sentence claims more than is proven. */

import type { Evaluation, Shown } from '../answer/evaluate';
import type { Standing } from '../answer/standing';
import { capitalized, formatNumber, listed, percentDown, shortened, withUnit } from '../base/wording';
import type { Baseline, Outcome, Why } from '../pipeline/results';
import { distanceText, isPercent, standingLabel, standingText } from './headline';

const MOST_NAMED = 8;

export function shownText({ value, isShare, isDistance, unit }: Shown): string {
  if (Number.isNaN(value)) return 'no value';
  if (isShare && value >= 0 && value <= 1 + 1e-12) return percentDown(Math.min(1, value * (1 + 1e-12)));
  return isDistance ? distanceText(value, unit) : withUnit(formatNumber(value), unit);
}

/** Each set's picks by their names, where they have any. */
export function labelsIn(...sets: Evaluation[]): (ids: string[], most?: number) => string {
  const names = new Map(
    sets.flatMap(({ selected, labels }) => selected.map((id, step) => [id, labels[step]] as const)),
  );
  return (ids, most = MOST_NAMED) =>
    listed(
      ids.map((id) => shortened(names.get(id) ?? id, 50)),
      'and',
      most,
    );
}

/** Sites are opened and closed, and all else is added and dropped. */
export const verbsFor = ({ served }: Evaluation): [add: string, drop: string] =>
  typeof served?.meanDistance === 'number' && served.unit !== undefined ? ['opens', 'closes'] : ['adds', 'drops'];

/** As in "opens Annex and closes Harbour". Empty where they are the same. */
export function swapText(from: Evaluation, to: Evaluation, unsaid?: string): string {
  const onlyIn = (one: Evaluation, other: Evaluation, others = new Set(other.selected)): string[] =>
    one.selected.filter((id) => !others.has(id) && id !== unsaid);
  const [add, drop] = verbsFor(to);
  const label = labelsIn(from, to);
  const [added, dropped] = [onlyIn(to, from), onlyIn(from, to)];
  return [added.length > 0 && `${add} ${label(added)}`, dropped.length > 0 && `${drop} ${label(dropped)}`]
    .filter(Boolean)
    .join(added.length > 1 ? ', and ' : ' and ');
}

/** Both on the user's scale where they share one, and else as plain values. */
function standingsOf(one: Evaluation, other: Evaluation): [Standing, Standing] {
  const plain = ({ value }: Evaluation): Standing => ({ kind: 'value', value, bound: null });
  return one.standing.kind === other.standing.kind ? [one.standing, other.standing] : [plain(one), plain(other)];
}

/** How far apart two values are. Undefined where only rounding parts them. */
function gapText(one: Standing, other: Standing): string | undefined {
  const gap = Math.abs(one.value - other.value);
  if (!(gap > 1e-9 * Math.abs(other.value))) return undefined;
  return isPercent(one) ? `${formatNumber(100 * gap, 2)} points` : withUnit(formatNumber(gap, 3), one.unit);
}

export function gainSentence(outcome: Outcome, baseline: Baseline): string {
  if (Number.isNaN(baseline.value))
    return baseline.status === 'unknown'
      ? "No way was found to fit everyone into today's plan."
      : `Today's plan ${baseline.served?.fullness || baseline.status ? 'has no room within reach for everyone, and so has' : baseline.served?.hasUnreached || (baseline.served?.share ?? 1) < 1 ? 'does not reach everyone, and so has' : 'has'} no value.`;
  const [now, then] = standingsOf(outcome, baseline);
  const gap = gapText(now, then);
  if (!gap) return `${standingLabel(now)}: the same as today.`;
  const percent = Math.abs(100 * (now.value / then.value - 1));
  // A fall of 100% would leave nothing.
  const share =
    isPercent(now) || !(then.value > 0) ? '' : `${formatNumber(percent, percent > 99 && percent < 100 ? 6 : 2)}%, `;
  const found = baseline.status === 'feasible' ? ' by the best assignment that was found' : '';
  return `${standingLabel(now)}: ${gap} ${now.value < then.value ? 'less' : 'more'} than today (${share}from ${standingText(then)}${found}).`;
}

export function movesSentence({ moves, served }: Baseline): string {
  const whom = shortened(served?.weightName ?? served?.noun ?? '');
  const clauses = [
    [moves?.farther, 'travels farther', 'travel farther'],
    [moves?.nearer, 'travels less far', 'travel less far'],
    [moves?.lost, 'is no longer served', 'are no longer served'],
    [moves?.gained, 'is newly served', 'are newly served'],
  ] as const;
  const said = clauses.flatMap(([weight, one, many]) =>
    weight ? `${formatNumber(weight)} ${weight === 1 ? one : many}` : [],
  );
  return said.length > 0 ? `Of the ${whom}, ${listed(said)}.` : '';
}

/** The answer against today's plan. It leads whatever else is said. */
export function todaySentences(outcome: Outcome): string[] {
  const { baseline } = outcome;
  if (!baseline) return [];
  const swap = swapText(baseline, outcome);
  const broken = baseline.broken.length > 0 ? `Today's plan breaks ${listed(baseline.broken)}.` : '';
  const sentences = swap
    ? [gainSentence(outcome, baseline), `It ${swap}.`, movesSentence(baseline), broken]
    : ["These are today's picks."];
  return sentences.filter(Boolean);
}

export function whySentence(
  outcome: Outcome,
  { id, name, picked, status, other, loss, overrides, clash }: Why,
): string {
  const item = shortened(name, 50);
  const decision = `${picked ? 'without' : 'with'} ${item}`;
  const despite = overrides ? ` (though it is ${overrides}d)` : '';
  if (status === 'infeasible') {
    const why = clash?.texts.length ? `: that clashes with ${listed(clash.texts)}.` : '.';
    return `No plan can ${picked ? 'do without' : 'have'} ${item}${why}${clash?.detail ? ` ${capitalized(clash.detail)}` : ''}`;
  }
  if (!other) return `No plan was found ${decision}, but there may be one.`;
  const gap = gapText(...standingsOf(other, outcome));
  const verdict = !gap ? 'is as good' : `is ${gap} ${(loss ?? 0) < 0 ? 'better' : 'worse'}`;
  const swap = swapText(outcome, other, id);
  const plan =
    status === 'optimal'
      ? `${capitalized(decision)}${despite}, the best plan`
      : `The best plan that was found ${decision}${despite}`;
  const figure = `${standingLabel(other.standing).toLowerCase()}: ${standingText(other.standing)}`;
  return `${plan} ${verdict} (${figure}).${swap && ` It ${swap}.`}`;
}

export const whySentences = (outcome: Outcome): { id: string; picked: boolean; text: string }[] =>
  (outcome.why ?? []).map((one) => ({ id: one.id, picked: one.picked, text: whySentence(outcome, one) }));
