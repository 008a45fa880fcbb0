import { detailsOf } from '../answer/details';
import { attempt } from '../base/diagnostic';
import { Selection } from '../engine/constraints';
import { sumOf } from '../engine/matrices/matrix';
import { prefixesOf } from '../engine/objective';
import { withAllowance } from '../engine/rounding';
import { inUsersTerms } from '../model/faults';
import { Certificate } from '../solver/bounds/certificate';
import { runTrials } from '../solver/greedy/trials';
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

interface Found {
  summary: ProblemSummary;
  selected: readonly number[];
  trialValues?: number[];
  dummies: number;
  upperBound: number;
  isOptimal(value: number): boolean;
  ending?: Outcome['ending'];
}

function runGreedy({ instance, method, problem, summary }: CheckedProblem): Found {
  const certificate = new Certificate(instance);
  const { best, values } = runTrials(instance, method, problem.seed, problem.trials, (position) =>
    certificate.observe(position),
  );
  return {
    ...best,
    summary,
    trialValues: values,
    upperBound: certificate.upperBound,
    isOptimal: (value) => certificate.proves(value),
  };
}

function runSolve(
  { instance, problem, shape, summary }: CheckedProblem,
  assumptions: CheckedAssumptions,
  options: RunOptions,
): Found {
  const { formula } = problem.objective;
  const { plan, factsOf, assumed } = reasonAbout(problem, assumptions, (known) =>
    startsFor(known(formula), shape, known),
  );
  const deadline = performance.now() + 1000 * (options.timeLimit ?? DEFAULT_TIME_LIMIT);
  const isCancelled = (): boolean => options.isCancelled?.() === true;
  const solution = solve(instance, plan.methods, {
    seed: problem.seed,
    shouldStop: () => isCancelled() || performance.now() > deadline,
    onChange: (value, upperBound) => options.onSolveChange?.(value, upperBound, deadline),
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
  return {
    summary: { ...summary, algorithm: 'solve', warm: undefined, guarantee },
    selected: solution.selected,
    dummies: 0,
    upperBound: solution.upperBound,
    isOptimal: () => solution.optimal,
    ending: solution.ending !== 'stopped' ? solution.ending : isCancelled() ? 'cancelled' : 'time-limit',
  };
}

function spending(
  { instance, problem }: CheckedProblem,
  selected: readonly number[],
): Pick<Outcome, 'money' | 'groups'> {
  const { conditions } = instance.constraints;
  const { budget, quota } = conditions;
  const picks = new Map<string, number>();
  for (const item of quota ? selected : []) {
    const name = problem.limits().groupNames[quota?.groups[item] as number];
    picks.set(name, (picks.get(name) ?? 0) + 1);
  }
  return {
    // 0.1 + 0.2 is a hair above 0.3 in binary, but no more was spent than the budget.
    money: budget && {
      spent: Math.min(budget.most, new Selection({ ...conditions, include: selected }).spent),
      budget: budget.most,
    },
    groups: quota && [...picks].map(([name, count]) => ({ name, picks: count })),
  };
}

function runProblem(checked: CheckedProblem, assumptions: CheckedAssumptions, options: RunOptions): ProblemResult {
  const began = performance.now();
  const { instance, problem } = checked;
  const found = options.mode === 'solve' ? runSolve(checked, assumptions, options) : runGreedy(checked);
  const { selected, dummies, ending } = found;
  const values = Array.from(prefixesOf(instance.objective, instance.n, selected).values);
  const value = values[selected.length];
  // An oracle's running value can differ from the plain formula's in its last digit.
  const trialValues = (found.trialValues ?? [value]).map((one) => (withAllowance(one) > value ? value : one));
  const optimal = found.isOptimal(value);
  const upperBound = optimal ? value : Number.isFinite(found.upperBound) ? found.upperBound : null;
  const min = trialValues.reduce((least, one) => Math.min(least, one));
  const outcome: Outcome = {
    seed: problem.seed,
    selected: selected.map((item) => problem.ground.items.ids().at(item)),
    included: instance.constraints.included.length,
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
    optimal,
    ending,
    seconds: (performance.now() - began) / 1000,
    ...spending(checked, selected),
  };
  return {
    ...found.summary,
    outcome,
    details: options.wantsDetails ? detailsOf(problem, selected, trialValues) : undefined,
  };
}

/** Runs or solves each sound problem of a checked file. */
export function run({ result, problems, assumptions }: CheckedFile, options: RunOptions): FileResult {
  const diagnostics = [...result.diagnostics];
  const ran = result.problems.map((summary) => {
    const checked = problems.find(({ problem }) => problem.index === summary.index);
    return (
      (checked &&
        attempt(diagnostics, checked.problem.statement.objective, () =>
          inUsersTerms(checked.problem.ground.items.ids(), () => runProblem(checked, assumptions, options)),
        )) ??
      summary
    );
  });
  return { ...result, diagnostics, problems: ran };
}
