import seedrandom from 'seedrandom';
import { countWork, workDone } from '../base/work';
import { oracleFor } from '../engine/compose';
import { givenIn, prefixesOf, valueOn } from '../engine/objective';
import { NEGLIGIBLE_ERROR, noiseIn } from '../engine/rounding';
import { NO_ITEM, type Oracle } from '../engine/set-function';
import { type Claim, type Counterexample, compare, errorAt, fails, isAboutGains } from './claims';

const ROUNDS = 24;
const LARGEST_SET = 3000;
const THOROUGH = { randomPairs: 12, localChanges: 40, longestChain: 150, partners: 10, followed: Infinity, growth: 2 };
/** For a given function, whose gains are followed on a sample of the items. */
const SPARING = { randomPairs: 4, localChanges: 6, longestChain: 4, partners: 3, followed: 8, growth: 3 };
/** Of each given function, for one claim. */
export const MOST_EVALUATIONS = 250;
/** No one step of the sparing search takes more. */
const EVALUATIONS_PER_STEP = 25;
/** Counted, never timed, so that a verdict is the same on every machine. */
const MOST_WORK = 400_000_000;

/** A seeded, bounded search for a counterexample. Oracles only suggest sets: the plain formula judges them. */
export class Refutation {
  found: Counterexample | undefined;
  private readonly random = seedrandom('wsm:assume');
  private readonly overlaps: boolean;
  private nearest = { margin: Number.POSITIVE_INFINITY, A: [] as number[], B: [] as number[] };
  private readonly errorOf: (magnitude: number, value: number) => number;
  private readonly began = workDone();
  private followed: Set<number> | undefined;
  private readonly effort: typeof THOROUGH;
  private readonly evaluationsSoFar: () => number;

  constructor(
    private readonly claim: Claim,
    private readonly n: number,
  ) {
    this.overlaps = claim.property === 'proportionally_submodular';
    // A refutation stops the whole file, and these sums may be very long.
    const roundingOf = errorAt(claim.formula, n, NEGLIGIBLE_ERROR);
    const given = givenIn(claim.formula, n);
    const atEmpty = given.length > 0 ? valueOn(claim.formula, n, []) : undefined;
    this.errorOf = (magnitude, value) => roundingOf(magnitude) + noiseIn(value, atEmpty ?? value);
    const before = given.map(({ evaluations }) => evaluations);
    this.effort = given.length > 0 ? SPARING : THOROUGH;
    this.evaluationsSoFar = () => Math.max(0, ...given.map(({ evaluations }, at) => evaluations - before[at]));
  }

  get isOutOfWork(): boolean {
    return workDone() - this.began > MOST_WORK;
  }

  private get hasEnded(): boolean {
    return (
      this.found !== undefined || this.isOutOfWork || this.evaluationsSoFar() > MOST_EVALUATIONS - EVALUATIONS_PER_STEP
    );
  }

  run(): void {
    for (let round = 0; round < ROUNDS && !this.hasEnded; round++) {
      this.nearest.margin = Number.POSITIVE_INFINITY;
      this.tryRandomPairs(round);
      this.followGains(round);
      for (let change = 0; change < this.effort.localChanges; change++) this.changeNearest();
    }
  }

  /** Tries only these sets, each with what is added to it. */
  among(suspects: [A: number[], B: number[]][]): Counterexample | undefined {
    for (const [A, B] of suspects) this.test(A, B);
    return this.found;
  }

  private below(bound: number): number {
    return Math.floor(this.random() * bound);
  }

  private sample(size: number): number[] {
    const items = new Set<number>();
    while (items.size < size) items.add(this.below(this.n));
    return [...items];
  }

  /** `B` is what is added to `A`; for proportional submodularity, its two halves are added to the two sets. */
  private test(A: number[], B: number[]): void {
    if (this.hasEnded) return;
    const half = Math.ceil(B.length / 2);
    const [first, second] = this.overlaps
      ? [
          [...A, ...B.slice(0, half)],
          [...A, ...B.slice(half)],
        ]
      : [A, this.claim.property === 'nonnegative' ? [] : B];
    const comparison = compare(this.claim, first, second, (set) => {
      const { values, magnitudes } = prefixesOf(this.claim.formula, this.n, set, set.length);
      countWork(5000);
      return { value: values[set.length], error: this.errorOf(magnitudes[set.length], values[set.length]) };
    });
    const { left, right } = comparison;
    if (fails(comparison)) this.found = { A: first, B: second, ...comparison };
    const margin = (left - right) / (this.claim.property === 'nonnegative' ? 1 : Math.abs(left) + Math.abs(right));
    if (margin <= this.nearest.margin && B.length > (isAboutGains(this.claim.property) || this.overlaps ? 1 : 0))
      this.nearest = { margin, A, B };
  }

  /** Small sets first, since they make the clearest counterexamples and cost the least. */
  private tryRandomPairs(round: number): void {
    const largest = Math.min(this.n, LARGEST_SET, 4 * this.effort.growth ** round);
    for (let pair = 0; pair < this.effort.randomPairs && !this.hasEnded; pair++) {
      const items = this.sample(pair === 0 ? largest : 2 + this.below(largest - 1));
      const added = 1 + this.below(Math.min(items.length, pair % 2 === 0 ? 3 : 4 * this.effort.partners));
      this.test(items.slice(added), items.slice(0, added));
      if (this.claim.property === 'nonnegative') this.test(items, items.slice(0, 1));
    }
  }

  /** Builds a set by the best, the worst or random gains, and looks at every item's gain on the way. */
  private followGains(round: number): void {
    if (this.hasEnded) return;
    const { followed } = this.effort;
    this.followed = followed < this.n ? new Set(this.sample(followed)) : undefined;
    const oracle = oracleFor(this.claim.formula, this.n, () => ({
      wants: (item) => this.follows(item),
      mayLag: false,
    }));
    const set = new Set<number>();
    const length = round < 3 ? round : this.below(Math.min(this.n - 1, this.effort.longestChain));
    for (let step = 0; !this.hasEnded; step++) {
      const worst = this.highest(set, (item) => -oracle.gains[item]);
      if (worst === NO_ITEM) return;
      if (this.claim.property === 'nonnegative' && oracle.value + oracle.gains[worst] < 0)
        this.test([...set, worst], []);
      else if (
        oracle.gains[worst] < -oracle.error(worst) &&
        ['monotone', 'pseudo_submodular'].includes(this.claim.property)
      )
        this.test([...set], [worst]);
      if (step === length) break;
      const next = [
        this.highest(set, (item) => oracle.gains[item]),
        worst,
        this.highest(set, (item) => 0 * oracle.gains[item] + this.random()),
      ][round % 3];
      set.add(next);
      oracle.add(next);
    }
    if (isAboutGains(this.claim.property) || this.overlaps) this.addPartners(oracle, set);
  }

  /** Grows B by the item whose gain the others have raised the most. */
  private addPartners(oracle: Oracle, set: Set<number>): void {
    if (this.hasEnded) return;
    const A = [...set];
    const B: number[] = [];
    const alone = oracle.gains.slice();
    let next = this.highest(set, (item) => 0 * alone[item] + this.random());
    while (next !== NO_ITEM && B.length < this.effort.partners && !this.hasEnded) {
      B.push(next);
      set.add(next);
      oracle.add(next);
      if (B.length > 1) this.test(A, [...B]);
      next = this.highest(set, (item) => this.claim.gamma * oracle.gains[item] - alone[item]);
    }
  }

  private follows(item: number): boolean {
    return this.followed?.has(item) ?? true;
  }

  /** Among the followed items outside `set` whose score is finite. */
  private highest(set: Set<number>, scoreOf: (item: number) => number): number {
    let [best, bestScore] = [NO_ITEM, Number.NEGATIVE_INFINITY];
    for (let item = 0; item < this.n; item++) {
      const score = scoreOf(item);
      if (score > bestScore && Number.isFinite(score) && !set.has(item) && this.follows(item))
        [best, bestScore] = [item, score];
    }
    countWork(10 * this.n);
    return best;
  }

  private changeNearest(): void {
    const item = this.below(this.n);
    const without = (set: number[], gone: number): number[] => set.filter((other) => other !== gone);
    const sets = [without(this.nearest.A, item), without(this.nearest.B, item)];
    const side = this.below(2);
    if (this.random() < 0.6) sets[side] = without(sets[side], sets[side][this.below(sets[side].length)]);
    if (this.random() < 0.7) sets[side].push(item);
    this.test(sets[0], sets[1]);
  }
}
