import { dirname, resolve } from 'node:path';
import { type Choices, WrongCall } from '../api/choices';
import { failure, onlyDiagnostics, type Performer, request, requireProblem, WHOLE_FILE } from '../api/request';
import { attempt, type Diagnostic, hasErrors } from '../base/diagnostic';
import { duration, printable } from '../base/wording';
import { isSameFile, readSource, requireWritable, writeWhole } from '../data/files';
import { toThread } from '../jobs/channels';
import { describeFailure } from '../jobs/failure';
import { Headroom, Outgrown } from '../jobs/headroom';
import type { Ending, Job, JobProgress, JobResult } from '../jobs/job';
import { JobWorker } from '../jobs/job-worker';
import { endingOf, perform } from '../jobs/perform';
import { assignmentsCsv } from '../report/assignments';
import { toCsv } from '../report/csv';
import { toHtml } from '../report/html';
import { type NamedResult, toJson } from '../report/json';
import { exportNoteOn } from '../report/phrases';
import { assumptionLine, problemTexts } from '../report/text';
import { aside, EXIT, printDiagnostics, showProgress, write } from './terminal';
import { endIfOrphaned, isWatched, repeatWatched } from './watched';

export interface Flags extends Choices {
  json?: boolean;
  assignments?: string;
  csv?: string;
  report?: string;
}

const MILLISECONDS_TO_WIND_UP = 5000;

const headroom = isWatched ? undefined : new Headroom();

function readFile(file: string): NamedResult {
  const diagnostics: Diagnostic[] = [];
  const text = attempt(diagnostics, WHOLE_FILE, () => readSource(file).text) ?? '';
  headroom?.claimText(text.length);
  return { file, text, result: onlyDiagnostics(diagnostics) };
}

function requireProblemIn(files: NamedResult[], wanted: string | undefined): void {
  if (files.some(({ result }) => hasErrors(result.diagnostics))) return;
  requireProblem(
    files.map(({ text }) => text),
    wanted,
  );
}

function onProgress(progress: JobProgress): void {
  endIfOrphaned();
  showProgress(progress);
}

/** A solve runs on a worker, so that this thread can hear Ctrl-C and ask for the best so far. */
async function solveUntilInterrupted(job: Job): Promise<Ending<JobResult>> {
  const worker = new JobWorker(toThread());
  const running = worker.start({ ...job, isCautious: !isWatched }, { onProgress });
  const interrupt = (): void => running.cancel(MILLISECONDS_TO_WIND_UP);
  // It stays on to the end, since one Ctrl-C arrives twice: from the terminal, and through the watcher.
  process.on('SIGINT', interrupt);
  const ending = await running.ending;
  worker.close();
  if (ending.kind === 'failed' && ending.isOutgrown) throw new Outgrown();
  return ending;
}

/** The command has its thread to itself, and so starts no other for a check or a run. */
const inCommand: Performer = async (job) => {
  const ending =
    job.mode === 'solve'
      ? await solveUntilInterrupted(job)
      : await endingOf(() => perform(job, { onProgress }, { headroom }));
  aside('');
  return ending.kind === 'cancelled' ? process.exit(EXIT.interrupted) : ending;
};

async function work(mode: Job['mode'], named: NamedResult, flags: Flags): Promise<NamedResult> {
  if (hasErrors(named.result.diagnostics)) return named;
  const wantsDetails = [flags.csv, flags.report, flags.assignments].some((path) => path !== undefined);
  const folder = dirname(resolve(named.file));
  return { ...named, result: await request(mode, named.text, folder, { ...flags, wantsDetails }, inCommand) };
}

function print(files: NamedResult[], asJson: boolean | undefined, textOf: (named: NamedResult) => string[]): number {
  const status = files.some(({ result }) => hasErrors(result.diagnostics)) ? EXIT.failure : EXIT.success;
  if (asJson) write('stdout', toJson(files));
  for (const named of asJson ? [] : files) {
    printDiagnostics(named);
    const blocks = textOf(named).filter(Boolean);
    if (blocks.length > 0) write('stdout', `${blocks.join('\n\n')}\n${named === files.at(-1) ? '' : '\n'}`);
  }
  return status;
}

async function check(paths: string[], flags: Flags): Promise<number> {
  const unchecked = paths.map(readFile);
  requireProblemIn(unchecked, flags.problem);
  const files: NamedResult[] = [];
  for (const named of unchecked) files.push(await work('check', named, flags));
  return print(files, flags.json, ({ file, result }) => [
    hasErrors(result.diagnostics) ? '' : `${printable(file)}: no errors`,
    result.assumptions.map(assumptionLine).join('\n'),
    ...problemTexts(result.problems),
  ]);
}

const EXPORTS = {
  csv: ({ result }: NamedResult): string => toCsv(result.problems),
  report: (named: NamedResult): string => toHtml(named),
  assignments: ({ result }: NamedResult): string => assignmentsCsv(result.problems),
};

async function run(mode: 'run' | 'solve', file: string, flags: Flags): Promise<number> {
  const began = performance.now();
  const unchecked = readFile(file);
  requireProblemIn([unchecked], flags.problem);
  const exports = Object.entries(EXPORTS).flatMap(([flag, contentOf]) => {
    const path = flags[flag as keyof typeof EXPORTS];
    return path === undefined ? [] : [{ flag, path, contentOf }];
  });
  for (const [at, { flag, path }] of exports.entries()) {
    const twin = exports.slice(0, at).find((other) => isSameFile(other.path, path));
    if (twin) throw new WrongCall(`--${twin.flag} and --${flag} name the same file.`);
  }
  for (const { path } of exports)
    attempt(unchecked.result.diagnostics, WHOLE_FILE, () => requireWritable(path, [file]));

  const named = await work(mode, unchecked, flags);
  const { diagnostics, problems, inputs } = named.result;
  if (flags.assignments !== undefined && !hasErrors(diagnostics) && !problems.some(({ outcome }) => outcome?.served)) {
    const hint = 'A function such as total_distance, facility_location or coverage has them.';
    diagnostics.push(failure('no-targets', 'There are no assignments to write, since no problem has targets.', hint));
  }
  const [note, notes] = [exportNoteOn(problems), [] as string[]];
  for (const { flag, path, contentOf } of hasErrors(diagnostics) ? [] : exports) {
    attempt(diagnostics, WHOLE_FILE, () => {
      requireWritable(
        path,
        inputs.map((input) => input.file),
      );
      writeWhole(path, contentOf(named));
      if (note && flag !== 'report') notes.push(`\nWrote ${printable(path)}. ${note}\n`);
    });
  }
  const answered = new Set(problems.flatMap(({ outcome, index }) => (outcome ? index : [])));
  const status = print([named], flags.json, () => problemTexts(problems.filter(({ index }) => answered.has(index))));
  for (const line of notes) write('stderr', line);
  if (status === EXIT.success) aside(`\nDone in ${duration((performance.now() - began) / 1000)}.\n`);
  return status;
}

/** Starts in this process, and moves to a watched one if the work is large. Nothing is printed or written before that. */
async function surviving(files: string[], flags: Flags, command: () => Promise<number>): Promise<number> {
  const fail = (message: string): number => {
    aside('');
    const result = onlyDiagnostics([failure('failed', message)]);
    return print(
      files.map((file) => ({ file, text: '', result })),
      flags.json,
      () => [],
    );
  };
  try {
    return await command();
  } catch (error) {
    if (error instanceof WrongCall) throw error;
    if (!(error instanceof Outgrown)) return fail(describeFailure(error));
  }
  const ending = await repeatWatched();
  if ('failure' in ending) return fail(ending.failure);
  write('stderr', ending.warnings);
  return ending.status;
}

export const checkFiles = (paths: string[], flags: Flags): Promise<number> =>
  surviving(paths, flags, () => check(paths, flags));

export const runFile = (mode: 'run' | 'solve', file: string, flags: Flags): Promise<number> =>
  surviving([file], flags, () => run(mode, file, flags));
