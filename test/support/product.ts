import { Fault, fullMessage } from '../../server/src/base/diagnostic';
import { memoized } from '../../server/src/base/lazy';
import { supervised } from '../../server/src/base/work';
import { readBytes, stampOf } from '../../server/src/data/files';
import { readSheet, sizeLimitOf } from '../../server/src/data/read';
import { failedLoad, loadedSheet, locate } from '../../server/src/data/source';
import { perform } from '../../server/src/jobs/perform';
import { analyze } from '../../server/src/model/analyze';
import { check } from '../../server/src/pipeline/check';
import { checkAndRun } from '../../server/src/pipeline/pipeline';
import { instanceOf } from '../../server/src/solver/problem';

/** What a test proves must not depend on the machine's speed. One that wants a time-out names its own limit. */
const AMPLE_TIME = { timeLimit: 200 };

/** A job as the product does it. */
export const awaitedJob = (mode, text, folder?, options = {}) =>
  perform({ mode, text, access: { folder }, ...AMPLE_TIME, ...options });

/** A folder's tables for `analyze`, read when asked for, so that a test need not await them. */
export function tablesIn(folder?) {
  const read = memoized((request) => {
    const { path, options } = JSON.parse(request);
    let file: string | undefined;
    try {
      file = locate(path, { folder });
      const sheet = readSheet(readBytes(file, path, sizeLimitOf(file), ''), path, options);
      if (sheet instanceof Promise) throw new Error(`${path} has to be awaited: use awaitedJob.`);
      return loadedSheet(sheet, stampOf(file), file);
    } catch (error) {
      if (error instanceof Fault) return failedLoad(error, file ? stampOf(file) : '', file);
      throw error;
    }
  });
  return {
    outline: (request) => read(JSON.stringify(request)).outline,
    sheet: (request) => read(JSON.stringify(request)).sheet,
  };
}

/** As `awaitedJob`, for tests that are not about loading. */
export const job = (mode, text, folder?, { threads, document, ...options } = {}) =>
  supervised({ settings: threads && { threads } }, () =>
    checkAndRun(analyze(text, tablesIn(folder), options), {
      mode,
      wantsHoverFacts: document !== undefined,
      ...AMPLE_TIME,
      ...options,
    }),
  );

export function requireNoErrors({ diagnostics }, text) {
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (error) throw new Error(`${error.message}\n${text}`);
}

/** The first problem of a text, with its outcome. */
export function solved(mode, text, folder?, options = {}) {
  const result = job(mode, text, folder, options);
  requireNoErrors(result, text);
  return result.problems[0];
}

/** The first problem of a text, ready for the engine. */
export function checked(text, folder?) {
  const { result, problems, assumptions } = check(analyze(text, tablesIn(folder)), { measures: false });
  requireNoErrors(result, text);
  const instance = instanceOf(problems[0].problem, { proven: assumptions.proven });
  return { ...problems[0], instance, assumptions, result };
}

/** Mistakes of their own, which mending another may bring to light. */
const FURTHER = ['infeasible', 'missing-file', 'missing-option', 'not-a-number'];
const errorsOf = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === 'error');

/** Each diagnostic with the text that it underlines. Every fix that a test meets must leave fewer errors, or none. */
export function complaints(text, folder?, mode = 'check') {
  const result = job(mode, text, folder);
  for (const { title, edits, code } of result.diagnostics.flatMap((one) =>
    (one.fixes ?? []).map((fix) => ({ ...one, ...fix })),
  )) {
    const left = errorsOf(job('check', applyEdits(text, edits), folder)).filter(
      (one) => one.code === code || !FURTHER.includes(one.code),
    );
    if (left.length > 0 && left.length >= errorsOf(result).length)
      throw new Error(`"${title}" leaves: ${left[0].message}\n${text}`);
  }
  return result.diagnostics.map((one) => ({
    ...one,
    at: text.slice(one.span.start, one.span.end),
    message: fullMessage(one),
  }));
}

export const applyEdits = (text, edits) =>
  [...edits]
    .sort((a, b) => b.span.start - a.span.start)
    .reduce((result, { span, text: added }) => result.slice(0, span.start) + added + result.slice(span.end), text);

export const TABLE = `ground g =
  | id | x | y | v  | zone  | topics |
  | a  | 0 | 0 | 3  | north | p; q   |
  | b  | 4 | 3 | 1  | north | q      |
  | c  | 5 | 1 | 2  | south | r; p   |
  | d  | 1 | 6 | -1 | south | s      |
let d = euclidean(g[x, y])
let s = gaussian(d, width: 3)
`;
