import { Lines } from '../base/lines';
import type { JobProgress } from '../jobs/job';
import type { NamedResult } from '../report/json';
import { progressPhrase } from '../report/phrases';
import { diagnosticText } from '../report/text';

export const EXIT = { success: 0, failure: 1, wrongCall: 2, interrupted: 130 } as const;

export class WrongCall extends Error {}

const CLEAR_LINE = '\r\x1b[K';

/** Timings and progress are for a person, so they go to standard error, and only on a terminal. */
export function aside(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE + text);
}

export const showProgress = (progress: JobProgress): void =>
  aside(progressPhrase(progress).slice(0, (process.stderr.columns || 80) - 1));

export function printDiagnostics({ file, text, result }: NamedResult): void {
  const lines = new Lines(text);
  for (const diagnostic of result.diagnostics) process.stderr.write(`${diagnosticText(diagnostic, file, lines)}\n\n`);
}
