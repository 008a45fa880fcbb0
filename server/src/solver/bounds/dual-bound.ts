import { countWork } from '../../base/work';
import { oracleFor } from '../../engine/compose';
import { excluding } from '../../engine/constraints/fixed-items';
import { SizeLimit } from '../../engine/constraints/size-limit';
import { evaluationOrder, isLinear, linearForm, type Objective, valueOn } from '../../engine/objective';
import { ROUNDING, withAllowance } from '../../engine/rounding';
import type { Relaxation } from '../../engine/set-function';
import type { Instance } from '../problem';
import { FeasibleRegion } from '../region';
import { type Certificate, mostGains } from './certificate';
import { maximizeLinear } from './linear';

/** Steps without a better bound before the steps get shorter, and how short they get before tuning ends. */
const PATIENCE = 25;
const SHORTEST_STEP = 1e-4;
const MOST_STEPS = 6000;
const KEPT_SUGGESTIONS = 300;

interface Part {
  factor: number;
  relaxation: Relaxation;
}

/** Lowers the bound on one sum. Its parts' vectors are added before the maximum is taken, which beats adding their bounds. */
export class DualBound {
  /** The sets that attained the latest bounds. Their items are the likeliest to be in the optimum. */
  readonly suggestions: number[][] = [];
  private readonly vector: Float64Array;
  private readonly total: Float64Array;
  private lowest = Number.POSITIVE_INFINITY;
  private stepLength = 1;
  private steps = 0;
  private stepsSinceBetter = 0;

  constructor(
    private readonly instance: Instance,
    private readonly certificate: Certificate,
    readonly node: Objective,
    private readonly parts: Part[],
    private readonly region: FeasibleRegion,
    /** A limit on the terms that have no vector, with the constant. */
    private readonly rest: () => number,
  ) {
    this.vector = new Float64Array(instance.n);
    this.total = new Float64Array(instance.n);
  }

  get isSettled(): boolean {
    return this.stepLength < SHORTEST_STEP || this.steps >= MOST_STEPS;
  }

  /** `reached` is the node's value on some feasible set, which no bound can pass. */
  step(reached: number): void {
    const { vector, total, parts } = this;
    let constant = this.rest();
    let magnitude = Math.abs(constant);
    total.fill(0);
    for (const { factor, relaxation } of parts) {
      const offset = factor * relaxation.majorant(vector);
      constant += offset;
      magnitude += Math.abs(offset);
      for (let item = 0; item < total.length; item++) {
        const term = factor * vector[item];
        total[item] += term + ROUNDING * Math.abs(term);
      }
      countWork(total.length);
    }
    const maximum = maximizeLinear(
      this.region,
      total,
      parts.some(({ relaxation }) => relaxation.needsFullSize),
    );
    const bound = withAllowance(constant + maximum.total, magnitude);
    this.certificate.tighten(this.node, bound);
    this.suggestions[this.steps % KEPT_SUGGESTIONS] = maximum.items;

    this.steps = Number.isFinite(bound) ? this.steps + 1 : MOST_STEPS;
    const isBetter = this.steps === 1 || bound < this.lowest - 1e-4 * (this.lowest - reached);
    this.stepsSinceBetter = isBetter ? 0 : this.stepsSinceBetter + 1;
    if (isBetter) this.lowest = bound;
    if (this.stepsSinceBetter % PATIENCE === PATIENCE - 1) this.stepLength /= 2;
    const excess = (this.stepLength * Math.max(0, bound - reached)) / parts.length;
    for (const { factor, relaxation } of parts) {
      if (factor > 0 && !this.isSettled)
        relaxation.improve(maximum, excess / factor, factor === 1 ? total : total.map((sum) => sum / factor));
    }
  }

  valueOn(set: readonly number[]): number {
    return valueOn(this.node, this.instance.n, set);
  }
}

/** A submodular function is at most its value on the empty set plus its items' first gains; a modular one is just that. */
function firstGainsRelaxation(node: Objective, n: number, isModular: boolean): Relaxation {
  const oracle = oracleFor(node, n);
  const gains = isModular ? oracle.gains : mostGains(oracle, new Float64Array(n));
  return {
    majorant(vector) {
      vector.set(gains);
      return oracle.value + oracle.valueError;
    },
    improve: () => undefined,
  };
}

/** `set`, made up with other items to the largest feasible size. */
function filledUp(region: FeasibleRegion, set: readonly number[]): number[] {
  const preference = new Float64Array(region.n);
  for (const item of set) preference[item] = 1;
  return maximizeLinear(region, preference, true).items;
}

/** Dual bounds for the objective, and for the operands of its products and maps. They start near the good set `start`. */
export function dualBoundsFor(instance: Instance, certificate: Certificate, start: readonly number[]): DualBound[] {
  const { objective, n, region, proven } = instance;
  const bySizeAlone = new FeasibleRegion(n, [new SizeLimit(region.largestSize()), excluding(region.excluded)]);
  const operands = evaluationOrder(objective).flatMap((node) =>
    node.kind === 'operation' && !isLinear(node) ? node.operands : [],
  );
  const duals: DualBound[] = [];
  for (const sum of new Set([...operands, objective])) {
    const { constant, terms } = linearForm(sum);
    // A bound for sets of one size holds for the smaller ones only if each grows to that size without loss.
    const isAlwaysFull = region.leastSize() >= region.largestSize();
    const growsToFullSize = (proven(sum).monotone || isAlwaysFull) && region.isMatroid;
    const fullSet = filledUp(growsToFullSize ? region : bySizeAlone, start);
    const parts: Part[] = [];
    const others = terms.filter(([term, factor]) => {
      const { modular = false, submodular } = proven(term);
      const own = factor > 0 && term.kind === 'atom' ? term.load(n).relax?.(fullSet) : undefined;
      if (own?.needsFullSize && !growsToFullSize) {
        duals.push(new DualBound(instance, certificate, term, [{ factor: 1, relaxation: own }], bySizeAlone, () => 0));
        return true;
      }
      const usesGains = modular || (submodular && factor > 0 && term.kind === 'atom' && terms.length > 1);
      const relaxation = own ?? (usesGains ? firstGainsRelaxation(term, n, modular) : undefined);
      if (relaxation) parts.push({ factor, relaxation });
      return !relaxation;
    });
    const rest = (): number =>
      others.reduce((total, [term, factor]) => total + certificate.boundOnMultiple(term, factor), constant);
    // Growing a set to the full size may break a constraint that the region leaves out.
    if (parts.length > 0 && (isAlwaysFull || !parts.some(({ relaxation }) => relaxation.needsFullSize))) {
      for (const limit of region.others) {
        const relaxation = limit.relax?.(start);
        if (relaxation) parts.push({ factor: 1, relaxation });
      }
    }
    if (parts.length > 0) duals.push(new DualBound(instance, certificate, sum, parts, region, rest));
  }
  return duals;
}
