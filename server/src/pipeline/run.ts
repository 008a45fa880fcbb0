import { detailsOf } from '../answer/details';
import { attempt, type Diagnostic, unlessFault } from '../base/diagnostic';
import { memoized } from '../base/lazy';
import { Interrupted, until, workDone } from '../base/work';
import { givenIn } from '../engine/objective';
import { withAllowance } from '../engine/rounding';
import { inUsersTerms } from '../model/faults';
import type { ProblemStatement } from '../model/problem';
import { alternativesTo } from '../solver/alternatives';
import type { Answer } from '../solver/answer';
import { anyFeasibleSet, type Conflict, narrowConflict } from '../solver/conflict';
import { instanceOf, type Problem } from '../solver/problem';
import { HighsThread } from '../solver/proofs/highs';
import { runGreedy } from '../solver/run';
import type { Proof } from '../solver/session';
import { type Solution, type SolveContext, solve } from '../solver/solve';
import { startsFor } from '../theory/guarantee';
import { isRandom, isSameMethod } from '../theory/method';
import { SOLVE_HINT } from '../theory/outside-paper';
import type { CheckedAssumptions } from './assumptions';
import { type CheckedFile, type CheckedProblem, withoutAnswer } from './check';
import { describeGuarantee, reasonAbout } from './guarantees';
import { infeasibleError, nothingFoundError, singularError } from './infeasible';
import { type Found, outcomeOf } from './outcome';
import type { Closing, FileResult, ProblemResult, ProblemSummary } from './results';

export const DEFAULT_TIME_LIMIT = 10;

const MILLISECONDS_TO_NARROW = 900;
/** About half a second. */
const MOST_WORK_FOR_PLAIN_GREEDY = 200_000_000;

export interface RunOptions {
  mode: 'run' | 'solve';
  /** Seconds for each solve. */
  timeLimit?: number;
  wantsDetails?: boolean;
  /** By default, they come with the details. */
  wantsAssignments?: boolean;
  /** Asks a solve to end now, with the best that it has. */
  isCancelled?(): boolean;
  onSolveChange?(closing: Closing, deadline: number): void;
}

/** What the problems of one file share. */
interface FileRun extends RunOptions {
  assumptions: CheckedAssumptions;
  highs: HighsThread;
}

type Ran = Found & { summary: ProblemSummary };

/** Undefined if a cancel comes before there is an answer. */
function unlessCancelled<T>({ isCancelled }: RunOptions, work: () => T): T | undefined {
  try {
    return isCancelled?.() ? undefined : work();
  } catch (error) {
    if (error instanceof Interrupted) return undefined;
    throw error;
  }
}

function withAlternatives(
  solution: Solution,
  problem: Problem,
  { alternatives: wanted, differBy }: Pick<ProblemStatement, 'alternatives' | 'differBy'>,
  { proven }: Pick<CheckedAssumptions, 'proven'>,
  solveNarrowed: (narrowed: Problem) => Answer | undefined,
): Solution & Pick<Found, 'alternatives'> {
  if (wanted === 0 || solution.values.length === 0) return solution;
  const worth = ({ values }: Answer): number => (problem.sense === 'maximize' ? 1 : -1) * (values.at(-1) as number);
  const alternatives: Answer[] = [];
  for (const answer of alternativesTo(solution.selected, problem, differBy, { proven }, solveNarrowed)) {
    // An unproven answer may be beaten by its own alternative, which then takes its place.
    if (solution.status !== 'optimal' && worth(answer) > withAllowance(worth(solution))) {
      const better = { ...solution, selected: answer.selected, values: answer.values, owners: answer.owners };
      return withAlternatives(better, problem, { alternatives: wanted, differBy }, { proven }, solveNarrowed);
    }
    if (alternatives.push(answer) === wanted) break;
  }
  return { ...solution, alternatives };
}

/** RandomizedGreedy trades value for its guarantee, so plain greedy is run beside it where that is cheap. */
function runWithPlainGreedy(
  { stated: { seed, trials }, problem, method, summary }: CheckedProblem,
  { assumptions: { proven, assumed } }: FileRun,
): Ran {
  const began = workDone();
  const found = { ...runGreedy(problem, { seed, trials, method, proven, assumed }), summary };
  if (!isRandom(method) || found.status !== 'feasible') return found;
  const isCostly = givenIn(problem.objective, problem.itemCount).length > 0;
  if (isCostly || (workDone() - began) / trials > MOST_WORK_FOR_PLAIN_GREEDY) return { ...found, offersGreedy: true };
  const greedy = unlessFault(() => runGreedy(problem, { method: { name: 'greedy' }, proven }));
  const isBetter = (greedy?.values.at(-1) ?? -Infinity) > withAllowance(found.values.at(-1) as number);
  return isBetter ? { ...found, greedy } : found;
}

function runSolve(
  { stated, problem, shape, method, summary }: CheckedProblem,
  options: FileRun,
  known: (readonly number[])[],
): Ran {
  const { assumptions, highs } = options;
  const { objective } = instanceOf(problem);
  const { plan, factsOf, assumed } = reasonAbout(stated, assumptions, (known) =>
    startsFor(known(objective), shape, known),
  );
  // What Run greedy runs comes first, so that Solve never returns less.
  const first = plan.methods.find((other) => isSameMethod(other, method)) ?? method;
  const solveInTime = (one: Problem, context: SolveContext): Solution => {
    const deadline = performance.now() + 1000 * (options.timeLimit ?? DEFAULT_TIME_LIMIT);
    const onProgress = (value: number, bound: number): void =>
      options.onSolveChange?.({ sense: problem.sense, value, bound }, deadline);
    return solve(one, {
      seed: stated.seed,
      proven: assumptions.proven,
      assumed: assumptions.assumed,
      highs,
      deadline,
      isCancelled: options.isCancelled,
      onProgress,
      ...context,
    });
  };
  const starts = [first, ...plan.methods.filter((other) => other !== first)];
  const best = solveInTime(problem, { starts, trials: stated.trials, known });
  const solution = withAlternatives(best, problem, stated, assumptions, (narrowed) =>
    unlessCancelled(options, () => solveInTime(narrowed, {})),
  );
  const guarantees = plan.guarantees.filter(({ method }) =>
    solution.completed.some((one) => isSameMethod(one, method)),
  );
  const premise = summary.guarantee.failedPremise;
  const failedPremise =
    plan.guarantees.length > 0
      ? { message: 'Solve was stopped before its greedy starts had ended.', hint: 'Give it more time.' }
      : premise?.hint === SOLVE_HINT
        ? { message: premise.message }
        : premise;
  const guarantee = {
    ...describeGuarantee(problem.sense, guarantees, factsOf(problem.objective), assumed),
    failedPremise: guarantees.length > 0 ? undefined : failedPremise,
  };
  return { ...solution, summary: { ...summary, algorithm: 'solve', warm: undefined, guarantee } };
}

/** The error for a problem that a search has proven infeasible. */
function searchedConflict(
  checked: CheckedProblem,
  { assumptions: { proven }, highs }: FileRun,
  proof?: Proof,
): Diagnostic {
  const { stated, problem } = checked;
  // Only this method passes over the sets that have no value.
  const allowed =
    proof === 'enumeration' && !checked.shape.assignsWhole && anyFeasibleSet(instanceOf(problem, { proven }));
  if (allowed) return singularError(stated, allowed);
  const [clashes, began]: [Conflict[], number] = [[], performance.now()];
  until(
    () => performance.now() - began > MILLISECONDS_TO_NARROW,
    () => narrowConflict(instanceOf(problem, { proven }), highs, (clash) => clashes.push(clash)),
  );
  return infeasibleError(clashes[clashes.length - 1], stated);
}

/** The entry of a sweep that was answered last. */
interface Neighbour {
  last?: Answer & { leastSize: number };
}

/** Where k is only the most, a bound for a larger k holds too. */
function withBoundOf({ last }: Neighbour, found: Ran, { problem }: CheckedProblem): Ran {
  if (!last || found.status !== 'feasible' || last.leastSize > instanceOf(problem).region.leastSize()) return found;
  const tighter = problem.sense === 'maximize' ? Math.min : Math.max;
  const looser = problem.sense === 'maximize' ? Math.max : Math.min;
  return { ...found, bound: looser(found.values.at(-1) as number, tighter(found.bound, last.bound)) };
}

function runProblem(checked: CheckedProblem, options: FileRun, neighbour: Neighbour): ProblemResult {
  const began = performance.now();
  const { stated } = checked;
  const found =
    options.mode === 'solve'
      ? runSolve(checked, options, neighbour.last ? [neighbour.last.selected] : [])
      : withBoundOf(neighbour, runWithPlainGreedy(checked, options), checked);
  const { status, summary } = found;
  if (status === 'unknown') return withoutAnswer(summary, status, nothingFoundError(stated, options.mode));
  if (status === 'infeasible') return withoutAnswer(summary, status, searchedConflict(checked, options, found.proof));
  neighbour.last = { ...found, leastSize: instanceOf(checked.problem).region.leastSize() };
  const { wantsDetails = false, wantsAssignments = wantsDetails } = options;
  const { outcome, trialValues } = outcomeOf(checked, found, began, wantsAssignments);
  return { ...summary, outcome, details: wantsDetails ? detailsOf(stated, found, trialValues) : undefined };
}

/** Runs or solves each sound problem of a checked file. A cancelled solve keeps the answers that it has. */
export function run({ result, problems, assumptions }: CheckedFile, options: RunOptions): FileResult {
  const [diagnostics, highs] = [[...result.diagnostics], new HighsThread()];
  const neighbourIn = memoized((_index: number): Neighbour => ({}));
  const runOne = (checked: CheckedProblem): ProblemResult | undefined => {
    const { statement, ground, index } = checked.stated;
    const work = (): ProblemResult | undefined =>
      attempt(diagnostics, statement.objective, () =>
        inUsersTerms(ground.items.ids(), () =>
          runProblem(checked, { ...options, assumptions, highs }, neighbourIn(index)),
        ),
      );
    return options.mode === 'solve' && checked !== problems[0] ? unlessCancelled(options, work) : work();
  };
  try {
    // A solve starts from the answer for a smaller k, and a run takes the bound of a larger one.
    const byLargerK = (a: CheckedProblem, b: CheckedProblem): number =>
      a.summary.index - b.summary.index || b.summary.k - a.summary.k;
    const inTurn = options.mode === 'solve' ? problems : problems.toSorted(byLargerK);
    const answers = new Map(inTurn.map((checked) => [checked.summary, runOne(checked)]));
    const ran = result.problems.map((summary) => answers.get(summary) ?? summary);
    return { ...result, diagnostics, problems: ran };
  } finally {
    highs.close();
  }
}
