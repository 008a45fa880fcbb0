import {
  count,
  displayWidth,
  duration,
  formatNumber,
  listed,
  padding,
  percentDown,
  plural,
  printable,
  shortened,
} from '../base/wording';
import type { AssumptionResult, Choice, Outcome, ProblemResult } from '../pipeline/results';
import {
  distanceText,
  headlineOf,
  remarksOn,
  showsShare,
  standingLabel,
  standingLimitText,
  standingText,
} from './headline';
import {
  boundLabel,
  boundPhrase,
  briefGuarantee,
  constraintFacts,
  type Fact,
  GREEDY_IS_BETTER,
  gainLabel,
  runFacts,
  servesLabel,
  setupFacts,
  sizePhrase,
  titleOf,
  valuePhrase,
  warningFacts,
} from './phrases';
import { byStatement, weakestOf } from './sweeps';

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
  const rows = [
    ['Step', 'Id', ...(names ? ['Name'] : []), ...(served ? [servesLabel(served)] : []), gainLabel(sense), 'Value'],
    ...selected.map((id, step) => [
      step < included ? 'fixed' : String(step + 1),
      printable(id),
      ...(names ? [shortened(names[step])] : []),
      ...(served ? [formatNumber(served.loads[step])] : []),
      shown(gains[step]),
      shown(values[step + 1]),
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
    return ['Alternative', `${value}: ${change}${other.optimal ? '' : ' (not proven to be the next best)'}`];
  });
}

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
  const lead = [headlineOf(problem, outcome), ...remarksOn(problem, outcome)].map((sentences) => `  ${sentences}`);
  const greedy: Fact[] = outcome.greedy ? [['Greedy', idsText(outcome.greedy.selected, Infinity)]] : [];
  const parts = outcome.parts.length > 1 ? outcome.parts : [];
  return blocks(
    [titleOf(problem), ...lead, ...factLines(warningFacts(problem))],
    picksTable(outcome),
    factLines([...greedy, ...constraintFacts(outcome), ...alternativeFacts(outcome)]),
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

/** One row for each k. */
function sweepText(entries: ProblemResult[], showsTime: boolean): string {
  const [first, last] = [entries[0], entries[entries.length - 1]];
  const pick: Fact = [
    'Pick',
    `for each k from ${count(first.k)} to ${count(last.k)}: ${sizePhrase(last).replace(/^(up to|exactly) [\d,]+|^any/, (_, words = 'up to') => `${words} k`)}`,
  ];
  const answered = entries.flatMap(({ outcome }) => outcome ?? []);
  const guaranteeOf = ({ guarantee }: ProblemResult): string => briefGuarantee(guarantee).replace(/^guarantee /, '');
  if (answered.length === 0) {
    const rows = entries.map((entry) => [count(entry.k), entry.failure ?? guaranteeOf(entry)]);
    return blocks(
      [titleOf(first), ...factLines([pick])],
      aligned([['k', 'Guarantee'], ...rows], (heading) => heading !== 'k'),
    );
  }
  const [{ standing, sense }] = answered;
  const hasDistances = answered.every(({ served }) => typeof served?.meanDistance === 'number');
  const showsServed =
    standing.kind !== 'covered' && answered.some((one) => one.served && showsShare(one.served, one.standing));
  const others = [...(showsServed ? ['Served'] : []), ...(hasDistances ? ['Mean distance', 'Farthest'] : [])].filter(
    (label) => label !== standingLabel(standing),
  );
  const rowOf = (k: string, { served, selected, optimal, standing: own }: Choice, whose = ''): string[] => {
    const distances = others.map((label) =>
      label === 'Served'
        ? percentDown(served?.share ?? 0)
        : distanceText((label === 'Farthest' ? served?.maxDistance : served?.meanDistance) ?? 0, served?.unit),
    );
    const bound = optimal ? 'optimal' : standingLimitText(own, sense);
    return [k, standingText(own), bound, ...distances, whose + idsText(selected, 20)];
  };
  const rows = entries.flatMap(({ k, outcome, failure }) => {
    const why = { infeasible: 'infeasible', unknown: 'none found', none: 'not run' }[failure ?? 'none'];
    if (!outcome) return [[count(k), why, '', ...others.map(() => ''), '']];
    return [rowOf(count(k), outcome), ...(outcome.greedy ? [rowOf('', outcome.greedy, GREEDY_IS_BETTER)] : [])];
  });
  const ends = [answered[0], answered[answered.length - 1]];
  const [from, to] = ends.map(
    (outcome) =>
      `${standingText(outcome.standing)} at k = ${count(entries.find((entry) => entry.outcome === outcome)?.k ?? 0)}`,
  );
  const proven = answered.every(({ optimal }) => optimal) ? ' Each answer is optimal.' : '';
  const unfinished = entries.some(({ outcome, failure }) => !outcome && !failure)
    ? ' It was cancelled before the last k.'
    : '';
  const weakest = weakestOf(entries.filter(({ outcome }) => outcome));
  return blocks(
    [
      titleOf(first),
      `  ${standingLabel(standing)}: ${from}${answered.length > 1 ? `, and ${to}` : ''}.${proven}${unfinished}`,
      ...factLines(warningFacts(first)),
    ],
    aligned(
      [['k', standingLabel(standing), 'Best possible', ...others, 'Picks'], ...rows],
      (heading) => heading === 'Picks',
    ),
    factLines([pick, ...setupFacts(weakest).slice(1), ...timeFacts(entries, showsTime)]),
  );
}

/** A text for each problem. The entries of a sweep share one. */
export const problemTexts = (problems: ProblemResult[], showsTime = false): string[] =>
  byStatement(problems).map((entries) =>
    entries[0].sweep ? sweepText(entries, showsTime) : problemText(entries[0], showsTime),
  );

export const assumptionLine = ({ name, property, gamma, verdict }: AssumptionResult): string =>
  `assume ${name} is ${property}${gamma === undefined ? '' : `(${gamma})`}: ${verdict}`;
