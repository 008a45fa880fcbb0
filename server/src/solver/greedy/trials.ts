import { inStage } from '../../base/work';
import { withAllowance } from '../../engine/rounding';
import { isRandom, type Method, warmSteps } from '../../theory/method';
import { type Instance, stepsOf } from '../problem';
import {
  budgetedGreedy,
  distortedGreedy,
  type GreedyRun,
  greedy,
  greedyOn,
  type Picks,
  randomizedGreedy,
  streamFor,
} from './algorithms';

export interface Trials {
  best: Picks;
  values: number[];
}

/** The picks that every trial starts from. */
function startOf(instance: Instance, method: Method): number[] {
  const k = stepsOf(instance.region);
  if ('anchor' in method) return greedyOn(instance, method.anchor, warmSteps(k));
  if (method.name !== 'split_greedy') return [];
  const [first, second] = method.factors;
  return [...new Set([...greedyOn(instance, first, warmSteps(k)), ...greedyOn(instance, second, k - warmSteps(k))])];
}

function runOnce(instance: Instance, method: Method, random: () => number, run: GreedyRun): Picks {
  if (isRandom(method)) return randomizedGreedy(instance, random, run);
  if (method.name === 'distorted_greedy') return distortedGreedy(instance, method.worth, method.gamma);
  return method.name === 'budgeted_greedy' ? budgetedGreedy(instance, run) : greedy(instance, run);
}

/** Independent runs, of which the first best one is kept. A method that draws nothing runs once. */
export function runTrials(
  instance: Instance,
  method: Method,
  seed: number,
  trials: number,
  observe?: GreedyRun['observe'],
): Trials {
  const start = inStage('Warm start', () => startOf(instance, method));
  const count = isRandom(method) ? trials : 1;
  const values: number[] = [];
  let best: Picks | undefined;
  inStage('Picking', () => {
    for (let trial = 0; trial < count; trial++) {
      const picks = runOnce(instance, method, streamFor(seed, trial), {
        observe,
        start,
        part: [trial / count, (trial + 1) / count],
      });
      values.push(picks.value);
      if (!best || picks.value > withAllowance(best.value)) best = picks;
    }
  });
  return { best: best as Picks, values };
}
