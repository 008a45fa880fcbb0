import type { AnswerDetails } from '../answer/details';
import { count, formatNumber, formatNumberUp, plural, shortened } from '../base/wording';
import { looksNumeric } from '../data/cells/numbers';
import type { Outcome, ProblemResult } from '../pipeline/results';
import { alternativesOf, besideToday } from './comparison';
import type { Figures } from './figures';
import { fullText } from './fullness';
import { distanceText, headlineOf, remarksOn, whyNoAnswer, withUnit } from './headline';
import { coloursOf, mapFigure } from './map-figure';
import { type Content, factList, html, type Markup, scrollingTable } from './markup';
import { whyLabel } from './page-data';
import {
  boundLabel,
  boundPhrase,
  constraintFacts,
  type Fact,
  gainLabel,
  runFacts,
  setupFacts,
  sizePhrase,
} from './phrases';
import { reachOf, spreadOf } from './spread';
import { todaySentences } from './today';
import { whySection } from './why-section';

/** One answer: its sentences, the picks, the constraints, and then the theorem. */

export type Finished = ProblemResult & { outcome: Outcome; details: AnswerDetails };

export const isFinished = (problem: ProblemResult): problem is Finished => Boolean(problem.outcome && problem.details);

interface TableColumn {
  heading: string;
  cells: string[];
  isNumber: boolean;
}

function picksTable(
  { outcome, details: { header, rows } }: Finished,
  colours: number[] | undefined,
  mostCells: number,
  canAsk: boolean,
): Markup {
  const { selected, names, served, targets, gains, included, sense } = outcome;
  const shown = rows.slice(0, Math.max(10, Math.floor(mostCells / (header.length + 4))));
  const original = header.map((heading, column): TableColumn => {
    const cells = shown.map((row) => row[column]);
    return { heading, cells, isNumber: cells.every((cell) => looksNumeric(cell)) };
  });
  const holding = (texts?: string[]): TableColumn[] =>
    original.filter(({ cells }) => cells.every((cell, step) => cell === texts?.[step])).slice(0, 1);
  const leading = [...new Set([...holding(selected), ...holding(names)])];
  const numbers = (heading: string, cellOf: (step: number) => string | undefined): TableColumn => ({
    heading,
    cells: shown.map((_, step) => cellOf(step) ?? ''),
    isNumber: true,
  });
  const reach = targets?.measure === 'distance' ? reachOf(targets, selected.length) : undefined;
  const distances = (heading: string, field: 'mean' | 'farthest'): TableColumn =>
    numbers(heading, (step) => reach?.[step] && distanceText(reach[step][field], served?.unit));
  const columns = [
    ...leading,
    ...(served
      ? [numbers(`Serves (${shortened(served.weightName ?? 'targets')})`, (step) => formatNumber(served.loads[step]))]
      : []),
    ...(served?.fullness ? [numbers('Used', (step) => served.fullness && fullText(served.fullness, step))] : []),
    ...(reach ? [distances('Mean distance', 'mean'), distances('Farthest', 'farthest')] : []),
    ...original.filter((column) => !leading.includes(column)),
    ...(gains.some(Number.isFinite)
      ? [
          numbers(`${gainLabel(sense)} in value`, (step) =>
            Number.isFinite(gains[step]) ? formatNumber(gains[step]) : '',
          ),
        ]
      : []),
  ];
  const kindOf = ({ isNumber }: TableColumn): string => (isNumber ? 'number' : 'text');
  const body = shown.map(
    (_, step) =>
      html`<tr><th scope="row">${colours && html`<span class="swatch colour-${colours[step]}"></span>`}${step + 1}${step < included && ' (fixed)'}</th>${canAsk && html`<td class="ask"><button type="button" data-why="${selected[step]}">${whyLabel(true)}</button></td>`}${columns.map((column) => html`<td class="${kindOf(column)}">${column.cells[step]}</td>`)}</tr>`,
  );
  const head = html`<th scope="col">Pick</th>${canAsk && html`<td class="ask"></td>`}${columns.map((column) => html`<th scope="col" class="${kindOf(column)}">${column.heading}</th>`)}`;
  return html`<h2>The picks</h2>${scrollingTable('The picks', head, body)}
    ${shown.length < rows.length && html`<p>These are the first ${count(shown.length)} rows. Copy and Save have all ${count(rows.length)}.</p>`}`;
}

function spreadFigure(figures: Figures, { outcome: { served, targets } }: Finished): Content {
  const spread = targets && spreadOf(targets);
  if (!spread || !served) return undefined;
  const { bins, median, ninthDecile, unreachable } = spread;
  const { unit, weightName, fullness } = served;
  const [half, most] = [median, ninthDecile].map((distance) => withUnit(formatNumberUp(distance, 3), unit));
  const which = unreachable === 0 ? '' : fullness ? ' that are served' : ' that can be reached';
  const rest = unreachable > 0 && !fullness ? ` No pick can be reached from ${plural(unreachable, 'target')}.` : '';
  const note = `Half of the ${shortened(weightName ?? 'targets')}${which} are within ${half} of their pick, and 90% within ${most}.${rest}`;
  return figures.chart('spread', fullness ? 'How far each is sent' : 'How far to the nearest pick', note, {
    spread: { bins, unit, weightLabel: weightName ?? 'targets' },
  });
}

function methodCharts(
  figures: Figures,
  { details: { terms, trialValues }, guarantee: { schedule }, outcome }: Finished,
): Markup {
  const { selected: ids, values, upperBound, lowerBound } = outcome;
  const bound = upperBound ?? lowerBound;
  // The first few picks need not be a feasible set, and may then lie beyond the bound.
  const isCrossed =
    bound !== null && values.slice(0, -1).some((value) => (upperBound === null ? value < bound : value > bound));
  const steps = { ids, values, bound: isCrossed ? null : bound, boundLabel: boundLabel(outcome).toLowerCase() };
  return html`<div class="charts">
    ${values.slice(0, -1).some(Number.isFinite) && outcome.standing.kind !== 'count' && figures.chart('steps', 'Value, step by step', 'The value as these picks are added in order. The first few need not be the best few.', { steps })}
    ${terms.length > 0 && figures.chart('terms', "Each term's share", 'What each part of the sum adds to the value.', { terms })}
    ${trialValues.length > 1 && figures.chart('trials', 'Spread over trials', 'How many trials reached each value.', { trialValues })}
    ${schedule.length > 1 && figures.chart('schedule', 'γ at each step', 'The submodularity ratio behind the guarantee. Higher is better, and 1 is submodular.', { schedule })}
  </div>`;
}

/** `beside` stands right under the sentences. */
export function answerSection(figures: Figures, problem: Finished, beside: Content, mostCells: number): Markup {
  const { outcome, details } = problem;
  const { picture } = details;
  const colours = picture && (picture.targets ? coloursOf(picture.picks) : picture.picks.map(() => 0));
  const method: Fact[] = [
    ['Value', formatNumber(outcome.value)],
    [boundLabel(outcome), boundPhrase(outcome)],
    ...setupFacts(problem).filter(([label]) => label !== 'Pick'),
    ...runFacts(problem, outcome),
  ];
  const [gain, ...changes] = todaySentences(outcome);
  return html`${gain && html`<p class="headline">${gain}</p><p class="lead">${changes.join(' ')}</p>`}
    <p class="${gain ? 'lead' : 'headline'}">${headlineOf(problem, outcome)}</p>
    ${remarksOn(problem, outcome).map((remark) => html`<p>${remark}</p>`)}
    ${beside}
    ${picture && colours && mapFigure(figures, outcome, picture, outcome.targets, colours)}
    ${whySection(outcome, figures.canAsk)}
    ${outcome.selected.length > 0 && picksTable(problem, picture?.targets && colours, mostCells, figures.canAsk)}
    ${besideToday(outcome)}
    ${spreadFigure(figures, problem)}
    <h2>The constraints</h2>${factList([['Pick', sizePhrase(problem)], ...constraintFacts(outcome)])}
    ${alternativesOf(outcome)}
    <h2>How it was found, and what is proven</h2>${factList(method)}
    ${methodCharts(figures, problem)}`;
}

export const failureSection = (problem: ProblemResult, beside: Content): Markup =>
  html`<p class="headline">${problem.failure === 'infeasible' && 'There is no answer.'} ${whyNoAnswer(problem)}</p>
    ${beside}<h2>The constraints</h2>${factList([['Pick', sizePhrase(problem)]])}`;
