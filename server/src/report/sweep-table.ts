import { percentDown } from '../base/wording';
import { sweptAt, sweptValue } from '../model/sweep';
import type { Choice, Outcome, ProblemResult } from '../pipeline/results';
import { distanceText, showsShare, standingLabel, standingLimitText, standingText } from './headline';
import { sweepOf } from './sweeps';

/** What is said of a sweep in which some value has an answer. The text and the page only lay it out. */

export interface SweepRow {
  entry: ProblemResult;
  /** Under the headings. A value with no answer has only the first two. */
  cells: string[];
  choice?: Choice;
  /** Stands before the picks, where they are not the entry's answer. */
  whose: string;
}

type Answered = ProblemResult & { outcome: Outcome };

const answeredIn = (entries: ProblemResult[]): Answered[] =>
  entries.filter((entry): entry is Answered => entry.outcome !== undefined);

export function sweepHeadline(entries: ProblemResult[]): string {
  const answered = answeredIn(entries);
  const ends = [...new Set([answered[0], answered[answered.length - 1]])];
  const figures = ends.map((entry) => `${standingText(entry.outcome.standing)} at ${sweptAt(sweepOf(entry))}`);
  const isUnfinished = entries.some(({ outcome, failure }) => !outcome && !failure);
  return [
    `${standingLabel(answered[0].outcome.standing)}: ${figures.join(', and ')}.`,
    ...(answered.every(({ outcome }) => outcome.optimal) ? ['Each answer is optimal.'] : []),
    ...(isUnfinished ? [`It was cancelled before the last ${sweepOf(entries[0]).name}.`] : []),
  ].join(' ');
}

type Column = [heading: string, cellOf: (choice: Choice) => string];

function columnsFor(outcomes: Outcome[]): Column[] {
  const [{ standing, sense }] = outcomes;
  const hasDistances = outcomes.every(({ served }) => typeof served?.meanDistance === 'number');
  const showsServed =
    standing.kind !== 'covered' && outcomes.some((one) => one.served && showsShare(one.served, one.standing));
  const share: Column = ['Served', ({ served }) => percentDown(served?.share ?? 0)];
  const distances: Column[] = [
    ['Mean distance', ({ served }) => distanceText(served?.meanDistance ?? 0, served?.unit)],
    ['Farthest', ({ served }) => distanceText(served?.maxDistance ?? 0, served?.unit)],
  ];
  const others = [...(showsServed ? [share] : []), ...(hasDistances ? distances : [])];
  return [
    [standingLabel(standing), (choice) => standingText(choice.standing)],
    ['Best possible', (choice) => (choice.optimal ? 'optimal' : standingLimitText(choice.standing, sense))],
    ...others.filter(([heading]) => heading !== standingLabel(standing)),
  ];
}

const WHY_NONE = { infeasible: 'infeasible', unknown: 'none found', none: 'not run' };

export function sweepTable(entries: ProblemResult[]): { headings: string[]; rows: SweepRow[] } {
  const columns = columnsFor(answeredIn(entries).map(({ outcome }) => outcome));
  const rows = entries.flatMap((entry): SweepRow[] => {
    const { outcome, failure } = entry;
    const value = sweptValue(sweepOf(entry));
    if (!outcome) return [{ entry, cells: [value, WHY_NONE[failure ?? 'none']], whose: '' }];
    const rowOf = (first: string, choice: Choice, whose: string): SweepRow => ({
      entry,
      cells: [first, ...columns.map(([, cellOf]) => cellOf(choice))],
      choice,
      whose,
    });
    return [
      rowOf(value, outcome, ''),
      ...(outcome.greedy ? [rowOf('', outcome.greedy, 'Plain greedy does better: ')] : []),
    ];
  });
  return { headings: [sweepOf(entries[0]).name, ...columns.map(([heading]) => heading)], rows };
}
