import { unlessFault } from '../base/diagnostic';
import { reserve } from '../base/limits';
import { countWork } from '../base/work';
import {
  evaluationOrder,
  isLinear,
  isSingularBetween,
  linearForm,
  type Objective,
  type Operator,
  operate,
  prefixesOf,
  propagatedError,
} from './objective';
import { isSignificant, LAST_DIGITS, ROUNDING, zeroIfCancelled } from './rounding';
import { BLOCKED, type Demand, type Oracle, type Prefixes } from './set-function';

type Reading = Omit<Oracle, 'add' | 'remove'>;

/** An oracle made of others. The whole adds to and removes from the atoms; a combination only reads its parts. */
abstract class Combination implements Reading {
  value = 0;
  valueError = 0;
  protected readonly current: Float64Array;
  private knownLargestError: number | undefined;
  /** How many moves `current` is behind. */
  protected behind = Number.POSITIVE_INFINITY;

  constructor(n: number) {
    this.current = new Float64Array(n);
  }

  abstract loss(item: number): number;

  abstract error(item: number): number;

  /** Settles the item's gain, once its parts have settled theirs. */
  abstract settle(item: number): void;

  protected abstract computeValue(): void;

  protected abstract computeGains(from: number, to: number): void;

  protected abstract computeLargestError(): number;

  get gains(): Float64Array {
    if (this.behind > 0) this.computeGains(0, this.current.length);
    this.behind = 0;
    return this.current;
  }

  get largestError(): number {
    this.knownLargestError ??= this.computeLargestError();
    return this.knownLargestError;
  }

  partsChanged(): void {
    this.knownLargestError = undefined;
    this.behind++;
    this.computeValue();
  }
}

/** A part's error always allows for the last digits of its gain, and so for those of the sum. */
class Sum extends Combination {
  constructor(
    n: number,
    private readonly constant: number,
    private readonly terms: [Reading, number][],
  ) {
    super(n);
  }

  loss(item: number): number {
    return this.terms.reduce((sum, [term, factor]) => sum + factor * term.loss(item), 0);
  }

  error(item: number): number {
    let error = 0;
    for (const [term, factor] of this.terms) error += Math.abs(factor) * term.error(item);
    return error;
  }

  limitOn(item: number): number {
    let limit = 0;
    for (const [term, factor] of this.terms) {
      const end = term.gains[item] + Math.sign(factor) * term.error(item);
      limit += factor * (factor > 0 ? Math.min(end, term.limitOn?.(item) ?? end) : end);
    }
    return limit;
  }

  settle(item: number): void {
    this.current[item] = this.gainOf(item);
  }

  changedItems(): number[] | undefined {
    const changed: number[] = [];
    for (const [term] of this.terms) {
      const items = term.changedItems?.();
      if (!items) return undefined;
      for (const item of items) changed.push(item);
    }
    if (this.behind > 1) return changed;
    for (const item of changed) this.current[item] = this.gainOf(item);
    countWork(4 * changed.length * this.terms.length);
    this.behind = 0;
    return changed;
  }

  private gainOf(item: number): number {
    let sum = 0;
    for (let at = 0; at < this.terms.length; at++) {
      const gain = this.terms[at][0].gains[item];
      sum += gain === BLOCKED ? BLOCKED : this.terms[at][1] * gain;
    }
    return sum;
  }

  protected computeLargestError(): number {
    return this.terms.reduce((sum, [term, factor]) => sum + Math.abs(factor) * term.largestError, 0);
  }

  protected computeValue(): void {
    let [sum, magnitude, error] = [this.constant, 0, 0];
    for (const [{ value, valueError }, factor] of this.terms) {
      sum += factor * value;
      magnitude += Math.abs(factor * value);
      error += Math.abs(factor) * valueError;
    }
    this.value = zeroIfCancelled(sum, magnitude);
    this.valueError = error + LAST_DIGITS * (magnitude + Math.abs(this.constant));
  }

  protected computeGains(from: number, to: number): void {
    const sums = this.current.fill(0, from, to);
    for (const [{ gains }, factor] of this.terms) {
      for (let item = from; item < to; item++) sums[item] += gains[item] === BLOCKED ? BLOCKED : factor * gains[item];
      countWork(to - from);
    }
  }
}

/** The operation's plain formula on the current set and these further items, or undefined where it is not finite. */
type Formula = (...items: number[]) => Prefixes | undefined;

function rangeAfter({ value, valueError, gains, largestError }: Reading): number[] {
  let [low, high] = [0, 0];
  for (let item = 0; item < gains.length; item++) {
    if (gains[item] < low && gains[item] !== BLOCKED) low = gains[item];
    if (gains[item] > high) high = gains[item];
  }
  countWork(gains.length);
  return [value + low - valueError - largestError, value + high + valueError + largestError];
}

/** Near 0, a root or a quotient magnifies its operands' errors. There the plain formula takes over. */
class Operation extends Combination {
  /** The errors of the gains that the plain formula gave for this set. */
  private readonly settled = new Map<number, number>();

  constructor(
    n: number,
    private readonly operator: Operator,
    private readonly formula: Formula,
    private readonly left: Reading,
    private readonly right: Reading = left,
  ) {
    super(n);
  }

  loss(item: number): number {
    const { left, right } = this;
    const without = ({ value, valueError }: Reading, loss: number): number =>
      Math.abs(value - loss) <= valueError ? 0 : value - loss;
    const a = without(left, left.loss(item));
    const b = right === left ? a : without(right, right.loss(item));
    const rest = operate(this.operator, a, b);
    // Rounding can leave the operand of a root just below 0.
    return this.value - (Number.isNaN(rest) && a < 0 ? operate(this.operator, 0, b) : rest);
  }

  error(item: number): number {
    const { left, right, operator, value } = this;
    const gain = this.gains[item];
    if (gain === BLOCKED) return 0;
    if (this.settled.has(item)) return this.settled.get(item) as number;
    const [leftGain, leftError] = [left.gains[item], left.error(item)];
    const [rightGain, rightError] = right === left ? [leftGain, leftError] : [right.gains[item], right.error(item)];
    if (leftGain === 0 && rightGain === 0 && leftError === 0 && rightError === 0 && gain === 0) return 0;
    const [a, b] = [left.value + leftGain, right.value + rightGain];
    const error =
      propagatedError(operator, a, b, leftError + left.valueError, rightError + right.valueError) +
      this.valueError +
      LAST_DIGITS * Math.abs(value + gain);
    return Number.isNaN(error) ? Number.POSITIVE_INFINITY : error;
  }

  settle(item: number): void {
    if (this.settled.has(item)) return;
    this.computeGains(item, item + 1);
    const after = this.value + this.gains[item];
    if (!isSignificant(this.error(item), Math.abs(after) + Math.abs(this.value))) return;
    const plain = this.formula(item);
    const [before, now] = plain?.values.slice(-2) ?? [0, Number.NaN];
    this.current[item] = now - before;
    this.settled.set(item, plain ? ROUNDING * Math.max(...plain.magnitudes.slice(-2)) : 0);
  }

  /** Away from a singular point, every operator is steepest and largest at a corner of its operands' ranges. */
  protected computeLargestError(): number {
    const { left, right, operator } = this;
    const as = rangeAfter(left);
    const bs = right === left ? as : rangeAfter(right);
    if (isSingularBetween(operator, as, bs)) return Number.POSITIVE_INFINITY;
    const [aError, bError] = [left.valueError + left.largestError, right.valueError + right.largestError];
    const errorAt = (a: number, b: number): number =>
      propagatedError(operator, a, b, aError, bError) + LAST_DIGITS * Math.abs(operate(operator, a, b));
    const isKinked = operator === 'min' || operator === 'max';
    const error = Math.max(...as.flatMap((a) => bs.map((b) => errorAt(a, b)))) + (isKinked ? aError + bError : 0);
    return Number.isNaN(error) ? Number.POSITIVE_INFINITY : 2 * error + this.valueError;
  }

  protected computeValue(): void {
    const { left, right, operator } = this;
    if (this.settled.size > 0) this.settled.clear();
    this.value = operate(operator, left.value, right.value);
    this.valueError =
      propagatedError(operator, left.value, right.value, left.valueError, right.valueError) +
      LAST_DIGITS * Math.abs(this.value);
    // A larger error is let pass here, or an operand just within its limit would bring this about at every move.
    if (!isSignificant(this.valueError / 10, this.value)) return;
    const plain = this.formula();
    this.value = plain?.values.at(-1) ?? Number.NaN;
    this.valueError = ROUNDING * (plain?.magnitudes.at(-1) ?? 0);
  }

  protected computeGains(from: number, to: number): void {
    const { left, right, operator, value, current } = this;
    const [leftGains, leftValue, rightGains, rightValue] = [left.gains, left.value, right.gains, right.value];
    for (let item = from; item < to; item++) {
      const next = operate(operator, leftValue + leftGains[item], rightValue + rightGains[item]);
      if (leftGains[item] === BLOCKED || rightGains[item] === BLOCKED) current[item] = BLOCKED;
      else current[item] = Number.isFinite(next) ? next - value : Number.NaN;
    }
    countWork(4 * (to - from));
  }
}

/** An oracle for any objective. A gain that is NaN or +∞, and stays so once settled, is that of a set with no value. */
export function oracleFor(root: Objective, n: number, demandOn?: (atom: Objective) => Demand): Oracle {
  if (root.kind === 'atom') {
    const setFunction = root.load(n);
    return setFunction.oracle(setFunction.isCostly ? demandOn?.(root) : undefined);
  }
  const nodes = evaluationOrder(root);
  reserve(24 * n * nodes.length, 'The gains of every part of this objective', 'Use fewer terms, or fewer items.');
  const picked: number[] = [];
  const readings = new Map<Objective, Reading>();
  const readingOf = (node: Objective): Reading => readings.get(node) as Reading;
  const atoms: Oracle[] = [];
  const combinations: Combination[] = [];
  for (const node of nodes) {
    if (node.kind === 'atom') {
      atoms.push(oracleFor(node, n, demandOn));
      readings.set(node, atoms[atoms.length - 1]);
      continue;
    }
    const { constant, terms } = linearForm(node);
    const formula: Formula = (...items) => unlessFault(() => prefixesOf(node, n, [...picked, ...items], picked.length));
    const combination =
      node.kind === 'operation' && !isLinear(node)
        ? new Operation(n, node.operator, formula, ...(node.operands.map(readingOf) as [Reading, Reading?]))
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
  const lagging = atoms.filter(({ lags }) => lags);
  const change = (move: 'add' | 'remove', item: number): void => {
    if (move === 'add') picked.push(item);
    else picked.splice(picked.lastIndexOf(item), 1);
    for (const atom of atoms) atom[move](item);
    for (const combination of combinations) combination.partsChanged();
  };
  return {
    get value() {
      return whole.value;
    },
    get valueError() {
      return whole.valueError;
    },
    get gains() {
      return whole.gains;
    },
    get largestError() {
      return whole.largestError;
    },
    add: (item) => change('add', item),
    remove: (item) => change('remove', item),
    loss: (item) => whole.loss(item),
    error: (item) => whole.error(item),
    limitOn: whole.limitOn?.bind(whole),
    changedItems: () => whole.changedItems?.(),
    lags: lagging.length > 0 ? (item) => lagging.some((atom) => atom.lags?.(item)) : undefined,
    settle(item) {
      for (const reading of readings.values()) reading.settle(item);
    },
  };
}
