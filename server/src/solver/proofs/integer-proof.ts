import { unlessFault } from '../../base/diagnostic';
import type { Owners } from '../../engine/transport/allocation';
import { HIGHS_GAP } from '../bounds/certificate';
import type { Incumbent } from '../incumbent';
import type { Instance } from '../problem';
import type { ProofMethod } from '../session';
import type { HighsThread } from './highs';
import { type IntegerProgram, LinearSum } from './integer-program';
import { hasLinearConstraints, isLinearProblem, programOf, sumOf } from './linearize';
import { besideSearch, type ProofContext, type Prover } from './prover';
import { searchUntil } from './search-proof';

/** The turns that branch and bound has before HiGHS is started. */
const TREE_HEAD_START = 300;
const MOST_DEPTH_BESIDE_TREE = 40;

/** Few targets are served by an item that is not among this many of their nearest. */
const usualDepth = (n: number, picks: number): number => Math.ceil(8 + (2.5 * n) / Math.max(1, picks));

/** Branch and bound often ends before HiGHS would have started. */
export const treeHeadStart: ProofMethod = {
  accepts: ({ instance, search }) => search?.tree !== undefined && isLinearProblem(instance),
  prove: (session) => searchUntil(session, session.search?.model?.rows.length ? TREE_HEAD_START / 2 : TREE_HEAD_START),
};

export const integerProof: ProofMethod = {
  accepts({ instance, search, own }) {
    // With many picks, small gaps in separate places multiply the branches. HiGHS closes each by cuts.
    const isForTree =
      search?.tree &&
      search.model?.rows.length === 0 &&
      !instance.transport &&
      usualDepth(instance.n, own.selected?.length ?? 1) > MOST_DEPTH_BESIDE_TREE;
    return !isForTree && isLinearProblem(instance);
  },
  prove: (session) => besideSearch(session, 'highs', optimizeDeeper),
};

/** Finds a first set, or proves that there is none. The objective need not be linear. */
export const feasibilityProof: ProofMethod = {
  accepts: ({ instance, own, shared }) => !own.selected && !shared && hasLinearConstraints(instance),
  prove: (session) => besideSearch(session, 'highs', findAnySet),
};

export const findAnySet: Prover = function* ({ instance, highs, best }) {
  if (best.selected) return false;
  const decision = yield* decide(highs, programOf(instance));
  // The objective may have no value on it.
  if (decision.status === 'found') unlessFault(() => best.offer(decision.set, decision.owners));
  return decision.status === 'infeasible';
};

/** Hands the whole problem to HiGHS, in more detail each time that its optimum turns out to be none of ours. */
const optimizeDeeper: Prover = function* (context) {
  const { instance, best } = context;
  // The constraints alone are a far smaller program, and a first set tells how deep the objective's must be.
  if (yield* findAnySet(context)) return true;
  for (let depth = usualDepth(instance.n, best.selected?.length ?? 1); ; depth *= 2) {
    const program = programOf(instance, depth);
    const bound = yield* maximize(program, sumOf(program, instance.objective, instance.n), context, context.tighten);
    if (closes(bound, best)) return true;
    if (!program.isShallow) return false;
  }
};

/** Whether a bound from HiGHS proves the best set optimal or, where there is none, the problem infeasible. */
export const closes = (bound: number, { selected, value }: Incumbent): boolean =>
  selected ? bound - value <= HIGHS_GAP * Math.abs(value) : bound === Number.NEGATIVE_INFINITY;

/** Returns a bound on the sum, and tells `onBound` of each on the way. Its sets are valued and checked by our own formulas. */
export function* maximize(
  program: IntegerProgram,
  sum: LinearSum,
  { highs, best, catchUp }: ProofContext,
  onBound: (bound: number) => void = () => undefined,
): Generator<void, number> {
  if (program.isInfeasible) return Number.NEGATIVE_INFINITY;
  // The included items are the only set, and have been offered.
  if (program.columns === 0 || (program.candidates.length === 0 && best.openSets.length === 0)) return best.value;
  const { data, boundOf } = program.finish(sum);
  let known: readonly number[] | undefined;

  for (const reply of highs.solve({ program: data, wants: 'best' })) {
    if (!reply) yield;
    else if (reply.kind === 'bound') onBound(boundOf(reply.bound));
    else if (reply.kind === 'set') {
      best.offer(program.setOf(reply.columns), program.assignment?.ownersIn(reply.columns));
      known = best.selected;
    } else if (reply.kind === 'asks') {
      catchUp(reply.effort);
      highs.send(best.selected && best.selected !== known ? program.solutionAt(best.selected, best.owners) : undefined);
      known = best.selected;
    } else {
      if (reply.status === 'stopped') break;
      const bound = reply.status === 'infeasible' ? Number.NEGATIVE_INFINITY : boundOf(reply.bound);
      onBound(bound);
      return bound;
    }
  }
  return Number.POSITIVE_INFINITY;
}

export type Decision = { effort: number } & (
  | { status: 'found'; set: number[]; owners?: Owners }
  | { status: 'infeasible' | 'unknown' }
);

/** Asks for any set that meets the rows. A `guide` is what such sets tend to be high in. */
export function* decide(
  highs: HighsThread,
  program: IntegerProgram,
  guide = new LinearSum(),
): Generator<void, Decision> {
  if (program.isInfeasible) return { status: 'infeasible', effort: 0 };
  if (program.columns === 0) return { status: 'found', set: program.setOf(new Int32Array(0)), effort: 0 };
  let ones: Int32Array | undefined;
  for (const reply of highs.solve({ program: program.finish(guide).data, wants: 'first' })) {
    if (!reply) yield;
    else if (reply.kind === 'set') ones = reply.columns;
    else if (reply.kind === 'done') {
      const { status, effort } = reply;
      if (ones)
        return { status: 'found', set: program.setOf(ones), owners: program.assignment?.ownersIn(ones), effort };
      return { status: status === 'infeasible' ? status : 'unknown', effort };
    }
  }
  return { status: 'unknown', effort: 0 };
}

/** Whether HiGHS proves that no set meets the constraints, which must be linear. */
export function isRefuted(instance: Instance, highs: HighsThread): boolean {
  const deciding = decide(highs, programOf(instance));
  for (let next = deciding.next(); ; next = deciding.next()) {
    if (next.done) return next.value.status === 'infeasible';
    highs.wait();
  }
}
