import { fstatSync, statSync, writeSync } from 'node:fs';
import { isatty, WriteStream } from 'node:tty';
import { memoized } from '../base/lazy';
import { Lines } from '../base/lines';
import { printable } from '../base/wording';
import type { JobProgress } from '../jobs/job';
import { CONTROLS } from '../report/controls';
import { diagnosticText } from '../report/diagnostic-text';
import type { NamedResult } from '../report/json';
import { progressPhrase } from '../report/phrases';

export const EXIT = { success: 0, failure: 1, wrongCall: 2, interrupted: 130 } as const;

const CLEAR_LINE = '\r\x1b[K';

const DESCRIPTORS = { stdout: 1, stderr: 2 };

type Output = keyof typeof DESCRIPTORS;

const lost = new Set<Output>();

/** Gives up an output. A reader that has seen enough, as in `wsm run … | head`, is no failure. */
export function lose(name: Output, { code, message }: NodeJS.ErrnoException): void {
  if (lost.has(name)) return;
  lost.add(name);
  if (code === 'EPIPE' || code === 'EOF' || code === 'ECONNRESET') return;
  write('stderr', `error: The output could not be written: ${code === 'ENOSPC' ? 'the disk is full' : message}.\n`);
  process.on('exit', () => {
    process.exitCode ||= EXIT.failure;
  });
}

function mayBeTerminal(descriptor: number): boolean {
  const device = fstatSync(descriptor);
  if (!device.isCharacterDevice()) return false;
  return process.platform === 'win32' || device.rdev !== statSync('/dev/null', { throwIfNoEntry: false })?.rdev;
}

/** Node's streams take longer to set up than a small run does, so only a terminal gets one. */
const terminalOn = memoized((name: Output): WriteStream | undefined => {
  const descriptor = DESCRIPTORS[name];
  if (!mayBeTerminal(descriptor) || !isatty(descriptor)) return undefined;
  return new WriteStream(descriptor).on('error', (error) => lose(name, error));
});

function send(name: Output, text: string): void {
  if (lost.has(name)) return;
  if (terminalOn(name)) return void terminalOn(name)?.write(text);
  for (let rest = Buffer.from(text); rest.length > 0; ) {
    try {
      rest = rest.subarray(writeSync(DESCRIPTORS[name], rest));
    } catch (error) {
      const failure = error as NodeJS.ErrnoException;
      if (failure.code !== 'EAGAIN') return void lose(name, failure);
      // A slow reader is waited for.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** All output passes here, so that no file's name, argument or cell can steer the terminal. */
export const write = (name: Output, text: string): void => send(name, text.replace(CONTROLS, '\ufffd'));

/** Timings and progress are for a person, so they go to standard error, and only on a terminal. */
export function aside(text: string): void {
  if (!terminalOn('stderr')) return;
  send('stderr', CLEAR_LINE);
  write('stderr', text);
}

export function showProgress(progress: JobProgress): void {
  const terminal = terminalOn('stderr');
  if (terminal) aside(progressPhrase(progress).slice(0, (terminal.columns || 80) - 1));
}

export function printDiagnostics({ file, text, result }: NamedResult): void {
  const lines = new Lines(text);
  for (const diagnostic of result.diagnostics)
    write('stderr', `${diagnosticText(diagnostic, printable(file), lines)}\n\n`);
}
