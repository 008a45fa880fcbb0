import { planFor } from '../theory/guarantee';
import type { Method } from '../theory/method';
import { type Answer, answerOf } from './answer';
import { Certificate } from './bounds/certificate';
import type { Trials } from './greedy/trials';
import { runTrials } from './greedy/trials';
import type { Instance } from './problem';
import { type Context, instanceOf, type Problem, wholeTransportOf } from './problem';
import { shapeOf } from './shape';
import { assignedWhole } from './whole';

export interface RunContext extends Context {
  /** By default, the one with the best guarantee. */
  method?: Method;
  trials?: number;
}

export interface GreedyAnswer extends Answer {
  dummies: number;
  /** Each trial's value, to within rounding. Empty where the method draws nothing. */
  trialValues: number[];
}

/** Runs a greedy algorithm, with the bound that its steps give for free. */
export function runGreedy(problem: Problem, context: RunContext = {}): GreedyAnswer {
  const instance = instanceOf(problem, context);
  const { seed = 0, trials = 1 } = context;
  const method =
    context.method ?? planFor(instance.proven(instance.objective), shapeOf(instance, true), instance.proven).method;
  const certificate = new Certificate(instance);
  const ran = runTrials(instance, method, seed, [0, trials], (state) => certificate.observe(state));
  return answerOfRun(problem, instance, method, ran, certificate);
}

export function answerOfRun(
  problem: Problem,
  instance: Instance,
  method: Method,
  { best, values }: Trials,
  certificate: Certificate,
): GreedyAnswer {
  const { selected, owners } = wholeTransportOf(instance)
    ? assignedWhole(instance, best.selected)
    : { ...best, owners: undefined };
  const answer = answerOf(problem, {
    selected,
    owners,
    upperBound(value) {
      certificate.noteRun(method, best, value);
      return certificate.upperBound;
    },
    proves: (value) => certificate.proves(value),
  });
  const trialValues = problem.sense === 'maximize' ? values : values.map((value) => 0 - value);
  return { ...answer, dummies: best.dummies, trialValues };
}
