import { detailsOf } from '../answer/details';
import { usageOf } from '../answer/usage';
import { attempt, Fault } from '../base/diagnostic';
import { sumOf } from '../engine/matrices/matrix';
import { withAllowance } from '../engine/rounding';
import { inUsersTerms } from '../model/faults';
import type { Answer } from '../solver/answer';
import { instanceOf } from '../solver/problem';
import { runGreedy } from '../solver/run';
import { solve } from '../solver/solve';
import { startsFor } from '../theory/guarantee';
import type { CheckedAssumptions } from './assumptions';
import type { CheckedFile, CheckedProblem } from './check';
import { describeGuarantee, reasonAbout } from './guarantees';
import type { FileResult, Outcome, ProblemResult, ProblemSummary } from './results';

export const DEFAULT_TIME_LIMIT = 10;

export interface RunOptions {
  mode: 'run' | 'solve';
  /** Seconds for each solve. */
  timeLimit?: number;
  wantsDetails?: boolean;
  /** Asks a solve to end now, with the best that it has. */
  isCancelled?(): boolean;
  onSolveChange?(value: number, upperBound: number, deadline: number): void;
}

interface Found extends Answer {
  summary: ProblemSummary;
  trialValues?: number[];
  dummies?: number;
  ending?: Outcome['ending'];
}

function runSolve(
  { stated, problem, shape, summary }: CheckedProblem,
  assumptions: CheckedAssumptions,
  options: RunOptions,
): Found {
  const { formula } = stated.objective;
  const { plan, factsOf, assumed } = reasonAbout(stated, assumptions, (known) =>
    startsFor(known(formula), shape, known),
  );
  const deadline = performance.now() + 1000 * (options.timeLimit ?? DEFAULT_TIME_LIMIT);
  const solution = solve(problem, {
    seed: stated.seed,
    proven: assumptions.proven,
    starts: plan.methods,
    deadline,
    isCancelled: options.isCancelled,
    onProgress: (value, bound) => options.onSolveChange?.(value, bound, deadline),
  });
  const guarantees = plan.guarantees.filter(({ method }) => solution.completed.includes(method));
  const failedPremise =
    plan.guarantees.length > 0
      ? 'Solve was stopped before its greedy starts had ended. Give it more time.'
      : summary.guarantee.failedPremise;
  const guarantee = {
    ...describeGuarantee(guarantees, factsOf(formula), assumed),
    failedPremise: guarantees.length > 0 ? undefined : failedPremise,
  };
  return { ...solution, summary: { ...summary, algorithm: 'solve', warm: undefined, guarantee } };
}

function runProblem(checked: CheckedProblem, assumptions: CheckedAssumptions, options: RunOptions): ProblemResult {
  const began = performance.now();
  const { stated, problem, method, summary } = checked;
  const { seed, trials } = stated;
  const found: Found =
    options.mode === 'solve'
      ? runSolve(checked, assumptions, options)
      : { ...runGreedy(problem, { seed, trials, method, proven: assumptions.proven }), summary };
  const { status, selected, values, bound, dummies = 0, ending } = found;
  if (values.length === 0) throw new Fault('nothing-found', 'No set was found that meets the constraints.');
  const value = values[selected.length];
  // An oracle's running value can differ from the plain formula's in its last digit.
  const trialValues = (found.trialValues ?? [value]).map((one) => (withAllowance(one) > value ? value : one));
  const upperBound = Number.isFinite(bound) ? bound : null;
  const min = trialValues.reduce((least, one) => Math.min(least, one));
  const outcome: Outcome = {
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
    upperBound,
    certified: upperBound !== null && upperBound > 0 ? value / upperBound : null,
    optimal: status === 'optimal',
    ending,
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
  const diagnostics = [...result.diagnostics];
  const ran = result.problems.map((summary) => {
    const checked = problems.find(({ stated }) => stated.index === summary.index);
    return (
      (checked &&
        attempt(diagnostics, checked.stated.statement.objective, () =>
          inUsersTerms(checked.stated.ground.items.ids(), () => runProblem(checked, assumptions, options)),
        )) ??
      summary
    );
  });
  return { ...result, diagnostics, problems: ran };
}
