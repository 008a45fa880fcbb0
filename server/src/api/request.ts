import { type Diagnostic, hasErrors } from '../base/diagnostic';
import { listed, nearMiss, printable } from '../base/wording';
import type { Ending, Job, JobResult } from '../jobs/job';
import { OPTIONS } from '../model/options';
import type { FileResult } from '../pipeline/results';
import { type Choices, WrongCall } from './choices';

/** One check, run or solve, as a program and the command both ask for it. They differ in where they have it done. */

export function requireProblem(results: FileResult[], wanted: string | undefined): void {
  // The problem may be in a statement that does not parse, and then that is the thing to report.
  if (wanted === undefined || results.some(({ problemNames }) => !problemNames)) return;
  const names = results.flatMap(({ problemNames = [] }) => problemNames);
  if (names.includes(wanted.normalize())) return;
  const meant = nearMiss(wanted, names);
  const known = names.length > 0 ? `The problems are ${listed(names)}.` : 'Name one as in: maximize name: …';
  throw new WrongCall(`There is no problem named ${printable(wanted)}. ${meant ? `Did you mean ${meant}?` : known}`);
}

export function requireSetNames(results: FileResult[], set: Choices['set'] = {}): void {
  // A problem with a mistake may be the one that depends on it.
  if (results.some(({ diagnostics }) => hasErrors(diagnostics))) return;
  const used = new Set(
    results.flatMap(({ problems }) => problems.flatMap((problem) => Object.keys(problem.set ?? {}))),
  );
  const idle = Object.keys(set).find((name) => !used.has(name));
  if (idle !== undefined)
    throw new WrongCall(`No problem depends on a number named ${printable(idle)}, so it cannot be set.`);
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
  choices: Choices & Pick<Job, 'wantsDetails' | 'wantsAssignments'>,
  performer: Performer,
): Promise<FileResult> {
  const { problem, timeLimit, threads, wantsDetails, wantsAssignments } = choices;
  const ending = await performer({
    mode,
    text,
    access: { folder },
    problem: problem?.normalize(),
    overrides: Object.fromEntries(Object.entries(choices).filter(([name]) => OPTIONS.has(name) || name === 'whyPicks')),
    timeLimit,
    threads,
    wantsDetails,
    wantsAssignments,
  });
  if (ending.kind === 'failed') return onlyDiagnostics([failure('failed', ending.message)]);
  const { diagnostics, problems } = ending.result;
  if (mode !== 'check' && problems.length === 0 && !hasErrors(diagnostics))
    diagnostics.push(
      failure('no-problem', 'This file has nothing to run.', 'Add a line such as: maximize f with k = 5'),
    );
  return ending.result;
}
