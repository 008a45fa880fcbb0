import { SizeLimit } from '../../engine/constraints/size-limit';
import { SizeFloor } from '../../engine/constraints/total-floor';
import { type Quotient, quotientOf } from '../../engine/objective';
import { LAST_DIGITS } from '../../engine/rounding';
import type { Instance } from '../problem';
import { FeasibleRegion } from '../region';
import type { ProofMethod } from '../session';
import { closes, findAnySet, maximize } from './integer-proof';
import { hasLinearConstraints, isLinearProblem, programOf, requireRow, sumOf } from './linearize';
import { besideSearch, type Prover } from './prover';

/** Proofs for means and other quotients, by a series of linear problems. */

const withSizes = (instance: Instance, least: number, most: number): Instance => {
  const { n, region } = instance;
  return {
    ...instance,
    region: new FeasibleRegion(n, [...region.constraints, new SizeFloor(n, least), new SizeLimit(most)]),
  };
};

/** Dinkelbach's iteration: a set beats λ just if its numerator is above λ times its denominator. */
const beatBest: Prover = function* (context) {
  const { instance, best, tighten } = context;
  const { n, region } = instance;
  if (yield* findAnySet(context)) return true;
  const { constant, numerator, denominator } = quotientOf(instance.objective, n) as Quotient;
  const leastDenominator = Math.max(1, region.leastSize()) * denominator.reduce((least, one) => Math.min(least, one));
  // The empty set has been offered, and the rule above is not true of it.
  const nonEmpty = withSizes(instance, 1, n);
  for (let beaten = Number.NEGATIVE_INFINITY; best.value > beaten; ) {
    beaten = best.value;
    const rate = beaten - constant;
    const surpluses = numerator.amounts.map(
      (amount, item) =>
        amount -
        rate * denominator[item] +
        LAST_DIGITS * (numerator.magnitudes[item] + (Math.abs(beaten) + Math.abs(constant)) * denominator[item]),
    );
    const program = programOf(nonEmpty);
    if (program.candidates.length === 0) return true;
    const boundFrom = (surplus: number): number => beaten + Math.max(0, surplus) / leastDenominator;
    const surplus = yield* maximize(program, program.sumAlong({ values: surpluses }), context, (bound) =>
      tighten(boundFrom(bound)),
    );
    if (closes(boundFrom(surplus), best)) return true;
  }
  return false;
};

/** A mean is linear once the number of picks is fixed. */
const tryEachSize: Prover = function* (context) {
  const { instance, best, tighten } = context;
  const { n, region, objective } = instance;
  const likeliest = best.selected?.length ?? 0;
  const sizes = Array.from({ length: region.largestSize() }, (_, at) => at + 1).filter(
    (size) => size >= region.leastSize(),
  );
  let bound = best.value;
  for (const size of sizes.sort((a, b) => Math.abs(a - likeliest) - Math.abs(b - likeliest))) {
    const program = programOf(withSizes(instance, size, size));
    if (program.region.leastSize() > program.region.largestSize()) continue;
    const toBeat = best.value;
    // Most sizes are then infeasible, which HiGHS soon sees.
    if (best.selected) requireRow(program, { formula: objective, least: toBeat, isWhole: false }, n);
    bound = Math.max(bound, toBeat, yield* maximize(program, sumOf(program, objective, n), context));
  }
  tighten(bound);
  return closes(bound, best);
};

const isQuotient = (instance: Instance): boolean =>
  quotientOf(instance.objective, instance.n) !== undefined && hasLinearConstraints(instance);

export const quotientProof: ProofMethod = {
  accepts: ({ instance }) => !isLinearProblem(instance) && (isQuotient(instance) || isLinearProblem(instance, true)),
  prove: (session) => besideSearch(session, 'highs', isQuotient(session.instance) ? beatBest : tryEachSize),
};
