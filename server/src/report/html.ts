import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { listed } from '../base/wording';
import type { ProblemResult } from '../pipeline/results';
import { answerSection, failureSection, isFinished } from './answer-section';
import { problemsSideBySide } from './comparison';
import { type DataFormat, exportOf } from './exports';
import { Figures } from './figures';
import type { NamedResult } from './json';
import { html, Markup } from './markup';
import type { ExportFormat } from './page-data';
import { exportNoteOn, warningFacts } from './phrases';
import { sweepSection } from './sweep-section';
import { byStatement, warningsOfAll } from './sweeps';

const MOST_CELLS = 50_000;

const BUTTONS: Record<ExportFormat, string> = {
  clipboard: 'Copy the picks',
  csv: 'Save as CSV',
  json: 'Save as JSON',
  assignments: 'Save the assignments',
  html: 'Save as HTML',
};

export interface Setting {
  /** The entries of each of the file's other problems, which are only compared. */
  others?: ProblemResult[][];
  /** The titles of those that have no answer yet. */
  unanswered?: string[];
  /** There the extension copies and saves, so the page need not hold the exports. */
  isInEditor?: boolean;
  /** The file or its data has changed since the run. */
  isStale?: boolean;
  assetFolder?: string;
}

function exportBar(figures: Figures, named: NamedResult, entries: ProblemResult[], { isInEditor }: Setting): Markup {
  const formats: DataFormat[] = ['clipboard', 'csv', 'json'];
  if (entries.some(({ outcome }) => outcome?.targets)) formats.push('assignments');
  const held = (isInEditor ? [] : formats).map((format) => [format, figures.pack(exportOf(format, named, entries))]);
  const offered: ExportFormat[] = isInEditor ? [...formats, 'html'] : formats;
  return html`<div class="bar" data-exports="${figures.data.exports.push(Object.fromEntries(held)) - 1}" data-note="${exportNoteOn(entries)}">${offered.map((format) => html`<button type="button" data-export="${format}">${BUTTONS[format]}</button>`)}<span role="status"></span></div>`;
}

function section(figures: Figures, named: NamedResult, entries: ProblemResult[], setting: Setting): Markup {
  const last = entries[entries.length - 1];
  const finished = entries.find(isFinished);
  const warnings = warningFacts({ ...last, warnings: warningsOfAll(entries) }).map(
    ([label, text]) => html`<p class="warning" role="note"><strong>${label}.</strong> ${text}</p>`,
  );
  const beside = [warnings, finished && exportBar(figures, named, entries, setting)];
  const body = !finished
    ? failureSection(last, beside)
    : finished.sweep
      ? sweepSection(figures, entries, beside, MOST_CELLS)
      : answerSection(figures, finished, beside, MOST_CELLS);
  return html`<section><header><h1>${last.name ? `${last.name} · ` : ''}${basename(named.file)}</h1>
    <code>${last.sense} ${last.objective}</code></header>${body}</section>`;
}

/** The report as one page that needs nothing else: no network, and no script or style but its own. */
export function toHtml(named: NamedResult, setting: Setting = {}): string {
  const { others = [], unanswered = [], assetFolder = __dirname } = setting;
  const readAsset = (name: string): string => readFileSync(join(assetFolder, name), 'utf8');
  const [script, style] = ['report.js', 'report.css'].map(readAsset);
  const allowed = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const policy = `default-src 'none'; script-src ${allowed(script)}; style-src ${allowed(style)}; base-uri 'none'; form-action 'none'`;
  const [figures, { problems }] = [new Figures(readAsset, setting.isInEditor), named.result];
  const sections = byStatement(problems).map((entries) => section(figures, named, entries, setting));
  const comparison = problemsSideBySide([...byStatement(problems), ...others]);
  const data = JSON.stringify(figures.data).replaceAll('<', '\\u003c');
  return html`<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Markup(policy)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>WSM report: ${basename(named.file)}</title>
<style>${new Markup(style)}</style></head>
<body><p id="stale" role="alert"${!setting.isStale && ' hidden'}>The file or its data has changed since this run. Run it again for a current report.</p>
<main>${sections.length > 1 ? [comparison, sections] : [sections, comparison]}
${unanswered.length > 0 && html`<p>To compare this answer with ${listed(unanswered)}, run ${unanswered.length > 1 ? 'those' : 'that'} too and open the report again.</p>`}</main>
<script id="data" type="application/json">${new Markup(data)}</script>
<script>${new Markup(script)}</script></body></html>
`.text;
}
