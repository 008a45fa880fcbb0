import { type Diagnostic, hasErrors } from '../base/diagnostic';
import { listed, nearMiss, printable } from '../base/wording';
import type { Ending, Job, JobResult } from '../jobs/job';
import { type NumberRange, POSITIVE } from '../library/builtin';
import { OPTIONS, type Overrides, type Sweep, sweepFault } from '../model/options';
import type { FileResult } from '../pipeline/results';
import { parse } from '../syntax/parse';

/** One check, run or solve, as a program and the command both ask for it. They differ in where they have it done. */

export class WrongCall extends TypeError {}

export interface Choices extends Overrides, Pick<Job, 'timeLimit' | 'threads' | 'wantsDetails'> {
  problem?: string;
}

const inFile = (name: string): NumberRange => OPTIONS.get(name)?.range as NumberRange;

export const RANGES = {
  k: inFile('k'),
  seed: inFile('seed'),
  trials: inFile('trials'),
  alternatives: inFile('alternatives'),
  timeLimit: POSITIVE,
  threads: {
    words: 'a whole number from 1 to 256',
    allows: (value) => Number.isInteger(value) && value >= 1 && value <= 256,
  },
} satisfies Record<string, NumberRange>;

export function numberFor(name: keyof typeof RANGES, value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value) && RANGES[name].allows(value)) return value;
  throw new WrongCall(`It must be ${RANGES[name].words}.`);
}

/** Undefined unless it is written as 3..12 is. */
export function sweepIn(text: string): Sweep | undefined {
  const ends = /^\s*(\d+)\s*\.\.\s*(\d+)\s*$/.exec(text);
  if (!ends) return undefined;
  const sweep = { first: Number(ends[1]), last: Number(ends[2]) };
  const fault = sweepFault(sweep);
  if (fault) throw new WrongCall(fault);
  return sweep;
}

export function requireProblem(texts: string[], wanted: string | undefined): void {
  if (wanted === undefined) return;
  const trees = texts.map((text) => parse(text));
  const names = trees.flatMap(({ statements }) =>
    statements.flatMap((one) => (one.kind === 'problem' && one.name ? [one.name.text] : [])),
  );
  // The problem may be in a statement that does not parse, and then that is the thing to report.
  if (names.includes(wanted.normalize()) || trees.some(({ diagnostics }) => diagnostics.length > 0)) return;
  const meant = nearMiss(wanted, names);
  const known = names.length > 0 ? `The problems are ${listed(names)}.` : 'Name one as in: maximize name: …';
  throw new WrongCall(`There is no problem named ${printable(wanted)}. ${meant ? `Did you mean ${meant}?` : known}`);
}

/** Where a fault that is about a file as a whole is shown. */
export const WHOLE_FILE = { start: 0, end: 0 };

export const onlyDiagnostics = (diagnostics: Diagnostic[]): FileResult => ({
  diagnostics,
  assumptions: [],
  problems: [],
  inputs: [],
});

export const failure = (code: string, message: string, hint?: string): Diagnostic => ({
  severity: 'error',
  code,
  message,
  hint,
  span: WHOLE_FILE,
});

/** Does a job somewhere. It does not resolve if the job is cancelled before it has a result. */
export type Performer = (job: Job) => Promise<Exclude<Ending<JobResult>, { kind: 'cancelled' }>>;

export async function request(
  mode: Job['mode'],
  text: string,
  folder: string,
  { problem, k, seed, trials, algorithm, alternatives, timeLimit, threads, wantsDetails }: Choices,
  performer: Performer,
): Promise<FileResult> {
  const ending = await performer({
    mode,
    text,
    access: { folder },
    problem: problem?.normalize(),
    overrides: { k, seed, trials, algorithm, alternatives },
    timeLimit,
    threads,
    wantsDetails,
  });
  if (ending.kind === 'failed') return onlyDiagnostics([failure('failed', ending.message)]);
  const { diagnostics, problems } = ending.result;
  if (mode !== 'check' && problems.length === 0 && !hasErrors(diagnostics))
    diagnostics.push(
      failure('no-problem', 'This file has nothing to run.', 'Add a line such as: maximize f with k = 5'),
    );
  return ending.result;
}
