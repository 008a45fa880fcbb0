import type { ProblemResult } from '../pipeline/results';
import type { DataFormat } from './exports';
import { exportOf, partOf } from './exports';
import type { Figures } from './figures';
import type { NamedResult } from './json';
import { html, type Markup } from './markup';
import type { ExportFormat, ExportPart } from './page-data';
import { exportNoteOn } from './phrases';

const BUTTONS: Record<ExportFormat, string> = {
  clipboard: 'Copy the picks',
  csv: 'Save as CSV',
  json: 'Save as JSON',
  assignments: 'Save the assignments',
  html: 'Save as HTML',
};

const FOR_ONE_PLAN: Partial<typeof BUTTONS> = {
  clipboard: 'Copy this plan',
  csv: 'Save this plan',
  assignments: 'Save who goes where in it',
};

/** With `part`, for one plan of one entry. A page on its own holds what its buttons save. */
export function exportBar(figures: Figures, named: NamedResult, entries: ProblemResult[], part?: ExportPart): Markup {
  const formats: DataFormat[] = part ? ['clipboard', 'csv'] : ['clipboard', 'csv', 'json'];
  if (partOf(entries, part).some(({ outcome }) => outcome?.targets)) formats.push('assignments');
  const held = (figures.isInEditor ? [] : formats).map((format) => [
    format,
    figures.pack(exportOf(format, named, entries, part)),
  ]);
  const offered: ExportFormat[] = figures.isInEditor && !part ? [...formats, 'html'] : formats;
  const place = figures.data.exports.push({ part, contents: Object.fromEntries(held) }) - 1;
  const buttons = offered.map(
    (format) => html`<button type="button" data-export="${format}">${(part ? FOR_ONE_PLAN : BUTTONS)[format]}</button>`,
  );
  return html`<div class="bar" data-exports="${place}" data-note="${!part && exportNoteOn(entries)}">${buttons}<span role="status"></span></div>`;
}
