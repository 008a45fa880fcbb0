import { detailsOf } from '../answer/details';
import { questionOf } from '../answer/question';
import type { Diagnostic } from '../base/diagnostic';
import { attempt } from '../base/diagnostic';
import { count } from '../base/wording';
import type { AssignedSet } from '../engine/transport/allocation';
import { inUsersTerms } from '../model/faults';
import type { Sweep } from '../model/sweep';
import { sweptAt } from '../model/sweep';
import { anyFeasibleSet } from '../solver/conflict';
import { instanceOf } from '../solver/problem';
import { HighsThread } from '../solver/proofs/highs';
import type { Proof } from '../solver/session';
import { baselineOf, todayOf } from './baseline';
import type { CheckedFile, CheckedProblem } from './check';
import { withoutAnswer } from './check';
import { GreedyRuns } from './greedy-runs';
import { infeasibleError, nothingFoundError, singularError } from './infeasible';
import { outcomeOf } from './outcome';
import { chanceOf, withBinding } from './perspective';
import type { FileResult, ProblemResult, ProblemSummary } from './results';
import type { FileRun, RunOptions } from './run-options';
import { narrowedConflict, unlessCancelled } from './run-options';
import { solveProblem } from './solve-problem';

/** What the entries of one problem share. */
interface Shared {
  greedy: GreedyRuns;
  /** Their answers so far, each of which may serve the next as a start. */
  answers: AssignedSet[];
}

/** So many of the latest answers of a sweep are tried as starts. */
const MOST_STARTS = 5;

/** The error for a problem that a search has proven infeasible. */
function searchedConflict({ stated, problem, shape }: CheckedProblem, options: FileRun, proof?: Proof): Diagnostic {
  const instance = instanceOf(problem, { proven: options.assumptions.proven });
  // Only this method passes over the sets that have no value.
  const allowed = proof === 'enumeration' && !shape.assignsWhole && anyFeasibleSet(instance);
  return allowed ? singularError(stated, allowed) : infeasibleError(narrowedConflict(instance, options), stated);
}

function runProblem(checked: CheckedProblem, options: FileRun, { greedy, answers }: Shared): ProblemResult {
  const began = performance.now();
  const { stated } = checked;
  const today = todayOf(checked, options);
  const known = [...answers.slice(-MOST_STARTS), ...(today ? [today] : [])];
  const found = options.mode === 'solve' ? solveProblem(checked, options, known) : greedy.run(checked);
  const { status, summary } = found;
  if (status === 'unknown') return withoutAnswer(summary, status, nothingFoundError(stated, options.mode));
  if (status === 'infeasible') return withoutAnswer(summary, status, searchedConflict(checked, options, found.proof));
  answers.push({ selected: found.selected, owners: found.owners });
  const { wantsDetails = false, wantsAssignments = wantsDetails } = options;
  const baseline = today && baselineOf(checked, today, found, wantsAssignments);
  const outcome = outcomeOf(checked, found, began, wantsAssignments);
  const result = { ...summary, outcome: { ...outcome, baseline } };
  if (!wantsDetails) return result;
  const question = questionOf(stated, outcome);
  const rules = withBinding(question.rules, checked, found, options.assumptions.proven);
  const others = [found.greedy ?? [], today ?? [], found.alternatives ?? []].flat().flatMap(({ selected }) => selected);
  const details = detailsOf(stated, found, { ...question, rules }, others);
  // Nobody would place sites by chance.
  const isSiting = outcome.served && (outcome.served.unit !== undefined || details.picture?.isMap);
  return { ...result, details: { ...details, chance: isSiting ? undefined : chanceOf(checked, outcome) } };
}

/** Names the entry of a sweep in whatever is said of the work on it. */
function atEntry(options: FileRun, sweep: Sweep | undefined, done: number): FileRun {
  const entry = sweep ? `${sweptAt(sweep)} (${count(done + 1)} of ${count(sweep.values.length)})` : '';
  options.onSubject?.(entry);
  return { ...options, onSubject: (subject) => options.onSubject?.(entry ? `${entry}, ${subject}` : subject) };
}

/** Runs or solves each sound problem of a checked file. A cancelled solve or sweep keeps the answers that it has. */
export function run({ result, problems, assumptions }: CheckedFile, options: RunOptions): FileResult {
  const [diagnostics, highs] = [[...result.diagnostics], new HighsThread()];
  const results = new Map<ProblemSummary, ProblemResult | undefined>();
  try {
    for (const index of new Set(problems.map(({ stated }) => stated.index))) {
      const entries = problems.filter(({ stated }) => stated.index === index);
      const shared: Shared = { greedy: new GreedyRuns(entries, assumptions), answers: [] };
      const isByLargerK = options.mode === 'run' && entries[0].stated.sweep?.isOfK;
      for (const [done, checked] of (isByLargerK
        ? entries.toSorted((a, b) => b.summary.k - a.summary.k)
        : entries
      ).entries()) {
        const { statement, ground, sweep } = checked.stated;
        const own = atEntry({ ...options, assumptions, highs }, sweep, done);
        const work = (): ProblemResult | undefined =>
          attempt(diagnostics, statement.objective, () =>
            inUsersTerms(ground.items.ids(), () => runProblem(checked, own, shared)),
          );
        const keepsEarlier = options.mode === 'solve' ? results.size > 0 : done > 0;
        results.set(checked.summary, keepsEarlier ? unlessCancelled(options, work) : work());
      }
    }
    return { ...result, diagnostics, problems: result.problems.map((summary) => results.get(summary) ?? summary) };
  } finally {
    highs.close();
  }
}
