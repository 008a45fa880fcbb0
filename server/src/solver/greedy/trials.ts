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
import { coverGreedy } from './cover';
import { farthestFirst } from './farthest-first';
import { meetingGreedy } from './meet-first';

export interface Trials {
  best: Picks;
  /** Empty where the method draws nothing. */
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
  if (method.name === 'cover_greedy') return coverGreedy(instance);
  if (method.name === 'greedy' && method.meetsFirst) return meetingGreedy(instance, run.observe);
  if (method.name === 'farthest_first') {
    const { selected, upperBound } = farthestFirst(instance);
    const isFeasible = instance.region.contains(selected);
    // The caller values the picks, which takes as long as making them.
    return {
      ...(isFeasible ? { selected, value: Number.NaN, dummies: 0 } : meetingGreedy(instance, undefined, selected)),
      upperBound,
    };
  }
  return method.name === 'budgeted_greedy' ? budgetedGreedy(instance, run) : greedy(instance, run);
}

/** The independent runs from `first` up to `end`, of which the first best one is kept. A method that draws nothing runs once. */
export function runTrials(
  instance: Instance,
  method: Method,
  seed: number,
  [first, end]: [number, number],
  observe?: GreedyRun['observe'],
): Trials {
  const start = inStage('Warm start', () => startOf(instance, method));
  const count = isRandom(method) ? end - first : 1;
  const values: number[] = [];
  let best: Picks | undefined;
  inStage('Picking', () => {
    for (let trial = 0; trial < count; trial++) {
      const picks = runOnce(instance, method, streamFor(seed, first + trial), {
        observe,
        start,
        leastSize: instance.region.leastSize(),
        part: [trial / count, (trial + 1) / count],
      });
      if (isRandom(method)) values.push(picks.value);
      if (!best || picks.value > withAllowance(best.value)) best = picks;
    }
  });
  return { best: best as Picks, values };
}
