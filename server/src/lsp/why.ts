/** "Why not this one?", asked of a result that is kept. The file does not change. */

import { isDeepStrictEqual } from 'node:util';
import type { CancellationToken } from 'vscode-languageserver';
import { fullMessage } from '../base/diagnostic';
import type { Job, JobProgress } from '../jobs/job';
import type { Overrides } from '../model/options';
import type { Outcome, ProblemResult, Why } from '../pipeline/results';
import type { WhyReply } from '../report/page-data';
import { whySentences } from '../report/today';
import type { Requests } from './protocol';
import type { Runs } from './runs';

type Answered = ProblemResult & { outcome: Outcome };

const isSameSet = (one: Outcome, other: Outcome): boolean =>
  one.value === other.value && isDeepStrictEqual(new Set(one.selected), new Set(other.selected));

/** A job that starts from this entry's answer, and does not solve for it again. */
function jobFrom({ outcome, sweep }: Answered, overrides: Overrides): Pick<Job, 'answered' | 'overrides'> {
  const { selected, owners, optimal, upperBound, lowerBound, sense, ending = 'settled', proof } = outcome;
  const bound = upperBound ?? lowerBound ?? (sense === 'maximize' ? Infinity : -Infinity);
  const status = optimal ? 'optimal' : 'feasible';
  return { overrides, answered: { value: sweep?.value, selected, owners, status, bound, ending, proof } };
}

export async function askWhy(
  runs: Runs,
  { id, value, ...request }: Requests['wsm/why'][0],
  token: CancellationToken,
  onProgress: (progress: JobProgress) => void,
): Promise<WhyReply> {
  const refused = (note: string, isNewAnswer = false): WhyReply => ({ id, value, note, isNewAnswer });
  const entryIn = (problems: ProblemResult[] = []): Answered | undefined =>
    problems.find((one): one is Answered => one.outcome !== undefined && one.sweep?.value === value);
  const kept = (): Answered | undefined => {
    const run = runs.last(request);
    return run?.isStale ? undefined : entryIn(run?.named.result.problems);
  };
  const stale = 'The file or its data has changed since this run. Solve it again, and then ask.';

  const shown = kept();
  if (!shown) return refused(stale);
  // Greedy's answer is beaten too easily for a loss against it to say anything.
  if (shown.algorithm !== 'solve') {
    const { status, text } = await runs.run({ ...request, mode: 'solve' }, token, onProgress);
    if (status !== 'done') return refused(status === 'cancelled' ? 'Cancelled.' : text);
  }
  const solved = kept();
  if (!solved) return refused(stale);

  const search = async (from: Answered, overrides: Overrides): Promise<Answered | string> => {
    const ended = await runs.work({ ...request, mode: 'solve' }, token, onProgress, jobFrom(from, overrides));
    if (token.isCancellationRequested) return 'Cancelled.';
    if ('status' in ended) return ended.text;
    const { problems, diagnostics } = ended.named.result;
    const error = diagnostics.find(({ code }) => code === 'unknown-id');
    return entryIn(problems) ?? (error ? fullMessage(error) : 'Nothing was run.');
  };
  const earlier = solved.outcome.why ?? [];
  let found = await search(solved, { why: [id], alternatives: 0 });
  const isBeaten = typeof found !== 'string' && !isSameSet(found.outcome, solved.outcome);
  // What was said about the old answer is done again.
  if (typeof found !== 'string' && isBeaten)
    found = await search(found, { why: [...new Set([...earlier.map((one) => one.id), id])] });
  if (typeof found === 'string') return refused(found, solved !== shown);
  if (kept() !== solved) return refused(stale, solved !== shown);

  const fresh: Why[] = found.outcome.why ?? [];
  const why = [...earlier.filter((one) => fresh.every((other) => other.id !== one.id)), ...fresh];
  const entry = isBeaten ? found : { ...solved, outcome: { ...solved.outcome, why } };
  runs.replace(request, solved, entry);
  const notes = [
    solved !== shown && 'Solve ran first, and the report now shows its answer.',
    isBeaten && 'That search found a better plan, which is now the answer.',
  ];
  return {
    id: isBeaten ? id : (fresh[0]?.id ?? id),
    value,
    sentences: whySentences(entry.outcome),
    note: notes.filter(Boolean).join(' '),
    isNewAnswer: isBeaten || solved !== shown,
  };
}
