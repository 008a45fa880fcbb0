import { count } from '../base/wording';
import type { Facts, FailedPremise } from './facts';
import type { Method } from './method';
import { type Aim, type Guarantee, isSizeOnly, type Plan, type ProblemShape } from './plan';
import type { Knowledge } from './rules';
import { coverGuarantee } from './theorems';

/** The algorithms and guarantees for costs, and for the largest and least distances. */

export const SOLVE_HINT = 'Solve tells how good an answer is.';

const GREEDY: Method = { name: 'greedy', meetsFirst: true };

type Verdict = { method: Method } & ({ figure: Omit<Guarantee, 'method'> } | { failed: FailedPremise });

const FARTHEST_FIRST = {
  spread: {
    theorem: 'Ravi, Rosenkrantz and Tayi 1994',
    ratio: 1 / 2,
    derivation: 'for farthest first in a metric, ½',
  },
  center: { theorem: 'Gonzalez 1985', ratio: 1 / 2, derivation: 'for farthest first in a metric, ½' },
  supplier: {
    theorem: 'Hochbaum and Shmoys 1986',
    ratio: 1 / 3,
    derivation: 'for the item nearest to the worst-served target, in a metric, ⅓',
  },
};

function byDistance(aim: Extract<Aim, { atom: unknown }>, shape: ProblemShape, factsOf: Knowledge): Verdict {
  const covers = (what: string): FailedPremise => ({
    message: `the theorem for farthest first does not cover ${what}.`,
    hint: SOLVE_HINT,
  });
  if (!isSizeOnly(shape)) return { method: GREEDY, failed: covers('constraints other than k') };
  const method: Method = { name: 'farthest_first' };
  const failed =
    (!aim.isAsStated && covers('a negated distance, or a number added to one')) ||
    (shape.hasExcluded && covers('exclude')) ||
    (shape.included > 0 && aim.kind !== 'center' && covers('include')) ||
    factsOf(aim.atom).whyNoMetric?.();
  return failed ? { method, failed } : { method, figure: FARTHEST_FIRST[aim.kind] };
}

function byCover(aim: Aim & { kind: 'cover' }, factsOf: Knowledge): Verdict {
  const unfit = aim.functions
    .map(factsOf)
    .find(({ monotone, submodular, atEmpty }) => !(monotone && submodular && Number.isFinite(atEmpty)));
  const why = aim.failedPremise ?? (unfit && `monotone submodular limits, and ${unfit.name} is not known to be one`);
  if (why) return { method: GREEDY, failed: { message: `the theorem for covers needs ${why}.`, hint: SOLVE_HINT } };
  const m = aim.largestGain();
  const figure =
    m === 0
      ? { theorem: 'exact', ratio: 1, derivation: 'no pick is needed' }
      : {
          theorem: 'Wolsey 1982',
          ratio: coverGuarantee(m),
          derivation: `one item meets at most ${count(m)} of what is needed, so 1 / (1 + ½ + … + 1/${count(m)})`,
        };
  return { method: { name: 'cover_greedy' }, figure };
}

function verdictOf(shape: ProblemShape, factsOf: Knowledge): Verdict | undefined {
  const { aim, sense } = shape;
  if (shape.assignsWhole)
    return {
      method: GREEDY,
      failed: {
        message: 'where targets go whole to one pick, even the best assignment is hard to find.',
        hint: SOLVE_HINT,
      },
    };
  if (aim?.kind === 'cover') return byCover(aim, factsOf);
  if (aim && aim.kind !== 'median') return byDistance(aim, shape, factsOf);
  if (sense === 'maximize') return undefined;
  const message = aim
    ? 'Theorem 2.3 is about how much distance greedy saves, and says nothing of how much is left.'
    : 'no theorem here covers minimizing this under these constraints.';
  return { method: GREEDY, failed: { message, hint: SOLVE_HINT } };
}

/** Undefined where the paper's theorems, and those for budgets and quotas, decide. */
export function planOutsidePaper({ formula }: Facts, shape: ProblemShape, factsOf: Knowledge): Plan | undefined {
  const verdict = verdictOf(shape, factsOf);
  if (!verdict) return undefined;
  const { method } = verdict;
  return 'figure' in verdict
    ? { method, guarantees: [{ method, ...verdict.figure }], conditional: [] }
    : { method, guarantees: [], obstacle: { ...verdict.failed, at: formula }, conditional: [] };
}
