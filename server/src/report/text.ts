import type { Diagnostic, Span } from '../base/diagnostic';
import type { Lines } from '../base/lines';
import { displayWidth, duration, formatNumber, padding, printable } from '../base/wording';
import type { AssumptionResult, Outcome, ProblemResult } from '../pipeline/results';
import { boundLabel, boundPhrase, type Fact, gainLabel, runFacts, setupFacts, titleOf, warningFacts } from './phrases';

const LONGEST_SOURCE_LINE = 160;

const factLines = (facts: Fact[]): string[] => facts.map(([label, text]) => `  ${label.padEnd(12)} ${text}`);

function picksTable({ selected, gains, values, included, sense }: Outcome): string[] {
  if (selected.length === 0) return ['  Nothing was picked.'];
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
    ['Step', 'Id', gainLabel(sense), 'Value'],
    ...selected.map((id, step) => [
      step < included ? 'fixed' : String(step + 1),
      printable(id),
      shown(gains[step]),
      shown(values[step + 1]),
    ]),
  ];
  const widths = rows[0].map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, Math.min(60, displayWidth(row[column]))), 0),
  );
  const aligned = (cell: string, column: number): string =>
    column === 1 ? cell + padding(cell, widths[1]) : cell.padStart(widths[column]);
  return rows.map((row) => `  ${row.map(aligned).join('   ')}`);
}

export function problemText(problem: ProblemResult, showsTime = false): string {
  const { outcome } = problem;
  const head = [titleOf(problem), ...factLines(setupFacts(problem))];
  if (!outcome) return head.join('\n');
  const time: Fact[] = showsTime ? [['Time', duration(outcome.seconds)]] : [];
  const tail: Fact[] = [
    ['Value', formatNumber(outcome.value)],
    [boundLabel(outcome), boundPhrase(outcome)],
    ...warningFacts(problem),
    ...runFacts(problem, outcome),
    ...time,
  ];
  return [...head, '', ...picksTable(outcome), '', ...factLines(tail)].join('\n');
}

export const assumptionLine = ({ name, property, gamma, verdict }: AssumptionResult): string =>
  `assume ${name} is ${property}${gamma === undefined ? '' : `(${gamma})`}: ${verdict}`;

function excerpt(span: Span, lines: Lines, mark: string, note = ''): string[] {
  const { line, column } = lines.place(span.start);
  const whole = lines.lineText(line);
  const from = whole.length > LONGEST_SOURCE_LINE ? Math.max(0, column - 1 - LONGEST_SOURCE_LINE / 2) : 0;
  const text = printable(whole.slice(from, from + LONGEST_SOURCE_LINE).replaceAll('\t', ' '));
  const start = column - 1 - from;
  const underline = mark.repeat(Math.max(1, displayWidth(text.slice(start, start + span.end - span.start))));
  return [
    `${String(line).padStart(5)} | ${text}`,
    `      | ${' '.repeat(displayWidth(text.slice(0, start)))}${underline}${note && ` ${note}`}`,
  ];
}

/** A diagnostic with its source line, the place underlined, and its hint. */
export function diagnosticText(
  { severity, code, message, hint, span, related }: Diagnostic,
  file: string,
  lines: Lines,
): string {
  const { line, column } = lines.place(span.start);
  const isAboutFile = span.end === 0;
  return [
    `${printable(file)}${isAboutFile ? '' : `:${line}:${column}`}: ${severity}: ${printable(message)} [${code}]`,
    ...(isAboutFile ? [] : excerpt(span, lines, '^')),
    ...(related ? excerpt(related.span, lines, '-', related.message) : []),
    ...(hint ? [`      = ${printable(hint)}`] : []),
  ].join('\n');
}
