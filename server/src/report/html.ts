import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { listed } from '../base/wording';
import type { ProblemResult } from '../pipeline/results';
import type { Layout } from './answer-section';
import { answerSection, failureSection } from './answer-section';
import { coloursOf } from './colours';
import { problemsSideBySide } from './comparison';
import { exportBar } from './export-bar';
import { Figures } from './figures';
import type { NamedResult } from './json';
import { html, Markup } from './markup';
import { warningFacts } from './phrases';
import { isFinished } from './plans';
import { provenanceOf } from './provenance';
import { sweepSection } from './sweep-section';
import { byStatement, warningsOfAll } from './sweeps';

const MOST_CELLS = 50_000;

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

function section(figures: Figures, named: NamedResult, entries: ProblemResult[]): Markup {
  const last = entries[entries.length - 1];
  const finished = entries.find(isFinished);
  const warnings = warningFacts({ ...last, warnings: warningsOfAll(entries) }).map(
    ([label, text]) => html`<p class="warning" role="note"><strong>${label}.</strong> ${text}</p>`,
  );
  const beside = [warnings, finished && exportBar(figures, named, entries)];
  const answered = entries.filter(isFinished);
  const layout: Layout = {
    figures,
    colours: coloursOf(answered),
    mostCells: MOST_CELLS / answered.length,
    exportBar: (part) => exportBar(figures, named, entries, part),
  };
  const body = !finished
    ? failureSection(last, beside)
    : finished.sweep
      ? sweepSection(layout, entries, beside)
      : answerSection(layout, finished, beside);
  const title = `${last.name ? `${last.name} · ` : ''}${basename(named.file)}`;
  return html`<section data-name="${title} ${last.index}"><header><h1>${title}</h1>
    ${(!finished || finished.sweep) && html`<code>${last.sense} ${last.objective}</code>`}</header>${body}</section>`;
}

/** The report as one page that needs nothing else: no network, and no script or style but its own. */
export function toHtml(named: NamedResult, setting: Setting = {}): string {
  const { others = [], unanswered = [], assetFolder = __dirname } = setting;
  const readAsset = (name: string): string => readFileSync(join(assetFolder, name), 'utf8');
  const [script, style] = ['report.js', 'report.css'].map(readAsset);
  const allowed = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;
  const policy = `default-src 'none'; script-src ${allowed(script)}; style-src ${allowed(style)}; base-uri 'none'; form-action 'none'`;
  const [figures, { problems }] = [new Figures(readAsset, setting.isInEditor), named.result];
  const sections = byStatement(problems).map((entries) => section(figures, named, entries));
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
${unanswered.length > 0 && html`<p>To compare this answer with ${listed(unanswered)}, run ${unanswered.length > 1 ? 'those' : 'that'} too and open the report again.</p>`}
${provenanceOf(named)}</main>
<script id="data" type="application/json">${new Markup(data)}</script>
<script>${new Markup(script)}</script></body></html>
`.text;
}
