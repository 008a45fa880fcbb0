import { dirname, resolve } from 'node:path';
import { type Choices, WrongCall } from '../api/choices';
import {
  failure,
  onlyDiagnostics,
  type Performer,
  request,
  requireProblem,
  requireSetNames,
  WHOLE_FILE,
} from '../api/request';
import { attempt, type Diagnostic, hasErrors } from '../base/diagnostic';
import { duration, printable } from '../base/wording';
import { isSameFile, readSource, requireWritable, writeWhole } from '../data/files';
import { toProcess } from '../jobs/channels';
import { dispatch } from '../jobs/dispatch';
import { Headroom } from '../jobs/headroom';
import type { Job } from '../jobs/job';
import { isSweptOption, isWrittenRange } from '../model/sweep-options';
import { assignmentsCsv } from '../report/assignments';
import { toCsv } from '../report/csv';
import { toHtml } from '../report/html';
import { type NamedResult, toJson } from '../report/json';
import { exportNoteOn } from '../report/phrases';
import { assumptionLine, problemTexts } from '../report/text';
import { parse } from '../syntax/parse';
import type { Statement } from '../syntax/tree';
import { aside, EXIT, printDiagnostics, showProgress, write } from './terminal';

export interface Flags extends Choices {
  json?: boolean;
  assignments?: string;
  csv?: string;
  report?: string;
}

const MILLISECONDS_TO_WIND_UP = 5000;

function readFile(file: string): NamedResult {
  const diagnostics: Diagnostic[] = [];
  const text = attempt(diagnostics, WHOLE_FILE, () => readSource(file).text) ?? '';
  return { file, text, result: onlyDiagnostics(diagnostics) };
}

/** A longer text might not fit this heap once it is parsed. */
const LONGEST_TEXT_TO_PARSE = 10_000;

/** A name may stand for a range of k. */
const maySweep = (statement: Statement): boolean =>
  statement.kind === 'problem'
    ? statement.options.some(isSweptOption)
    : statement.kind === 'let' && isWrittenRange(statement.value);

const mayHaveSweep = ({ text, overrides: { k, set = {} } = {} }: Job): boolean =>
  text.length > LONGEST_TEXT_TO_PARSE ||
  [k, ...Object.values(set)].some((value) => typeof value === 'object') ||
  parse(text).statements.some(maySweep);

/** Work that might fill the heap goes to another process, which this one outlives to say what happened. */
const inCommand: Performer = async (job) => {
  const keepsWork = job.mode === 'solve' || (job.mode === 'run' && mayHaveSweep(job));
  const ending = await dispatch(
    job,
    { onProgress: showProgress },
    {
      // During a solve or a sweep this thread must hear Ctrl-C, to ask for what there is so far.
      here: keepsWork ? undefined : { headroom: new Headroom() },
      elsewhere: toProcess,
      watch(running) {
        if (keepsWork) process.on('SIGINT', () => running.cancel(MILLISECONDS_TO_WIND_UP));
        return running.ending;
      },
    },
  );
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

export async function checkFiles(paths: string[], flags: Flags): Promise<number> {
  const files: NamedResult[] = [];
  for (const path of paths) files.push(await work('check', readFile(path), flags));
  const results = files.map(({ result }) => result);
  requireProblem(results, flags.problem);
  requireSetNames(results, flags.set);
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

export async function runFile(mode: 'run' | 'solve', file: string, flags: Flags): Promise<number> {
  const began = performance.now();
  const unchecked = readFile(file);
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
  requireProblem([named.result], flags.problem);
  requireSetNames([named.result], flags.set);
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
