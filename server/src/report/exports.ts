import { basename } from 'node:path';
import { Fault } from '../base/diagnostic';
import type { ProblemResult } from '../pipeline/results';
import { assignmentsCsv } from './assignments';
import { pickedRows, toCsv } from './csv';
import { type NamedResult, toJson } from './json';
import type { ExportFormat, ExportPart } from './page-data';
import { asAnswer, isFinished, plansOf } from './plans';

export type DataFormat = Exclude<ExportFormat, 'html'>;

export function partOf(entries: ProblemResult[], part?: ExportPart): ProblemResult[] {
  if (!part) return entries;
  const entry = entries.filter(isFinished).find(({ sweep }) => sweep?.value === part.value);
  if (!entry || !plansOf(entry)[part.plan]) throw new Fault('export-failed', 'That plan is no longer kept.');
  return [asAnswer(entry, part.plan)];
}

/** What a button of the report copies or saves. `all` are one problem's entries: several in a sweep. */
export function exportOf(
  format: DataFormat,
  { file, text, result }: NamedResult,
  all: ProblemResult[],
  part?: ExportPart,
): string {
  const entries = partOf(all, part);
  if (format === 'clipboard') return pickedRows(entries, '\t');
  if (format === 'json') return toJson([{ file: basename(file), text, result: { ...result, problems: entries } }]);
  return format === 'csv' ? toCsv(entries) : assignmentsCsv(entries);
}
