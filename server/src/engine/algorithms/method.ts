import { inStage } from '../../base/work';
import type { Objective } from '../objective';
import { withAllowance } from '../rounding';
import type { Task } from '../task';
import {
  budgetedGreedy,
  distortedGreedy,
  type GreedyRun,
  greedy,
  greedyOn,
  type Picks,
  randomizedGreedy,
  stepsOf,
  streamFor,
} from './greedy';

/** A greedy algorithm, with what it needs beyond the task. */
export type Method =
  | { name: 'randomized_greedy' | 'greedy' | 'budgeted_greedy' }
  | { name: 'warm_randomized_greedy' | 'warm_greedy'; anchor: Objective }
  | { name: 'split_greedy'; factors: [Objective, Objective] }
  | { name: 'distorted_greedy'; worth: Objective; gamma: number };

export interface Trials {
  best: Picks;
  values: number[];
}

export const isRandom = ({ name }: Method): boolean => name.endsWith('randomized_greedy');

export const warmSteps = (k: number): number => Math.floor(k / 2);

/** The picks that every trial starts from. */
function startOf(task: Task, method: Method): number[] {
  const k = stepsOf(task);
  if ('anchor' in method) return greedyOn(task, method.anchor, warmSteps(k));
  if (method.name !== 'split_greedy') return [];
  const [first, second] = method.factors;
  return [...new Set([...greedyOn(task, first, warmSteps(k)), ...greedyOn(task, second, k - warmSteps(k))])];
}

function runOnce(task: Task, method: Method, random: () => number, run: GreedyRun): Picks {
  if (isRandom(method)) return randomizedGreedy(task, random, run);
  if (method.name === 'distorted_greedy') return distortedGreedy(task, method.worth, method.gamma);
  return method.name === 'budgeted_greedy' ? budgetedGreedy(task, run) : greedy(task, run);
}

/** Independent runs, of which the first best one is kept. A method that draws nothing runs once. */
export function runTrials(
  task: Task,
  method: Method,
  seed: number,
  trials: number,
  observe?: GreedyRun['observe'],
): Trials {
  const start = inStage('Warm start', () => startOf(task, method));
  const count = isRandom(method) ? trials : 1;
  const values: number[] = [];
  let best: Picks | undefined;
  inStage('Picking', () => {
    for (let trial = 0; trial < count; trial++) {
      const picks = runOnce(task, method, streamFor(seed, trial), {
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
