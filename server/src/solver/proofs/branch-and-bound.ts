import { ROUNDING, withAllowance } from '../../engine/rounding';
import { negligibleGap } from '../bounds/certificate';
import type { Incumbent } from '../incumbent';
import type { Instance } from '../problem';
import type { FacilityModel } from './facility-model';
import { FacilityRelaxation } from './facility-relaxation';
import { CLOSED, FREE, OPEN, type PriceRelaxation } from './price-relaxation';
import { TransportRelaxation } from './transport-relaxation';

/** How a node's prices are tuned: the step halves after `patience` steps with no better bound, until it is `shortest`. */
const ROOT = { patience: 30, shortest: 0.002, mostSteps: 3000 };
const CHILD = {
  patience: 6,
  shortest: 0.2,
  mostSteps: 100,
};
const STEPS_BETWEEN_FIXING = 10;
/** How much of an item's running share is its last step. */
const SHARE_RATE = 0.1;
/** With more than this in waiting nodes, the search goes depth first. */
const MOST_WAITING_BYTES = 2 ** 27;
const KEPT_SUGGESTIONS = 40;

interface Node {
  states: Uint8Array;
  /** Its parent's. */
  prices: Float64Array;
  /** No set under it costs less. */
  bound: number;
}

/** Proves the optimum of a facility model. It works in costs, and needs an incumbent. */
export class BranchAndBound {
  /** The sets that attained the latest bounds. */
  readonly suggestions: number[][] = [];
  nodes = 0;
  isSettled = false;
  /** The node with the least bound is last. */
  private readonly waiting: Node[] = [];
  private current: Node | undefined;
  private suggested = 0;
  private readonly steps: Generator<void> = this.search();
  private readonly gapOf: (value: number) => number;

  constructor(
    private readonly instance: Instance,
    private readonly model: FacilityModel,
    private readonly incumbent: Incumbent,
  ) {
    this.gapOf = negligibleGap(instance);
  }

  /** On the objective, which is the negative of the cost. */
  get upperBound(): number {
    if (!this.current && !this.isSettled) return Number.POSITIVE_INFINITY;
    const least = this.waiting.reduce((low, { bound }) => Math.min(low, bound), this.current?.bound ?? Infinity);
    const { value } = this.incumbent;
    return Math.max(-least, withAllowance(this.incumbent.ceiling), value + this.gapOf(value));
  }

  step(): void {
    if (this.steps.next().done) this.isSettled = true;
  }

  /** A node whose bound reaches this holds nothing that is better than the incumbent. */
  private get cutoff(): number {
    const { value } = this.incumbent;
    return -value - Math.max(this.gapOf(value), this.model.grain * (1 - 1e-6) - 2 * ROUNDING * Math.abs(value));
  }

  private *search(): Generator<void> {
    const { model, waiting } = this;
    const { region, n } = this.instance;
    const states = region.isCandidate().map((isCandidate) => (isCandidate ? FREE : CLOSED));
    for (const item of region.included) states[item] = OPEN;
    const { selected = [] } = this.incumbent;
    const sizes = { least: region.leastSize(), most: region.largestSize(), usual: selected.length || 1 };
    const relaxation = model.capacities
      ? new TransportRelaxation(model, sizes, model.capacities)
      : new FacilityRelaxation(model, sizes, states);
    const first = relaxation.firstPrices(selected);
    const prices = new Float64Array(first.length + model.rows.length);
    prices.set(first);
    const bytes = n + 4 * prices.length + 200;
    waiting.push({ states, prices, bound: Number.NEGATIVE_INFINITY });
    while (waiting.length > 0) {
      const node = waiting.pop() as Node;
      this.current = node;
      const children = node.bound < this.cutoff ? yield* this.explore(node, relaxation) : [];
      this.nodes++;
      let place = waiting.length;
      while (place > 0 && waiting.length * bytes < MOST_WAITING_BYTES && waiting[place - 1].bound < node.bound) place--;
      waiting.splice(place, 0, ...children);
    }
    this.current = undefined;
  }

  /** Fixes the items that cannot go the other way, and tells whether there were any. */
  private fix(states: Uint8Array, relaxation: PriceRelaxation, bound: number): boolean {
    const room = this.cutoff - bound;
    let hasFixed = false;
    for (const item of relaxation.free) {
      const { rise, state } = relaxation.penaltyOf(item);
      if (!(rise >= room)) continue;
      states[item] = state;
      hasFixed = true;
    }
    return hasFixed;
  }

  /** Raises a node's bound, and returns its children: none if it is closed. */
  private *explore(node: Node, relaxation: PriceRelaxation): Generator<void, Node[]> {
    const { states } = node;
    const { patience, shortest, mostSteps } = this.nodes === 0 ? ROOT : CHILD;
    const prices = node.prices.slice();
    const shares = new Float64Array(states.length);
    let [bestPrices, best, stalled, isChanged] = [prices.slice(), Number.NEGATIVE_INFINITY, 0, true];
    let stepLength = this.nodes === 0 ? relaxation.firstStep : 2;
    let weight = 0;
    relaxation.forgetDirection();
    for (let step = 0; ; step++) {
      if (isChanged && !relaxation.restrict(states, prices)) return [];
      if (relaxation.most === 0 || relaxation.least === relaxation.free.length) {
        this.incumbent.offer(setOf(states, relaxation.most === 0 ? [] : relaxation.free));
        return [];
      }
      if (step >= mostSteps || stepLength < shortest) break;
      const bound = relaxation.evaluate(prices);
      node.bound = Math.max(node.bound, bound);
      if (bound >= this.cutoff) return [];
      const goal = -this.incumbent.value;
      stalled = step === 0 || bound > best + 1e-3 * (goal - best) ? 0 : stalled + 1;
      if (bound > best) [best, bestPrices] = [bound, prices.slice()];
      if (stalled % patience === patience - 1) stepLength /= 2;
      weight = weight / (1 - SHARE_RATE) || 1;
      for (const item of relaxation.chosen) shares[item] += weight;
      const isFixing = step % STEPS_BETWEEN_FIXING === STEPS_BETWEEN_FIXING - 1;
      const { cost, hasGrown } = relaxation.step(prices, stepLength * (goal - bound));
      if (cost < this.cutoff || isFixing) {
        const set = setOf(states, relaxation.chosen);
        this.suggestions[this.suggested++ % KEPT_SUGGESTIONS] = set;
        if (cost < this.cutoff) this.incumbent.offer(set);
      }
      isChanged = (isFixing && this.fix(states, relaxation, bound)) || hasGrown;
      yield;
    }
    const half = weight / SHARE_RATE / 2;
    const item = relaxation.free.reduce((one, other) =>
      Math.abs(shares[other] - half) < Math.abs(shares[one] - half) ? other : one,
    );
    return [CLOSED, OPEN].map((state) => ({ states: states.with(item, state), prices: bestPrices, bound: node.bound }));
  }
}

function setOf(states: Uint8Array, further: Iterable<number>): number[] {
  const set = [...further];
  for (let item = 0; item < states.length; item++) if (states[item] === OPEN) set.push(item);
  return set;
}
