import { countWork } from '../../base/work';
import type { Penalty } from '../../engine/constraints/constraint';
import { typicalSize } from '../../engine/constraints/total-floor';
import type { Oracle } from '../../engine/set-function';
import { BLOCKED } from '../../engine/set-function';

/** A weight rises while its constraint is missed, and falls faster while it is met, so the search hugs the border. */
const [RISE, FALL] = [1.01, 0.96];
const WIDEST_SWING = 1e9;

/** An objective less the weighted penalties of the constraints that the search may break for a while. */
export class PenalizedOracle implements Oracle {
  private readonly current: Float64Array;
  private readonly unit: number;
  private readonly weights: number[];
  private isStale = true;

  constructor(
    readonly plain: Oracle,
    private readonly penalties: Penalty[],
  ) {
    this.current = new Float64Array(plain.gains.length);
    this.unit = typicalSize(plain.gains);
    this.weights = penalties.map(() => this.unit);
  }

  get seemsFeasible(): boolean {
    return this.penalties.every(({ value }) => value <= 0);
  }

  get value(): number {
    return this.penalties.reduce((sum, { value }, at) => sum - this.weights[at] * value, this.plain.value);
  }

  get valueError(): number {
    return this.plain.valueError;
  }

  get largestError(): number {
    return this.plain.largestError;
  }

  get gains(): Float64Array {
    const { current, weights } = this;
    if (!this.isStale) return current;
    current.set(this.plain.gains);
    for (const [at, { violationDrops }] of this.penalties.entries()) {
      const weight = weights[at];
      for (let item = 0; item < current.length; item++) current[item] += weight * violationDrops[item];
    }
    countWork(current.length * this.penalties.length);
    this.isStale = false;
    return current;
  }

  /** Without computing every gain. */
  isBlocked(item: number): boolean {
    return this.plain.gains[item] === BLOCKED || this.penalties.some((penalty) => penalty.dropOf(item) === BLOCKED);
  }

  loss(item: number): number {
    const { penalties, weights } = this;
    let loss = this.plain.loss(item);
    for (let at = 0; at < penalties.length; at++) loss -= weights[at] * penalties[at].violationDrops[item];
    return loss;
  }

  error(item: number): number {
    return this.plain.error(item);
  }

  settle(item: number): void {
    this.plain.settle(item);
    this.isStale = true;
  }

  add(item: number): void {
    this.plain.add(item);
    for (const penalty of this.penalties) penalty.add(item);
    this.isStale = true;
  }

  remove(item: number): void {
    this.plain.remove(item);
    for (const penalty of this.penalties) penalty.remove(item);
    this.isStale = true;
  }

  /** Between two moves. */
  reweigh(): void {
    const { weights, unit } = this;
    for (const [at, penalty] of this.penalties.entries()) {
      const isMissed = penalty.value > 0;
      if (isMissed) penalty.stiffen?.();
      weights[at] = Math.max(
        unit / WIDEST_SWING,
        Math.min(unit * WIDEST_SWING, weights[at] * (isMissed ? RISE : FALL)),
      );
    }
    this.isStale = true;
  }
}
