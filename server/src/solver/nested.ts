import { inStage } from '../base/work';
import { isRandom, type Method } from '../theory/method';
import { Certificate } from './bounds/certificate';
import { runTrials } from './greedy/trials';
import { type Context, type Instance, instanceOf, type Problem } from './problem';
import { answerOfRun, type GreedyAnswer } from './run';

/** Whether the method's picks for this k are the first of those for any larger one. */
function nests(method: Method, { objective, proven, region, transport }: Instance): boolean {
  // A single pick is promised to be the very best, and so is settled with more care.
  if (isRandom(method) || region.freePicks < 2 || region.leastSize() > 1 || transport?.data.isWhole) return false;
  if (method.name === 'farthest_first') return region.isSizeOnly;
  if (method.name !== 'greedy') return false;
  const { monotone, submodular } = proven(objective);
  return !method.meetsFirst || (monotone === true && submodular === true && region.isSizeOnly);
}

/** Answers problems that differ only in k by one run, where the picks nest. It leaves the others out. */
export function runNested(problems: Problem[], method: Method, context: Context): Map<Problem, GreedyAnswer> {
  const entries = problems
    .map((problem) => ({ problem, instance: instanceOf(problem, context) }))
    .filter(({ instance }) => nests(method, instance))
    .map((entry) => ({ ...entry, certificate: new Certificate(entry.instance) }))
    .sort((a, b) => b.instance.region.k - a.instance.region.k);
  if (entries.length < 2) return new Map();
  const { best } = runTrials(entries[0].instance, method, 0, [0, 1], (state) => {
    for (const { instance, certificate } of entries)
      if (state.selection.items.length <= instance.region.k) certificate.observe(state);
  });
  return inStage(
    'Valuing each k',
    () =>
      new Map(
        entries.map(({ problem, instance, certificate }) => {
          const picks = { ...best, selected: best.selected.slice(0, instance.region.k) };
          return [problem, answerOfRun(problem, instance, method, { best: picks, values: [] }, certificate)];
        }),
      ),
  );
}
