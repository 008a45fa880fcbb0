import { fullMessage } from '../../server/src/base/diagnostic';
import { DiskSource } from '../../server/src/data/source';
import { perform } from '../../server/src/jobs/perform';
import { analyze } from '../../server/src/model/analyze';
import { check } from '../../server/src/pipeline/check';
import { instanceOf } from '../../server/src/solver/problem';

export const job = (mode, text, folder?, options = {}) => perform({ mode, text, access: { folder }, ...options });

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
  const { result, problems, assumptions } = check(analyze(text, new DiskSource({ folder })), { measures: false });
  requireNoErrors(result, text);
  const instance = instanceOf(problems[0].problem, { proven: assumptions.proven });
  return { ...problems[0], instance, assumptions, result };
}

/** Each diagnostic with the text that it underlines. */
export const complaints = (text, folder?, mode = 'check') =>
  job(mode, text, folder).diagnostics.map((one) => ({
    ...one,
    at: text.slice(one.span.start, one.span.end),
    message: fullMessage(one),
  }));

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
