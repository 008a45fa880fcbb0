import { basename } from 'node:path';
import type { ProblemResult } from '../pipeline/results';
import { assignmentsCsv } from './assignments';
import { pickedRows, toCsv } from './csv';
import { type NamedResult, toJson } from './json';
import type { ExportFormat } from './page-data';

export type DataFormat = Exclude<ExportFormat, 'html'>;

/** What a button of the report copies or saves. `entries` are one problem's: several in a sweep. */
export function exportOf(format: DataFormat, { file, text, result }: NamedResult, entries: ProblemResult[]): string {
  if (format === 'clipboard') return pickedRows(entries, '\t');
  if (format === 'json') return toJson([{ file: basename(file), text, result: { ...result, problems: entries } }]);
  return format === 'csv' ? toCsv(entries) : assignmentsCsv(entries);
}
