import { detailsOf } from '../answer/details';
import { usageOf } from '../answer/usage';
import { attempt, type Diagnostic } from '../base/diagnostic';
import { until } from '../base/work';
import { sumOf } from '../engine/matrices/matrix';
import { withAllowance } from '../engine/rounding';
import { inUsersTerms } from '../model/faults';
import type { Answer } from '../solver/answer';
import { type Clash, narrowClash } from '../solver/clash';
import { instanceOf, type Problem } from '../solver/problem';
import { HighsThread } from '../solver/proofs/highs';
import { runGreedy } from '../solver/run';
import { solve } from '../solver/solve';
import { startsFor } from '../theory/guarantee';
import { isSameMethod } from '../theory/method';
import { SOLVE_HINT } from '../theory/outside-paper';
import type { CheckedAssumptions } from './assumptions';
import { type CheckedFile, type CheckedProblem, withoutAnswer } from './check';
import { describeGuarantee, reasonAbout } from './guarantees';
import { infeasibleError, nothingFoundError } from './infeasible';
import type { Closing, FileResult, Outcome, ProblemResult, ProblemSummary } from './results';

export const DEFAULT_TIME_LIMIT = 10;

const MILLISECONDS_TO_NARROW = 900;

export interface RunOptions {
  mode: 'run' | 'solve';
  /** Seconds for each solve. */
  timeLimit?: number;
  wantsDetails?: boolean;
  /** Asks a solve to end now, with the best that it has. */
  isCancelled?(): boolean;
  onSolveChange?(closing: Closing, deadline: number): void;
}

/** What the problems of one file share. */
interface FileRun extends RunOptions {
  assumptions: CheckedAssumptions;
  diagnostics: Diagnostic[];
  highs: HighsThread;
}

interface Found extends Answer, Pick<Outcome, 'ending' | 'proof' | 'ranOver' | 'highsFailure'> {
  summary: ProblemSummary;
  trialValues?: number[];
  dummies?: number;
}

function runSolve({ stated, problem, shape, method, summary }: CheckedProblem, options: FileRun): Found {
  const { assumptions, highs } = options;
  const { objective } = instanceOf(problem);
  const { plan, factsOf, assumed } = reasonAbout(stated, assumptions, (known) =>
    startsFor(known(objective), shape, known),
  );
  // What Run greedy runs comes first, so that Solve never returns less.
  const first = plan.methods.find((other) => isSameMethod(other, method)) ?? method;
  const deadline = performance.now() + 1000 * (options.timeLimit ?? DEFAULT_TIME_LIMIT);
  const solution = solve(problem, {
    seed: stated.seed,
    proven: assumptions.proven,
    starts: [first, ...plan.methods.filter((other) => other !== first)],
    trials: stated.trials,
    highs,
    deadline,
    isCancelled: options.isCancelled,
    onProgress: (value, bound) => options.onSolveChange?.({ sense: problem.sense, value, bound }, deadline),
  });
  const guarantees = plan.guarantees.filter(({ method }) =>
    solution.completed.some((one) => isSameMethod(one, method)),
  );
  const failedPremise =
    plan.guarantees.length > 0
      ? 'Solve was stopped before its greedy starts had ended. Give it more time.'
      : summary.guarantee.failedPremise?.replace(` ${SOLVE_HINT}`, '');
  const guarantee = {
    ...describeGuarantee(problem.sense, guarantees, factsOf(problem.objective), assumed),
    failedPremise: guarantees.length > 0 ? undefined : failedPremise,
  };
  return { ...solution, summary: { ...summary, algorithm: 'solve', warm: undefined, guarantee } };
}

/** The error for a problem that a search has proven infeasible. */
function searchedClash({ stated, problem }: CheckedProblem, { assumptions: { proven }, highs }: FileRun): Diagnostic {
  const [clashes, began]: [Clash[], number] = [[], performance.now()];
  until(
    () => performance.now() - began > MILLISECONDS_TO_NARROW,
    () => narrowClash(instanceOf(problem, { proven }), highs, (clash) => clashes.push(clash)),
  );
  return infeasibleError(clashes[clashes.length - 1], stated);
}

function certifiedShare(sense: Problem['sense'], value: number, bound: number, isOptimal: boolean): number | null {
  if (!Number.isFinite(bound)) return null;
  if (sense === 'maximize') return bound > 0 ? value / bound : null;
  return isOptimal ? 1 : bound > 0 && value > 0 ? bound / value : null;
}

function runProblem(checked: CheckedProblem, options: FileRun): ProblemResult {
  const { assumptions, diagnostics } = options;
  const began = performance.now();
  const { stated, problem, method, summary } = checked;
  const { seed, trials } = stated;
  const found: Found =
    options.mode === 'solve'
      ? runSolve(checked, options)
      : { ...runGreedy(problem, { seed, trials, method, proven: assumptions.proven }), summary };
  const { status, selected, values, bound, dummies = 0, ending, proof, ranOver, highsFailure } = found;
  if (status === 'infeasible' || status === 'unknown') {
    diagnostics.push(status === 'unknown' ? nothingFoundError(stated, options.mode) : searchedClash(checked, options));
    return withoutAnswer(found.summary, status);
  }
  const value = values[selected.length];
  // An oracle's running value can differ from the plain formula's in its last digit.
  const trialValues = (found.trialValues?.length ? found.trialValues : [value]).map((one) =>
    withAllowance(one) > value ? value : one,
  );
  const { sense } = problem;
  const known = Number.isFinite(bound) ? bound : null;
  const min = trialValues.reduce((least, one) => Math.min(least, one));
  const outcome: Outcome = {
    sense,
    seed,
    selected: selected.map((item) => stated.ground.items.ids().at(item)),
    included: instanceOf(problem).region.included.length,
    gains: selected.map((_, step) => values[step + 1] - values[step]),
    values,
    value,
    dummies,
    trials: {
      count: trialValues.length,
      mean: min === value ? value : sumOf(trialValues) / trialValues.length,
      min,
      max: value,
    },
    upperBound: sense === 'maximize' ? known : null,
    lowerBound: sense === 'minimize' ? known : null,
    certified: certifiedShare(sense, value, bound, status === 'optimal'),
    optimal: status === 'optimal',
    ending,
    proof,
    ranOver,
    highsFailure,
    seconds: (performance.now() - began) / 1000,
    ...usageOf(stated.constraints(), selected),
  };
  return {
    ...found.summary,
    outcome,
    details: options.wantsDetails ? detailsOf(stated, selected, trialValues) : undefined,
  };
}

/** Runs or solves each sound problem of a checked file. */
export function run({ result, problems, assumptions }: CheckedFile, options: RunOptions): FileResult {
  const [diagnostics, highs] = [[...result.diagnostics], new HighsThread()];
  const runOne = (checked: CheckedProblem): ProblemResult | undefined =>
    attempt(diagnostics, checked.stated.statement.objective, () =>
      inUsersTerms(checked.stated.ground.items.ids(), () =>
        runProblem(checked, { ...options, assumptions, diagnostics, highs }),
      ),
    );
  try {
    const ran = result.problems.map((summary) => {
      const checked = problems.find((one) => one.summary === summary);
      return (checked && runOne(checked)) ?? summary;
    });
    return { ...result, diagnostics, problems: ran };
  } finally {
    highs.close();
  }
}
