import { fstatSync, writeSync } from 'node:fs';
import { memoized } from '../base/lazy';
import { Lines } from '../base/lines';
import { printable } from '../base/wording';
import type { JobProgress } from '../jobs/job';
import { CONTROLS } from '../report/controls';
import type { NamedResult } from '../report/json';
import { progressPhrase } from '../report/phrases';
import { diagnosticText } from '../report/text';

export const EXIT = { success: 0, failure: 1, wrongCall: 2, interrupted: 130 } as const;

export class WrongCall extends Error {}

const CLEAR_LINE = '\r\x1b[K';

const DESCRIPTORS = { stdout: 1, stderr: 2 };

/** Node's streams take longer to set up than a small run does, so only a terminal gets one. */
const isTerminal = memoized(
  (name: keyof typeof DESCRIPTORS) => fstatSync(DESCRIPTORS[name]).isCharacterDevice() && process[name].isTTY === true,
);

function send(name: keyof typeof DESCRIPTORS, text: string): void {
  if (isTerminal(name)) return void process[name].write(text);
  for (let rest = Buffer.from(text); rest.length > 0; ) {
    try {
      rest = rest.subarray(writeSync(DESCRIPTORS[name], rest));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // A reader that has seen enough, as in `wsm run … | head`, is no failure; a slow one is waited for.
      if (code === 'EPIPE' || code === 'EOF' || code === 'ECONNRESET') return;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** All output passes here, so that no file's name, argument or cell can steer the terminal. */
export const write = (name: keyof typeof DESCRIPTORS, text: string): void =>
  send(name, text.replace(CONTROLS, '\ufffd'));

/** Timings and progress are for a person, so they go to standard error, and only on a terminal. */
export function aside(text: string): void {
  if (!isTerminal('stderr')) return;
  send('stderr', CLEAR_LINE);
  write('stderr', text);
}

export function showProgress(progress: JobProgress): void {
  if (isTerminal('stderr')) aside(progressPhrase(progress).slice(0, (process.stderr.columns || 80) - 1));
}

export function printDiagnostics({ file, text, result }: NamedResult): void {
  const lines = new Lines(text);
  for (const diagnostic of result.diagnostics)
    write('stderr', `${diagnosticText(diagnostic, printable(file), lines)}\n\n`);
}
