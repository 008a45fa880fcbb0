import type { Evaluation } from '../answer/evaluate';
import { percentDown, shortened } from '../base/wording';
import { sweptAt, sweptValue } from '../model/sweep';
import type { Baseline, Choice, Outcome, ProblemResult } from '../pipeline/results';
import {
  recallSentences,
  servedDistanceText,
  showsShare,
  standingLabel,
  standingLimitText,
  standingText,
} from './headline';
import { sweepOf } from './sweeps';
import { labelsIn, shownText, swapText } from './today';

/** What is said of a sweep in which some value has an answer. The text and the page only lay it out. */

export interface SweepRow {
  entry: ProblemResult;
  /** Under the headings. A value with no answer has only the first two. */
  cells: string[];
  choice?: Choice;
  /** Stands before the picks, where they are not the entry's answer. */
  whose: string;
  /** What opens and closes from the answer before it, where there is one. */
  change?: { from: string; text: string };
}

type Answered = ProblemResult & { outcome: Outcome };

const answeredIn = (entries: ProblemResult[]): Answered[] =>
  entries.filter((entry): entry is Answered => entry.outcome !== undefined);

/** What the objective measures may change along a sweep, as a weight leaves 0. Then its plain values are shown. */
export function onOneScale(entries: ProblemResult[]): ProblemResult[] {
  const sets = answeredIn(entries).flatMap(({ outcome }) =>
    [outcome, outcome.greedy ?? [], outcome.baseline ?? []].flat(),
  );
  const scales = sets.flatMap(({ value, standing }) =>
    Number.isNaN(value) ? [] : `${standingLabel(standing)} ${standing.unit} ${standing.group?.isCapped}`,
  );
  if (new Set(scales).size <= 1) return entries;
  return entries.map((entry) => {
    const { outcome } = entry;
    if (!outcome) return entry;
    const plain = <Some extends Evaluation>(set: Some): Some => ({
      ...set,
      standing: { kind: 'value', value: set.value, bound: outcome.upperBound ?? outcome.lowerBound },
    });
    const { greedy, baseline } = outcome;
    return {
      ...entry,
      outcome: { ...plain(outcome), greedy: greedy && plain(greedy), baseline: baseline && plain(baseline) },
    };
  });
}

function commonSentence([first, ...others]: Choice[]): string {
  const sets = others.map(({ selected }) => new Set(selected));
  const common = first.selected.filter((id) => sets.every((set) => set.has(id)));
  if (common.length === 0) return 'No pick is in every one of these plans.';
  return `${labelsIn(first)(common)} ${common.length > 1 ? 'are' : 'is'} in every one of these plans.`;
}

export function sweepHeadline(entries: ProblemResult[]): string {
  const answered = answeredIn(onOneScale(entries));
  const ends = [...new Set([answered[0], answered[answered.length - 1]])];
  const figures = ends.map((entry) => `${standingText(entry.outcome.standing)} at ${sweptAt(sweepOf(entry))}`);
  const isUnfinished = entries.some(({ outcome, failure }) => !outcome && !failure);
  return [
    `${standingLabel(answered[0].outcome.standing)}: ${figures.join(', and ')}.`,
    ...(answered.every(({ outcome }) => outcome.optimal) ? ['Each answer is optimal.'] : []),
    ...(answered.length > 1
      ? [commonSentence(answered.flatMap(({ outcome }) => [outcome, outcome.greedy ?? []].flat()))]
      : []),
    ...recallSentences(answered.map(({ outcome }) => outcome)),
    ...(isUnfinished ? [`It was cancelled before every ${sweepOf(entries[0]).name} had run.`] : []),
  ].join(' ');
}

type Column = [heading: string, cellOf: (choice: Choice, outcome: Outcome) => string];

const todayText = ({ value, standing, feasible }: Baseline): string =>
  Number.isNaN(value) ? 'no value' : `${standingText(standing)}${feasible === false ? ' (not allowed)' : ''}`;

function columnsFor(outcomes: Outcome[]): Column[] {
  const [{ standing, sense }] = outcomes;
  const hasDistances = outcomes.every(({ served }) => typeof served?.meanDistance === 'number');
  const showsServed =
    standing.kind !== 'covered' && outcomes.some((one) => one.served && showsShare(one.served, one.standing));
  const share: Column = ['Served', ({ served }) => percentDown(served?.share ?? 0)];
  const distances: Column[] = [
    ['Mean distance', ({ served }) => (served ? servedDistanceText(served, served.meanDistance) : '')],
    ['Farthest', ({ served }) => (served ? servedDistanceText(served, served.maxDistance) : '')],
  ];
  const others = [...(showsServed ? [share] : []), ...(hasDistances ? distances : [])];
  return [
    [standingLabel(standing), (choice) => standingText(choice.standing)],
    ['Best possible', (choice) => (choice.optimal ? 'optimal' : standingLimitText(choice.standing, sense))],
    ...(outcomes[0].baseline ? [['Today', (_, { baseline }) => (baseline ? todayText(baseline) : '')] as Column] : []),
    ...others.filter(([heading]) => heading !== standingLabel(standing)),
    ...outcomes[0].shown.map(
      ({ expression }, at): Column => [shortened(expression, 40), ({ shown }) => shownText(shown[at])],
    ),
  ];
}

const WHY_NONE = { infeasible: 'infeasible', unknown: 'none found', none: 'not run' };

export function sweepTable(sweep: ProblemResult[]): { headings: string[]; rows: SweepRow[] } {
  const entries = onOneScale(sweep);
  const columns = columnsFor(answeredIn(entries).map(({ outcome }) => outcome));
  const rows = entries.flatMap((entry, at): SweepRow[] => {
    const { outcome, failure } = entry;
    const value = sweptValue(sweepOf(entry));
    if (!outcome) return [{ entry, cells: [value, WHY_NONE[failure ?? 'none']], whose: '' }];
    const rowOf = (first: string, choice: Choice, whose: string): SweepRow => ({
      entry,
      cells: [first, ...columns.map(([, cellOf]) => cellOf(choice, outcome))],
      choice,
      whose,
    });
    const before = answeredIn(entries.slice(0, at)).at(-1);
    const change = before && { from: sweptValue(sweepOf(before)), text: swapText(before.outcome, outcome) || 'none' };
    return [
      { ...rowOf(value, outcome, ''), change },
      ...(outcome.greedy ? [rowOf('', outcome.greedy, 'Plain greedy does better: ')] : []),
    ];
  });
  return { headings: [sweepOf(entries[0]).name, ...columns.map(([heading]) => heading)], rows };
}
