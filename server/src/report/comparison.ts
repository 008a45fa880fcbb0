import type { Evaluation } from '../answer/evaluate';
import { amountOf, count, listed, percentDown } from '../base/wording';
import { sweptAt } from '../model/sweep';
import type { Choice, Outcome, ProblemResult } from '../pipeline/results';
import { headlineOf, servedDistanceText, standingLabel, standingText } from './headline';
import { pickLabel } from './map-figure';
import { type Content, factList, html, type Markup, scrollingTable } from './markup';
import { guaranteeFigure, sizePhrase, warningFacts } from './phrases';
import { shownText } from './today';

/** Answers side by side: what they share is said once, and what differs in a column each. */

/** Where more picks differ, each column lists its own. */
const MOST_PICK_ROWS = 8;

interface Column {
  title: string;
  facts: Record<string, string | undefined>;
  choice?: Evaluation;
  /** Ids mean the same only within one ground set. */
  ground?: string;
}

function servedFacts({ served, standing }: Evaluation): Column['facts'] {
  if (!served) return {};
  const { meanDistance, maxDistance, share, weightName, targets, noun } = served;
  return {
    'Mean distance': meanDistance === null ? undefined : servedDistanceText(served, meanDistance),
    Farthest: maxDistance === null ? undefined : servedDistanceText(served, maxDistance),
    Served: share === null || (standing.isShifted && !standing.isCapped) ? undefined : percentDown(share),
    'Measured over': `${amountOf(targets, noun)}, ${weightName ? `weighted by ${weightName}` : 'unweighted'}`,
  };
}

function sideBySide(title: string, note: string, columns: Column[]): Markup {
  const row = (label: string, cells: Content): Markup => html`<tr><th scope="row">${label}</th>${cells}</tr>`;
  const shared = (text: string): Markup => html`<td colspan="${columns.length}" class="same">${text}</td>`;
  const facts = [...new Set(columns.flatMap(({ facts }) => Object.keys(facts)))].map((label) => {
    const cells = columns.map(({ facts }) => facts[label]);
    if (cells.some((cell) => cell !== cells[0]))
      return row(
        label,
        cells.map((cell) => html`<td>${cell}</td>`),
      );
    return cells[0] !== undefined && row(label, shared(`${cells[0]} (${columns.length === 2 ? 'both' : 'all'})`));
  });
  const picks = new Map<string, { label: string; holders: Set<Column> }>();
  for (const column of columns) {
    for (const [step, id] of column.choice?.selected.entries() ?? []) {
      const key = JSON.stringify([column.ground, id]);
      const pick = picks.get(key) ?? { label: pickLabel(column.choice as Evaluation, step), holders: new Set() };
      pick.holders.add(column);
      picks.set(key, pick);
    }
  }
  const common = [...picks.values()].filter(({ holders }) => holders.size === columns.length);
  const differing = [...picks.values()].filter(({ holders }) => holders.size < columns.length);
  const labels = (some: typeof common): string =>
    listed(
      some.map(({ label }) => label),
      'and',
      30,
    ) || 'none';
  const rows =
    differing.length > MOST_PICK_ROWS
      ? row(
          'Picks that differ',
          columns.map((column) => html`<td>${labels(differing.filter(({ holders }) => holders.has(column)))}</td>`),
        )
      : differing.map(({ label, holders }) =>
          row(
            label,
            columns.map((column) => (holders.has(column) ? html`<td class="picked">✓ picked</td>` : html`<td></td>`)),
          ),
        );
  const head = html`<td></td>${columns.map((column) => html`<th scope="col">${column.title}</th>`)}`;
  const inAll = row('Picks in common', shared(labels(common)));
  return html`<div class="comparison"><h2>${title}</h2><p>${note}</p>${scrollingTable(title, head, [facts, inAll, rows])}</div>`;
}

const figuresOf = (set: Evaluation): Column['facts'] => ({
  Picks: count(set.selected.length),
  ...servedFacts(set),
  [standingLabel(set.standing)]: Number.isNaN(set.value) ? 'no value' : standingText(set.standing),
  ...Object.fromEntries(set.shown.map((one) => [one.expression, shownText(one)])),
});

/** The answer beside today's plan, or else only its shown figures. */
export function besideToday(outcome: Outcome): Content {
  const { baseline, shown } = outcome;
  if (!baseline)
    return (
      shown.length > 0 && html`<h2>Other figures</h2>${factList(shown.map((one) => [one.expression, shownText(one)]))}`
    );
  const { feasible, broken } = baseline;
  const verdict = feasible
    ? 'all met'
    : feasible === null
      ? 'not known'
      : broken.length > 0
        ? `breaks ${listed(broken)}`
        : 'not met';
  return sideBySide("Beside today's plan", 'Both are measured in the same way.', [
    { title: 'This answer', choice: outcome, facts: { ...figuresOf(outcome), Rules: 'all met' } },
    { title: 'Today', choice: baseline, facts: { ...figuresOf(baseline), Rules: verdict } },
  ]);
}

/** The answer beside its alternatives, or beside plain greedy's where that is better. */
export function alternativesOf(outcome: Outcome): Content {
  const { alternatives, greedy } = outcome;
  if (alternatives?.length === 0) return html`<h2>Alternatives</h2><p>None was found.</p>`;
  if (!alternatives && !greedy) return undefined;
  const column = (title: string, choice: Choice, proof: string): Column => ({
    title,
    choice,
    facts: {
      ...figuresOf(choice),
      Rank: choice.optimal ? `proven to be ${proof}` : 'not proven',
    },
  });
  return sideBySide(
    greedy ? 'Plain greedy does better' : 'Alternatives',
    greedy
      ? 'To see or save its picks, choose it above the map. To make it the answer, add algorithm = "greedy".'
      : 'Each leaves out some picks of every answer before it.',
    [
      column('This answer', outcome, 'the best'),
      ...(greedy ? [column('Plain greedy', greedy, 'the best')] : []),
      ...(alternatives ?? []).map((other, at) => column(`Alternative ${at + 1}`, other, 'the next best')),
    ],
  );
}

/** A sweep takes part with its last value that has an answer. */
export function problemsSideBySide(problems: ProblemResult[][]): Content {
  const columns = problems.map((entries): Column => {
    const problem = entries.findLast(({ outcome }) => outcome) ?? entries[0];
    const { name, index, sweep, sense, objective, outcome, ground, failure } = problem;
    return {
      title: `${name ?? `Problem ${index + 1}`}${sweep ? `, at ${sweptAt(sweep)}` : ''}`,
      choice: outcome,
      ground,
      facts: {
        Answer: outcome ? headlineOf(problem, outcome) : failure ? 'None.' : 'It was not run.',
        Warnings:
          warningFacts(problem)
            .map(([, text]) => text)
            .join(' ') || undefined,
        Aim: `${sense} ${objective}`,
        Pick: sizePhrase(problem),
        Guarantee: outcome && problem.algorithm !== 'solve' ? guaranteeFigure(problem.guarantee) : undefined,
        ...(outcome && servedFacts(outcome)),
      },
    };
  });
  return (
    columns.length > 1 &&
    sideBySide("The file's problems, side by side", 'Each is measured by its own distances and weights.', columns)
  );
}
