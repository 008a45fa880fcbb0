import { amountOf, formatNumberUp, nounFor, shortened, withUnit } from '../base/wording';
import type { ProblemResult } from '../pipeline/results';
import { alternativesOf, besideToday } from './comparison';
import { chanceSection, fitSection } from './data-sections';
import { decisionOf, questionSection } from './decision';
import type { Figures } from './figures';
import { achievementOf, whyNoAnswer } from './headline';
import { mapFigure } from './map-figure';
import { type Content, factList, html, type Markup } from './markup';
import type { ExportPart } from './page-data';
import {
  boundLabel,
  boundPhrase,
  constraintFacts,
  type Fact,
  runFacts,
  setupFacts,
  sizePhrase,
  valuePhrase,
} from './phrases';
import { picksTable } from './picks-table';
import type { Finished } from './plans';
import { plansOf } from './plans';
import { spreadOf } from './spread';
import { whySection } from './why-section';

/** One answer: its sentences, the picks, the constraints, and then the theorem. */

function spreadFigure(figures: Figures, { outcome: { served, targets } }: Finished): Content {
  const spread = targets && spreadOf(targets);
  if (!spread || !served) return undefined;
  const { bins, median, ninthDecile, unreachable } = spread;
  const { unit, weightName, noun, fullness } = served;
  const [half, most] = [median, ninthDecile].map((distance) => withUnit(formatNumberUp(distance, 3), unit));
  const which = unreachable === 0 ? '' : fullness ? ' that are served' : ' that can be reached';
  const rest = unreachable > 0 && !fullness ? ` No pick reaches ${amountOf(unreachable, noun)}.` : '';
  const whom = weightName === undefined ? noun : nounFor(weightName, `${noun}, weighted by ${shortened(weightName)},`);
  const note = `Half of the ${whom}${which} are within ${half} of their pick, and 90% within ${most}.${rest}`;
  return figures.chart('spread', fullness ? 'How far each is sent' : 'How far to the nearest pick', note, {
    spread: { bins, unit, weightLabel: weightName ?? noun },
  });
}

function methodCharts(figures: Figures, { details: { terms }, guarantee: { schedule }, outcome }: Finished): Markup {
  const { selected: ids, values, upperBound, lowerBound } = outcome;
  const bound = upperBound ?? lowerBound;
  // The first few picks need not be a feasible set, and may then lie beyond the bound.
  const isCrossed =
    bound !== null && values.slice(0, -1).some((value) => (upperBound === null ? value < bound : value > bound));
  const steps = { ids, values, bound: isCrossed ? null : bound, boundLabel: boundLabel(outcome).toLowerCase() };
  return html`<div class="charts">
    ${values.slice(0, -1).some(Number.isFinite) && outcome.standing.kind !== 'count' && figures.chart('steps', 'Value, step by step', 'The value as these picks are added in order. The first few need not be the best few.', { steps })}
    ${terms.length > 0 && figures.chart('terms', "Each term's share", 'What each part of the sum adds to the value.', { terms })}
    ${outcome.trials.count > 1 && figures.chart('trials', 'Spread over trials', 'How many trials reached each value.', { trialValues: outcome.trials.values })}
    ${schedule.some(([, gamma]) => gamma < 1) && schedule.length > 1 && figures.chart('schedule', 'γ at each step', 'The submodularity ratio behind the guarantee. Higher is better, and 1 is submodular.', { schedule })}
  </div>`;
}

/** What the answers of one problem share on its page. */
export interface Layout {
  figures: Figures;
  colours: Map<string, number>;
  /** For each table of picks. */
  mostCells: number;
  exportBar(part: ExportPart): Markup;
}

/** The map and the picks of the answer, and of each other plan once it is chosen. */
function plansSection({ figures, colours, mostCells, exportBar }: Layout, problem: Finished): Markup {
  const { outcome, details, sweep } = problem;
  const plans = plansOf(problem);
  const table = {
    canAsk: figures.isInEditor,
    mostCells: mostCells / plans.length,
    colours: details.picture?.targets && colours,
  };
  const options = plans.map(({ title }, at) => html`<option value="${at}">${title}</option>`);
  const choice =
    plans.length > 1 && html` <select data-shows="plan" aria-label="The plan that is shown">${options}</select>`;
  const blocks = plans.map(
    (plan, at) => html`<div data-plan="${at}"${at > 0 && ' hidden'}>
      ${at > 0 && !Number.isNaN(plan.set.value) && html`<p class="lead">${achievementOf(plan.set)}</p>`}
      ${details.picture && mapFigure(figures, problem, plan.set, colours)}
      ${at === 0 && whySection(outcome, figures.isInEditor)}
      ${plan.rows.length > 0 && [details.picture && html`<h3>One by one</h3>`, picksTable(problem, plan, table)]}
      ${(at > 0 || sweep) && exportBar({ value: sweep?.value, plan: at })}</div>`,
  );
  return html`<div class="plans"><h2>The picks${choice}</h2>${blocks}</div>`;
}

/** `beside` stands right under the decision. */
export function answerSection(layout: Layout, problem: Finished, beside: Content): Markup {
  const [{ figures }, { outcome }] = [layout, problem];
  const method: Fact[] = [
    ['Value', valuePhrase(outcome)],
    [boundLabel(outcome), boundPhrase(outcome)],
    ...setupFacts(problem).filter(([label]) => label !== 'Pick'),
    ...runFacts(problem, outcome),
  ];
  const usage = constraintFacts(outcome).filter(([label]) => label !== 'Constraint' && label !== 'Spent');
  return html`${decisionOf(problem)}${beside}
    ${questionSection(problem)}
    ${plansSection(layout, problem)}
    ${usage.length > 0 && factList(usage)}
    ${fitSection(problem)}
    ${besideToday(outcome)}
    ${alternativesOf(outcome)}
    ${chanceSection(problem)}
    ${spreadFigure(figures, problem)}
    <h2>How it was found, and what is proven</h2>${factList(method)}
    ${methodCharts(figures, problem)}`;
}

export const failureSection = (problem: ProblemResult, beside: Content): Markup =>
  html`<p class="headline">${problem.failure === 'infeasible' && 'There is no answer.'} ${whyNoAnswer(problem)}</p>
    ${beside}<h2>The constraints</h2>${factList([['Pick', sizePhrase(problem)]])}`;
