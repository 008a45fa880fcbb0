import { displayWidth, duration, formatNumber, listed, padding, plural, printable, shortened } from '../base/wording';
import { sweptAt, sweptValue } from '../model/sweep';
import type { AssumptionResult, Outcome, ProblemResult } from '../pipeline/results';
import { fullText } from './fullness';
import { headlineOf, remarksOn, standingLabel, standingText } from './headline';
import {
  boundLabel,
  boundPhrase,
  constraintFacts,
  type Fact,
  gainLabel,
  guaranteeFigure,
  runFacts,
  servesLabel,
  setupFacts,
  sweepPhrase,
  titleOf,
  valuePhrase,
  warningFacts,
} from './phrases';
import { sweepHeadline, sweepTable } from './sweep-table';
import { byStatement, sweepOf, warningsOfAll, weakestOf } from './sweeps';
import { shownText, todaySentences, whySentences } from './today';

const factLines = (facts: Fact[]): string[] => facts.map(([label, text]) => `  ${label.padEnd(12)} ${text}`);

/** Columns of text go to the left, and the others to the right. */
function aligned(rows: string[][], isText: (heading: string) => boolean): string[] {
  const widths = rows[0].map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, Math.min(60, displayWidth(row[column]))), 0),
  );
  const pad = (cell: string, column: number): string =>
    isText(rows[0][column]) ? cell + padding(cell, widths[column]) : padding(cell, widths[column]) + cell;
  return rows.map((row) => `  ${row.map(pad).join('   ')}`.trimEnd());
}

function picksTable({ selected, names, served, gains, values, included, sense }: Outcome): string[] {
  if (selected.length === 0) return [];
  // One number of decimals throughout, so that the points line up.
  const finite = values.filter(Number.isFinite);
  const largest = finite.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const places = finite.every(Number.isInteger) ? 0 : Math.max(1, 5 - Math.floor(Math.log10(largest)));
  const shown = (value: number): string => {
    if (Number.isNaN(value)) return '';
    const isPlain = places <= 9 && largest < 1e15 && (value === 0 || Math.abs(value) >= 10 ** -places);
    if (!isPlain) return formatNumber(value, 4);
    const [whole, fraction] = Math.abs(value).toFixed(places).split('.');
    return `${value < 0 ? '−' : ''}${formatNumber(Number(whole))}${fraction ? `.${fraction}` : ''}`;
  };
  const hasSteps = !served?.fullness || gains.some(Number.isFinite);
  const rows = [
    [
      'Step',
      'Id',
      ...(names ? ['Name'] : []),
      ...(served ? [servesLabel(served)] : []),
      ...(served?.fullness ? ['Used'] : []),
      ...(hasSteps ? [gainLabel(sense), 'Value'] : []),
    ],
    ...selected.map((id, step) => [
      step < included ? 'fixed' : String(step + 1),
      printable(id),
      ...(names ? [shortened(names[step])] : []),
      ...(served ? [formatNumber(served.loads[step])] : []),
      ...(served?.fullness ? [fullText(served.fullness, step)] : []),
      ...(hasSteps ? [shown(gains[step]), shown(values[step + 1])] : []),
    ]),
  ];
  return aligned(rows, (heading) => heading === 'Id' || heading === 'Name');
}

const idsText = (ids: string[], most: number): string =>
  listed(
    ids.map((id) => shortened(id)),
    'and',
    most,
  ) || 'nothing';

function alternativeFacts({ alternatives, selected }: Outcome): Fact[] {
  if (alternatives?.length === 0) return [['Alternative', 'none was found']];
  const without = (ids: string[], others: string[], set = new Set(others)): string[] =>
    ids.filter((id) => !set.has(id));
  return (alternatives ?? []).map((other): Fact => {
    const [added, dropped] = [without(other.selected, selected), without(selected, other.selected)];
    const change =
      added.length > 0
        ? `${idsText(added, 12)} in place of ${idsText(dropped, 12)}`
        : `without ${idsText(dropped, 12)}`;
    const value =
      other.standing.kind === 'count'
        ? plural(other.standing.value, 'pick')
        : `${standingLabel(other.standing)} ${standingText(other.standing)}`;
    const figures = other.shown.map((one) => `, ${one.expression} ${shownText(one)}`).join('');
    return ['Alternative', `${value}${figures}: ${change}${other.optimal ? '' : ' (not proven to be the next best)'}`];
  });
}

const shownFacts = ({ shown, baseline }: Outcome): Fact[] =>
  shown.map((one, at) => [
    'Shown',
    `${one.expression}: ${shownText(one)}${baseline ? `, and today ${shownText(baseline.shown[at])}` : ''}`,
  ]);

const whyFacts = (outcome: Outcome, where = ''): Fact[] =>
  whySentences(outcome).map(({ picked, text }) => [picked ? 'Why' : 'Why not', where + text]);

const blocks = (...all: string[][]): string =>
  all
    .filter(({ length }) => length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');

const timeFacts = (problems: ProblemResult[], showsTime: boolean): Fact[] =>
  showsTime ? [['Time', duration(problems.reduce((sum, { outcome }) => sum + (outcome?.seconds ?? 0), 0))]] : [];

/** The answer, then the picks, the constraints and the theorem. */
export function problemText(problem: ProblemResult, showsTime = false): string {
  const { outcome } = problem;
  if (!outcome) return [titleOf(problem), ...factLines(setupFacts(problem))].join('\n');
  const lead = [...todaySentences(outcome), headlineOf(problem, outcome), ...remarksOn(problem, outcome)].map(
    (sentences) => `  ${sentences}`,
  );
  const greedy: Fact[] = outcome.greedy ? [['Greedy', idsText(outcome.greedy.selected, Infinity)]] : [];
  const parts = outcome.parts.length > 1 ? outcome.parts : [];
  return blocks(
    [titleOf(problem), ...lead, ...factLines(warningFacts(problem))],
    picksTable(outcome),
    factLines([...greedy, ...shownFacts(outcome), ...constraintFacts(outcome), ...alternativeFacts(outcome)]),
    factLines(whyFacts(outcome)),
    factLines([
      ['Value', valuePhrase(outcome)],
      ...parts.map(({ expression, value }): Fact => ['Part', `${expression}: ${formatNumber(value)}`]),
      [boundLabel(outcome), boundPhrase(outcome)],
      ...setupFacts(problem),
      ...runFacts(problem, outcome),
      ...timeFacts([problem], showsTime),
    ]),
  );
}

function sweepText(entries: ProblemResult[], showsTime: boolean): string {
  const [first] = entries;
  const { name } = sweepOf(first);
  const pick: Fact = ['Pick', sweepPhrase(entries)];
  const answered = entries.filter(({ outcome }) => outcome);
  if (answered.length === 0) {
    const rows = entries.map((entry) => [
      sweptValue(sweepOf(entry)),
      entry.failure ?? guaranteeFigure(entry.guarantee) ?? 'no guarantee',
    ]);
    return blocks(
      [titleOf(first), ...factLines([pick])],
      aligned([[name, 'Guarantee'], ...rows], (heading) => heading === 'Guarantee'),
    );
  }
  const { headings, rows } = sweepTable(entries);
  const lines = rows.map(({ cells, choice, whose }) => [
    ...headings.map((_, column) => cells[column] ?? ''),
    choice ? whose + idsText(choice.selected, 20) : '',
  ]);
  const changes = rows.flatMap(({ cells: [value], change }) =>
    change ? [[`${change.from} to ${value}`, change.text]] : [],
  );
  return blocks(
    [
      titleOf(first),
      `  ${sweepHeadline(entries)}`,
      ...factLines(warningFacts({ ...first, warnings: warningsOfAll(entries) })),
    ],
    aligned([[...headings, 'Picks'], ...lines], (heading) => heading === 'Picks'),
    changes.length > 0 ? aligned([[name, 'Change'], ...changes], (heading) => heading === 'Change') : [],
    factLines(answered.flatMap((entry) => whyFacts(entry.outcome as Outcome, `At ${sweptAt(sweepOf(entry))}: `))),
    factLines([pick, ...setupFacts(weakestOf(answered)).slice(1), ...timeFacts(entries, showsTime)]),
  );
}

/** A text for each problem. The entries of a sweep share one. */
export const problemTexts = (problems: ProblemResult[], showsTime = false): string[] =>
  byStatement(problems).map((entries) =>
    entries[0].sweep ? sweepText(entries, showsTime) : problemText(entries[0], showsTime),
  );

export const assumptionLine = ({ name, property, gamma, formula, verdict }: AssumptionResult): string =>
  `assume ${name} is ${property}${(gamma ?? formula) === undefined ? '' : `(${gamma ?? formula})`}: ${verdict}`;
