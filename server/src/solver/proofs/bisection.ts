import { countWork } from '../../base/work';
import { ConflictGraph } from '../../engine/constraints/conflict-graph';
import { excluding } from '../../engine/constraints/fixed-items';
import { atMost } from '../../engine/constraints/rows';
import { Separation } from '../../engine/constraints/separation';
import { NearestPicks } from '../../engine/functions/nearest-picks';
import { countUp } from '../../engine/kernels/packed';
import type { Matrix } from '../../engine/matrices/matrix';
import { soleTerm, valueOn } from '../../engine/objective';
import type { Structure } from '../../engine/set-function';
import { metricBound } from '../bounds/metric-bound';
import { streamFor } from '../greedy/algorithms';
import { FeasibleRegion } from '../region';
import { bottleneckOf } from '../search/bottleneck-search';
import type { ProofMethod } from '../session';
import { limitsOnlySize } from '../shape';
import { IntegerProgram, LinearSum } from './integer-program';
import { type Decision, decide } from './integer-proof';
import { hasLinearConstraints, programOf, requireRow } from './linearize';
import { besideSearch, type ProofContext, type Prover } from './prover';
import { SmallCover } from './small-cover';

/** The search's set is usually the best, so each question is put nearer to it than to the bound. */
const TOWARD_BEST = 0.7;
const [FIRST_STEPS_PER_TARGET, SEARCH_STEPS_PER_TARGET] = [1, 30];
/** Quick questions close in on the levels that they cannot decide, to within this share. */
const QUICK_STRETCH = 0.004;
const MOST_UNDECIDED = 16;
/** Within this share of the best, the question is whether anything beats it at all. */
const LAST_STRETCH = 0.04;

/** Levels are values of the atom, so more is better: a least distance, or the negative of a largest one. */
interface Questions {
  /** Asks for a set that reaches the level. With `infeasible`, no set is above `ceiling`. */
  ask(level: number, isQuick: boolean): Generator<void, Decision & { ceiling?: number }>;
  /** Whether a question may be put quickly: without HiGHS, and perhaps in vain. */
  hasQuickWay?: boolean;
  /** Takes note of a set that was found and falls short. Returns false if there is nothing to learn from it. */
  learn(set: readonly number[], level: number): boolean;
}

function countOf(program: IntegerProgram, sign: number): LinearSum {
  const count = new LinearSum();
  for (const column of program.candidates.keys()) count.add(column, sign);
  return count;
}

/** Each question is a set cover, of only the targets that earlier answers have missed. */
function coverQuestions({ instance, highs, best }: ProofContext, distances: Matrix): Questions {
  const targets = new Set<number>();

  /** The worst-served target of each pick, if it is beyond the radius. */
  const learn = (set: readonly number[], level: number): boolean => {
    const nearest = new NearestPicks(distances);
    for (const item of set) nearest.add(item);
    const { owners, distances: reached } = nearest;
    const worst = new Map<number, number>();
    for (const [target, distance] of reached.entries()) {
      if (distance <= -level || targets.has(target)) continue;
      if (!worst.has(owners[target]) || distance > reached[worst.get(owners[target]) as number])
        worst.set(owners[target], target);
    }
    for (const target of worst.values()) targets.add(target);
    return worst.size > 0;
  };
  learn(best.selected ?? [], 0);

  const { region, n } = instance;
  const random = streamFor(0, -3);
  let last = best.selected ?? [];
  /** Few of the items matter, and a short search answers most questions that have a set. */
  function* askOfFew(level: number, isQuick: boolean): ReturnType<Questions['ask']> {
    const cover = new SmallCover(distances, region, [...targets], -level);
    const ceiling = -cover.nextRadius;
    const completed = (set: readonly number[]): number[] => {
      last = region.filled(set, Math.max(1, region.leastSize()));
      return [...last];
    };
    const searched = (steps: number): number[] | undefined =>
      cover.search(last, region.freePicks, steps * cover.targets.length, random);
    const soon = searched(FIRST_STEPS_PER_TARGET);
    if (!soon && cover.isRefuted(region.freePicks)) return { status: 'infeasible', effort: 0, ceiling };
    const found = soon ?? searched(SEARCH_STEPS_PER_TARGET);
    if (found) return { status: 'found', set: completed(found), effort: 0 };
    if (isQuick) return { status: 'unknown', effort: 0 };
    const kept = new Set(cover.items);
    const others = countUp(n).filter((item) => !kept.has(item));
    const program = new IntegerProgram(new FeasibleRegion(n, [excluding([...others])]), 0);
    program.require(countOf(program, -1), -region.freePicks);
    for (const places of cover.itemsOf)
      program.require(
        places.reduce((sum, place) => program.addItem(sum, cover.items[place], 1), new LinearSum()),
        1,
      );
    const decision = yield* decide(highs, program, countOf(program, -1));
    return decision.status === 'found' ? { ...decision, set: completed(decision.set) } : { ...decision, ceiling };
  }

  function* ask(level: number): ReturnType<Questions['ask']> {
    const program = programOf(instance);
    let next = Number.POSITIVE_INFINITY;
    for (const target of targets) {
      const sum = new LinearSum();
      for (const [item, distance] of distances.column(target).values.entries()) {
        if (distance <= -level) program.addItem(sum, item, 1);
        else if (program.isAllowed(item)) next = Math.min(next, distance);
      }
      countWork(10 * distances.rows);
      program.require(sum, 1);
    }
    return { ...(yield* decide(highs, program, countOf(program, -1))), ceiling: -next };
  }
  return limitsOnlySize(instance) ? { ask: askOfFew, learn, hasQuickWay: true } : { ask, learn };
}

/** Each question is for k items with no two too near. */
function packingQuestions(
  { instance, highs }: ProofContext,
  { distances, included }: Structure & { kind: 'spacing' },
): Questions {
  const { region } = instance;
  function* ask(level: number): ReturnType<Questions['ask']> {
    const separation = new Separation(distances, level, included);
    const tracker = separation.track();
    for (const item of region.included) tracker.add(item);
    const [open, barred] = [true, false].map((fits) =>
      region.candidates().filter((item) => tracker.admits(item) === fits),
    );
    const graph = new ConflictGraph(separation, open);
    let ceiling = 0;
    for (const item of region.candidates())
      for (const distance of distances.row(item).values) if (distance < level && distance > ceiling) ceiling = distance;
    countWork(region.n * region.candidates().length);
    if (graph.partition().length < region.leastSize() - region.included.length)
      return { status: 'infeasible', effort: 0, ceiling };
    const program = programOf(instance);
    requireRow(program, atMost(0, barred), region.n);
    for (const clique of graph.coveringCliques()) requireRow(program, atMost(1, clique), region.n);
    return { ...(yield* decide(highs, program, countOf(program, 1))), ceiling };
  }
  return { ask, learn: () => false };
}

/** The next number above. */
function justAbove(level: number): number {
  const bits = new BigInt64Array(Float64Array.of(level + 0).buffer);
  bits[0] += level >= 0 ? 1n : -1n;
  return new Float64Array(bits.buffer)[0];
}

/** Halfway from the undecided levels to the best set's, or else to the ceiling. Undefined once both are near. */
function besideUndecided(undecided: number[], reached: number | undefined, ceiling: number): number | undefined {
  if (reached === undefined || undecided.length >= MOST_UNDECIDED) return undefined;
  const [low, high, near] = [
    Math.min(...undecided),
    Math.max(reached, ...undecided),
    QUICK_STRETCH * Math.abs(reached),
  ];
  if (Number.isFinite(ceiling) && ceiling - high > 5 * near) return (high + ceiling) / 2;
  if (low - reached > near) return (reached + low) / 2;
  return Number.isFinite(ceiling) && ceiling - high > near ? (high + ceiling) / 2 : undefined;
}

/** Where its own search does far better than the general one, which then need not run. */
export const centerBisection: ProofMethod = {
  accepts: (session) => bottleneckOf(session.instance)?.sign === -1 && limitsOnlySize(session.instance),
  prove(session) {
    session.certificate.tighten(session.instance.objective, metricBound(session.instance));
    return bisection.prove(session);
  },
};

/** For a multiple of `max_distance` or `min_distance`. */
export const bisection: ProofMethod = {
  accepts: ({ instance }) => !!bottleneckOf(instance) && hasLinearConstraints(instance),
  prove: (session) => besideSearch(session, 'bisection', bisectFrom(session.certificate.upperBound)),
};

const bisectFrom = (upperBound: number): Prover =>
  function* (context) {
    const { instance, best, catchUp, tighten } = context;
    const { node, structure, factor, constant } = soleTerm(instance.objective, instance.n) as Required<
      NonNullable<ReturnType<typeof soleTerm>>
    >;
    const questions =
      structure.kind === 'spacing'
        ? packingQuestions(context, structure)
        : coverQuestions(context, (structure as Structure & { kind: 'radius' }).distances);
    const levelOf = (set: readonly number[]): number => valueOn(node, instance.n, set);
    // It only guides the questions until one of them is refuted.
    let ceiling = (upperBound - constant) / factor;
    let [effort, isExact] = [0, false];
    const undecided: number[] = [];
    for (;;) {
      catchUp(effort);
      const reached = best.selected ? levelOf(best.selected) : undefined;
      if (reached !== undefined && isExact && ceiling <= reached) return true;
      const gap = ceiling - (reached ?? 0);
      const isLast = !Number.isFinite(gap) || gap <= LAST_STRETCH * Math.abs(reached ?? 0);
      const lowest = structure.kind === 'spacing' ? 0 : -Number.MAX_VALUE;
      const usual = reached === undefined || isLast ? lowest : ceiling - TOWARD_BEST * gap;
      const quick = !questions.hasQuickWay
        ? undefined
        : undecided.length === 0
          ? usual
          : besideUndecided(undecided, reached, ceiling);
      const level = reached === undefined ? lowest : Math.max(justAbove(reached), quick ?? usual);
      const answer = yield* questions.ask(level, quick !== undefined);
      effort += answer.effort;

      // A quick question never waits, and its results are to be shown.
      if (quick !== undefined) yield;
      if (answer.status === 'unknown' && quick === undefined) return false;
      if (answer.status === 'unknown') undecided.push(level);
      else if (answer.status === 'found') {
        const isFeasible = best.offer(answer.set) > Number.NEGATIVE_INFINITY;
        if (!(isFeasible && levelOf(answer.set) >= level) && !questions.learn(answer.set, level)) return false;
      } else if (reached === undefined) return true;
      else {
        ceiling = Math.max(reached, Math.min(isExact ? ceiling : Infinity, answer.ceiling as number));
        isExact = true;
        tighten(constant + factor * ceiling);
      }
    }
  };
