import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { AnswerDetails } from '../answer/details';
import { count, formatNumber, listed, percentDown, plural, roundedUp } from '../base/wording';
import { looksNumeric } from '../data/numbers';
import type { Outcome, ProblemResult } from '../pipeline/results';
import { pickedRows, toCsv } from './csv';
import { type NamedResult, toJson } from './json';
import type { ChartData, ChartName } from './page-data';
import {
  algorithmPhrase,
  boundLabel,
  boundText,
  briefOutcome,
  constraintFacts,
  gainLabel,
  runFacts,
  sizePhrase,
  sourceOf,
  warningFacts,
} from './phrases';

const MOST_CELLS = 50_000;

type Finished = ProblemResult & { outcome: Outcome; details: AnswerDetails };

class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string | number | false | undefined | Content[];

function render(content: Content): string {
  if (Array.isArray(content)) return content.map(render).join('');
  if (content instanceof Markup) return content.text;
  return content === false || content === undefined
    ? ''
    : String(content).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** Whatever is put into this template is escaped, unless it came from the template itself. */
const html = (parts: TemplateStringsArray, ...contents: Content[]): Markup =>
  new Markup(parts.reduce((text, part, at) => text + render(contents[at - 1]) + part));

const card = (label: string, headline: string, note: string): Markup =>
  html`<div class="card"><h2>${label}</h2><p class="headline">${headline}</p><p>${note}</p></div>`;

function cards({ outcome, guarantee }: Finished): Markup {
  const { bounds, assumed, isOnAverage, failedPremise = '' } = guarantee;
  const [best] = bounds;
  const basis = assumed.length > 0 ? ` Assumed: only if ${listed(assumed)}.` : '';
  const { optimal, value, selected, sense } = outcome;
  const isMost = sense === 'maximize';
  const promise =
    best &&
    `${isMost ? 'of the best' : 'the least possible'}, ${isOnAverage ? 'on average' : 'always'} (${sourceOf(best.theorem)}).${basis}`;
  const figure = best && (isMost ? `≥ ${percentDown(best.ratio)}` : `≤ ${roundedUp(1 / best.ratio, 2)} ×`);
  const share = optimal || (outcome.certified ?? 0) > 0 ? `: ${briefOutcome(outcome)}` : '';
  const bound = boundText(outcome);
  return html`<div class="cards">
    ${card('Value', formatNumber(value), `from ${plural(selected.length, 'pick')}${share}`)}
    ${bound !== undefined && card(boundLabel(outcome), bound, `No feasible set ${isMost ? 'is worth more' : 'costs less'}.`)}
    ${best ? card('Guarantee', figure, promise) : card('Guarantee', 'None', failedPremise)}
  </div>`;
}

function charts({ details: { picture, terms, trialValues }, guarantee, outcome, n }: Finished): Markup {
  const chart = (name: ChartName, title: string, note: string): Markup =>
    html`<figure class="${name}"><figcaption><h2>${title}</h2><p>${note}</p></figcaption><div data-chart="${name}"></div></figure>`;
  const shown = (picture?.others.length ?? 0) / 2;
  const sample =
    shown < n ? `Grey dots are a sample of ${count(shown)} of the ${count(n)} items.` : 'Grey dots are all the items.';
  return html`<div class="charts">
    ${picture && chart('picture', 'The picks among all items', `${sample} Picks are numbered in order.`)}
    ${outcome.selected.length > 0 && chart('steps', 'Value, step by step', 'Where the line flattens, more picks stop paying.')}
    ${terms.length > 0 && chart('terms', "Each term's share", 'What each part of the sum adds to the value.')}
    ${trialValues.length > 1 && chart('trials', 'Spread over trials', 'How many trials reached each value.')}
    ${guarantee.schedule.length > 1 && chart('schedule', 'γ at each step', 'The submodularity ratio behind the guarantee. Higher is better, and 1 is submodular.')}
  </div>`;
}

function table({ details: { header, rows }, outcome: { gains, included, sense } }: Finished): Markup {
  const shown = rows.slice(0, Math.max(10, Math.floor(MOST_CELLS / header.length)));
  const kinds = header.map((_, column) => (shown.every((row) => looksNumeric(row[column])) ? 'number' : 'text'));
  const body = shown.map((row, step) => {
    const cells = row.map((cell, column) => html`<td class="${kinds[column]}">${cell}</td>`);
    return html`<tr><th scope="row" class="number">${step + 1}${step < included && ' (fixed)'}</th><td class="number gain">${Number.isFinite(gains[step]) && formatNumber(gains[step])}</td>${cells}</tr>`;
  });
  return html`<div class="bar"><h2>The picked rows</h2><span role="status"></span>
      <button type="button" data-export="clipboard">Copy</button>
      <button type="button" data-export="csv">Save as CSV</button>
      <button type="button" data-export="json">Save as JSON</button></div>
    <div class="rows" tabindex="0" role="region" aria-label="The picked rows"><table>
      <thead><tr><th scope="col" class="number">Step</th><th scope="col" class="number gain">${gainLabel(sense)}</th>${header.map((name, column) => html`<th scope="col" class="${kinds[column]}">${name}</th>`)}</tr></thead>
      <tbody>${body}</tbody></table></div>
    ${shown.length < rows.length && html`<p>These are the first ${count(shown.length)} rows. Copy and Save have all ${count(rows.length)}.</p>`}`;
}

function section(problem: Finished, file: string): Markup {
  const facts = [
    ['Pick', sizePhrase(problem)],
    ['Algorithm', `${algorithmPhrase(problem)}, seed ${problem.outcome.seed}`],
    ...constraintFacts(problem.outcome),
    ...runFacts(problem, problem.outcome),
  ];
  return html`<section>
    <h1>${problem.name ? `${problem.name} · ` : ''}${basename(file)}</h1>
    <p><code>${problem.sense} ${problem.objective}</code></p>
    ${warningFacts(problem).map(([label, text]) => html`<p class="warning" role="note"><strong>${label}.</strong> ${text}</p>`)}
    ${cards(problem)}
    ${charts(problem)}
    <dl>${facts.map(([label, text]) => html`<dt>${label}</dt><dd>${text}</dd>`)}</dl>
    ${table(problem)}
  </section>`;
}

export function exportsOf({ file, text, result }: NamedResult, problem: ProblemResult): ChartData['exports'] {
  const json = toJson([{ file: basename(file), text, result: { ...result, problems: [problem] } }]);
  return { clipboard: pickedRows([problem], '\t'), csv: toCsv([problem]), json };
}

function chartData(named: NamedResult, problem: Finished): ChartData {
  const { outcome, details, guarantee } = problem;
  const { terms, trialValues, picture } = details;
  const { selected: ids, values, upperBound, lowerBound } = outcome;
  return {
    ids,
    values,
    bound: upperBound ?? lowerBound,
    boundLabel: boundLabel(outcome).toLowerCase(),
    terms,
    trialValues,
    picture,
    schedule: guarantee.schedule,
    exports: exportsOf(named, problem),
  };
}

/** The report as one page that needs nothing else: no network, and no script or style but its own. */
export function toHtml(named: NamedResult, assetFolder = __dirname): string {
  const problems = named.result.problems.filter((problem): problem is Finished =>
    Boolean(problem.outcome && problem.details),
  );
  const [script, style] = ['report.js', 'report.css'].map((name) => readFileSync(join(assetFolder, name), 'utf8'));
  const allowed = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const policy = `default-src 'none'; script-src ${allowed(script)}; style-src ${allowed(style)}; base-uri 'none'; form-action 'none'`;
  const data = JSON.stringify(problems.map((problem) => chartData(named, problem))).replaceAll('<', '\\u003c');
  return html`<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Markup(policy)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>WSM report: ${basename(named.file)}</title>
<style>${new Markup(style)}</style></head>
<body><p id="stale" role="alert" hidden>The file or its data has changed since this run. Run it again for a current report.</p>
<main>${problems.map((problem) => section(problem, named.file))}</main>
<script id="data" type="application/json">${new Markup(data)}</script>
<script>${new Markup(script)}</script></body></html>
`.text;
}
