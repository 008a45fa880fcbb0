import { reserve } from '../base/limits';
import { spend } from '../base/work';
import { evaluationOrder, isLinear, linearForm, type Objective, type Operator, operate } from './objective';
import { BLOCKED, NO_ITEM, type Oracle } from './set-function';

/** An oracle made of others. The whole adds to and removes from the atoms; a combination only reads its parts. */
abstract class Combination implements Reading {
  value = 0;
  /** The tolerance for no item in particular, kept so that a deep nest does not ask its parts again and again. */
  private noise = 0;
  protected readonly current: Float64Array;
  private knownError: number | undefined;
  private isStale = true;

  constructor(n: number) {
    this.current = new Float64Array(n);
  }

  protected abstract computeError(): number;

  abstract loss(item: number): number;

  protected abstract computeTolerance(item: number): number;

  protected abstract computeValue(): number;

  protected abstract computeGains(): void;

  get gains(): Float64Array {
    if (this.isStale) this.computeGains();
    this.isStale = false;
    return this.current;
  }

  get error(): number {
    this.knownError ??= this.computeError();
    return this.knownError;
  }

  tolerance(item: number): number {
    return item === NO_ITEM ? this.noise : this.computeTolerance(item);
  }

  partsChanged(): void {
    this.knownError = undefined;
    this.value = this.computeValue();
    this.noise = this.computeTolerance(NO_ITEM);
    this.isStale = true;
  }
}

type Reading = Omit<Oracle, 'add' | 'remove'>;

class Sum extends Combination {
  constructor(
    n: number,
    private readonly constant: number,
    private readonly terms: [Reading, number][],
  ) {
    super(n);
  }

  protected computeError(): number {
    return this.terms.reduce((sum, [term, factor]) => sum + Math.abs(factor) * term.error, 0);
  }

  loss(item: number): number {
    return this.terms.reduce((sum, [term, factor]) => sum + factor * term.loss(item), 0);
  }

  protected computeTolerance(item: number): number {
    return this.terms.reduce((sum, [term, factor]) => sum + Math.abs(factor) * term.tolerance(item), 0);
  }

  protected computeValue(): number {
    return this.terms.reduce((sum, [term, factor]) => sum + factor * term.value, this.constant);
  }

  protected computeGains(): void {
    const sums = this.current.fill(0);
    for (const [{ gains }, factor] of this.terms) {
      for (let item = 0; item < sums.length; item++)
        sums[item] += gains[item] === BLOCKED ? BLOCKED : factor * gains[item];
      spend(sums.length);
    }
  }
}

/** What rounding leaves of 0 becomes 0 again, before a root or a quotient can magnify it. */
const cleaned = (value: number, noise: number): number => (Math.abs(value) <= noise ? 0 : value);

const noiseOf = (part: Reading): number => part.tolerance(NO_ITEM) + 4 * Number.EPSILON * Math.abs(part.value);

class Operation extends Combination {
  constructor(
    n: number,
    private readonly operator: Operator,
    private readonly left: Reading,
    private readonly right: Reading = left,
  ) {
    super(n);
  }

  protected computeError(): number {
    const { left, right } = this;
    if (left.error === 0 && right.error === 0) return 0;
    let worst = 0;
    for (let item = 0; item < this.current.length; item++)
      worst = Math.max(worst, this.sway(item, left.error, right.error));
    return worst;
  }

  loss(item: number): number {
    return (
      this.value - this.after(-this.left.loss(item), this.right === this.left ? undefined : -this.right.loss(item))
    );
  }

  protected computeTolerance(item: number): number {
    const leftTolerance = this.left.tolerance(item);
    const rightTolerance = this.right === this.left ? leftTolerance : this.right.tolerance(item);
    const gain = item === NO_ITEM || !Number.isFinite(this.gains[item]) ? 0 : this.gains[item];
    return (
      this.sway(item, leftTolerance, rightTolerance) + 8 * Number.EPSILON * (Math.abs(this.value) + Math.abs(gain))
    );
  }

  protected computeValue(): number {
    return this.after(0, 0);
  }

  protected computeGains(): void {
    const { left, right, operator, value, current } = this;
    const [leftGains, leftValue, leftNoise] = [left.gains, left.value, noiseOf(left)];
    const [rightGains, rightValue, rightNoise] = [right.gains, right.value, noiseOf(right)];
    for (let item = 0; item < current.length; item++) {
      const next = operate(
        operator,
        cleaned(leftValue + leftGains[item], leftNoise),
        cleaned(rightValue + rightGains[item], rightNoise),
      );
      if (leftGains[item] === BLOCKED || rightGains[item] === BLOCKED) current[item] = BLOCKED;
      else current[item] = Number.isFinite(next) ? next - value : Number.NaN;
    }
    spend(4 * current.length);
  }

  private after(leftChange: number, rightChange = leftChange): number {
    const { left, right } = this;
    return operate(
      this.operator,
      cleaned(left.value + leftChange, noiseOf(left)),
      cleaned(right.value + rightChange, noiseOf(right)),
    );
  }

  /** How far the value with this item added can move when the operands are off by this much. */
  private sway(item: number, leftDoubt: number, rightDoubt: number): number {
    const { left, right, operator } = this;
    const a = left.value + (item === NO_ITEM ? 0 : left.gains[item]);
    const b = right.value + (item === NO_ITEM ? 0 : right.gains[item]);
    // An operand that is 0 but for rounding is taken as exactly 0, so it is in no doubt.
    const aDoubt = Math.abs(a) <= leftDoubt && left.error === 0 ? 0 : leftDoubt;
    const bDoubt = Math.abs(b) <= rightDoubt && right.error === 0 ? 0 : rightDoubt;
    const middle = operate(operator, a, b);
    let sway = 0;
    for (let corner = 0; corner < 4; corner++) {
      const moved = Math.abs(
        operate(operator, corner & 1 ? a + aDoubt : a - aDoubt, corner & 2 ? b + bDoubt : b - bDoubt) - middle,
      );
      if (moved > sway && Number.isFinite(moved)) sway = moved;
    }
    return sway;
  }
}

/** An oracle for any objective. A gain is NaN or +∞ where the objective would not be finite. */
export function oracleFor(root: Objective, n: number): Oracle {
  if (root.kind === 'atom') return root.load(n).oracle();
  const nodes = evaluationOrder(root);
  reserve(16 * n * nodes.length, 'The gains of every part of this objective', 'Use fewer terms, or fewer items.');
  const readings = new Map<Objective, Reading>();
  const readingOf = (node: Objective): Reading => readings.get(node) as Reading;
  const atoms: Oracle[] = [];
  const combinations: Combination[] = [];
  for (const node of nodes) {
    if (node.kind === 'atom') {
      atoms.push(node.load(n).oracle());
      readings.set(node, atoms[atoms.length - 1]);
      continue;
    }
    const { constant, terms } = linearForm(node);
    const combination =
      node.kind === 'operation' && !isLinear(node)
        ? new Operation(n, node.operator, ...(node.operands.map(readingOf) as [Reading, Reading?]))
        : new Sum(
            n,
            constant,
            terms.map(([term, factor]) => [readingOf(term), factor]),
          );
    combination.partsChanged();
    combinations.push(combination);
    readings.set(node, combination);
  }
  const whole = readingOf(root);
  const change = (move: 'add' | 'remove', item: number): void => {
    for (const atom of atoms) atom[move](item);
    for (const combination of combinations) combination.partsChanged();
  };
  return {
    get value() {
      return whole.value;
    },
    get gains() {
      return whole.gains;
    },
    get error() {
      return whole.error;
    },
    add: (item) => change('add', item),
    remove: (item) => change('remove', item),
    loss: (item) => whole.loss(item),
    tolerance: (item) => whole.tolerance(item),
  };
}
