import { countWork } from '../../base/work';
import { oracleFor } from '../compose';
import { guideOf } from '../guide';
import { isWhole, NotFinite, type Objective, prefixesOf, structuresIn, trueValueOn } from '../objective';
import { multipliedSlack } from '../relaxations/multiplier';
import { ROUNDING } from '../rounding';
import { BLOCKED, type Oracle, type Relaxation } from '../set-function';
import { Constraint, type ConstraintTracker, type Penalty, type PenaltyScale, RecomputedPenalty } from './constraint';
import type { Row } from './rows';
import { lenientLeast } from './tolerance';
import { reliefOf, typicalSize } from './total-floor';

/** Any set function is at least so much. */
export class FunctionFloor extends Constraint {
  override readonly isWhole: boolean;
  readonly least: number;

  constructor(
    override readonly formula: Objective,
    readonly n: number,
    least: number,
    /** It is proven never to rise as picks are added. */
    readonly isHereditary: boolean,
    magnitude = Math.abs(least),
  ) {
    super();
    this.isWhole = isWhole(formula, n);
    this.least = lenientLeast(least, this.isWhole, magnitude);
  }

  /** By the plain formula, to within its rounding. */
  override violation(set: readonly number[]): number {
    try {
      return this.shortfallOn(set);
    } catch (error) {
      // A set on which log_det is singular is not feasible.
      if (error instanceof NotFinite && error.node.kind === 'atom' && error.value === BLOCKED) return Infinity;
      throw error;
    }
  }

  private shortfallOn(set: readonly number[]): number {
    const { formula, n, least } = this;
    const { values, magnitudes, finiteFrom } = prefixesOf(formula, n, set, set.length);
    if (finiteFrom > set.length)
      return trueValueOn(formula, n, set) >= least ? 0 : Math.abs(least - values[set.length]) || 1;
    const isExact = this.isWhole && Number.isSafeInteger(Math.ceil(magnitudes[set.length]));
    const shortfall = least - values[set.length];
    return shortfall <= (isExact ? 0 : ROUNDING * magnitudes[set.length]) ? 0 : shortfall;
  }

  override restated(restate: (formula: Objective) => Objective): Constraint {
    const formula = restate(this.formula);
    return formula === this.formula ? this : new FunctionFloor(formula, this.n, this.least, false, 0);
  }

  track(): ConstraintTracker {
    return new FunctionTracker(this);
  }

  override rows(): Row[] {
    return [{ formula: this.formula, least: this.least, isWhole: this.isWhole }];
  }

  override penalty(n: number, scale: PenaltyScale): Penalty {
    const { least } = this;
    const oracle = oracleFor(this.formula, n);
    const isExact = scale === 'exact' && this.isWhole;
    const shortfall = (): number => {
      if (isExact) return least - Math.round(oracle.value);
      const missing = least - oracle.value;
      return Math.abs(missing) <= oracle.valueError ? 0 : missing;
    };
    // Where single picks gain nothing, a guide tells which of them lead to the limit.
    const guide = scale === 'balanced' ? guideOf(this.formula, n, []) : undefined;
    const leads = guide && oracleFor(guide, n);
    const unit = scale === 'exact' ? 1 : typicalSize((leads ?? oracle).gains);
    const move =
      (way: 'add' | 'remove') =>
      (item: number): void => {
        oracle[way](item);
        leads?.[way](item);
      };
    return new RecomputedPenalty(
      n,
      { add: move('add'), remove: move('remove') },
      {
        value: () => Math.max(0, shortfall()) / unit,
        fill(violationDrops, isPicked, from, to) {
          const missing = shortfall();
          const { gains } = leads && missing > 0 ? leads : oracle;
          for (let item = from; item < to; item++) {
            if (isExact && !isPicked[item] && oracle.error(item) >= 0.5) oracle.settle(item);
            const step = isPicked[item] ? -oracle.loss(item) : gains[item];
            if (step === BLOCKED) violationDrops[item] = BLOCKED;
            else violationDrops[item] = reliefOf(missing, isExact ? Math.round(step) : step) / unit || 0;
          }
          countWork(2 * (to - from));
        },
      },
    );
  }

  override relax(start: readonly number[]): Relaxation | undefined {
    const inner = this.formula.kind === 'atom' ? this.formula.load(this.n).relax?.(start) : undefined;
    return inner && !inner.needsFullSize ? multipliedSlack(this.least, inner) : undefined;
  }
}

/** Its oracle settles most questions. It is made only once there is one about an item. */
class FunctionTracker implements ConstraintTracker {
  private readonly picked: number[] = [];
  private following: Oracle | undefined;
  private known: number | undefined;
  /** With a stand-in for an infinite spacing, the oracle's value may be too low. */
  private readonly trustsOracle: boolean;

  constructor(private readonly floor: FunctionFloor) {
    this.trustsOracle = structuresIn(floor.formula, floor.n).every(({ kind }) => kind !== 'spacing');
  }

  private get oracle(): Oracle {
    if (this.following) return this.following;
    this.following = oracleFor(this.floor.formula, this.floor.n);
    for (const item of this.picked) this.following.add(item);
    return this.following;
  }

  get violation(): number {
    const { following, floor } = this;
    if (floor.isHereditary && following && following.value - following.valueError >= floor.least) return 0;
    this.known ??= floor.violation(this.picked);
    return this.known;
  }

  admits(item: number): boolean {
    if (!this.floor.isHereditary) return true;
    return this.verdictWith(item) ?? this.floor.isMetBy([...this.picked, item]);
  }

  mayBeMetWith(item: number): boolean {
    return this.verdictWith(item) ?? true;
  }

  usage(item: number): number {
    return Math.max(0, -this.oracle.loss(item));
  }

  add(item: number): void {
    this.picked.push(item);
    this.following?.add(item);
    this.known = undefined;
  }

  remove(item: number): void {
    this.picked.splice(this.picked.lastIndexOf(item), 1);
    this.following?.remove(item);
    this.known = undefined;
  }

  /** Whether the picks with this item meet it, where that is beyond doubt. */
  private verdictWith(item: number): boolean | undefined {
    if (!this.trustsOracle) return undefined;
    const { oracle } = this;
    if (oracle.gains[item] === BLOCKED) return false;
    const slack = oracle.value + oracle.gains[item] - this.floor.least;
    const magnitude = Math.abs(oracle.value) + Math.abs(oracle.gains[item]);
    // The plain formula's own tolerance is of terms that the oracle's errors cover only to their last digits.
    const doubt = 10_000 * (oracle.valueError + oracle.error(item)) + 2 * ROUNDING * magnitude;
    return Math.abs(slack) > doubt ? slack > 0 : undefined;
  }
}
