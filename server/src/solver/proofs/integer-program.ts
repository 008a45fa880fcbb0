import { countWork } from '../../base/work';
import { TooLarge } from '../../engine/constraints/rows';
import type { Line } from '../../engine/matrices/matrix';
import type { Owners } from '../../engine/transport/allocation';
import type { FeasibleRegion } from '../region';
import { conditioned, OBJECTIVE_SPAN, scaled, type Term, withSmallUnit } from './conditioning';
import type { ProgramData } from './highs-protocol';

/** Past these, HiGHS would not end its first relaxation within a usual time limit. */
const MOST_ENTRIES = 2_000_000;
const MOST_COLUMNS = 150_000;

/** A number plus multiples of variables, none of which is below 0. */
export class LinearSum {
  readonly terms = new Map<number, number>();
  /** Of what has been added to the constant. */
  magnitude: number;

  constructor(public constant = 0) {
    this.magnitude = Math.abs(constant);
  }

  shift(amount: number): this {
    this.constant += amount;
    this.magnitude += Math.abs(amount);
    return this;
  }

  add(column: number, coefficient: number): this {
    if (coefficient !== 0) this.terms.set(column, (this.terms.get(column) ?? 0) + coefficient);
    return this;
  }
}

/** A variable besides the items. At a set, it is as large as its own rows allow or, unless it `isRising`, as small. */
interface Helper {
  /** Left out where an assignment gives its value. */
  isRising?: boolean;
  upper: number;
  /** `binary` is 0 or 1 at every set without being told to, and `whole` has to be told. */
  kind: 'binary' | 'whole' | 'fractional';
  firstRow: number;
  endRow: number;
}

/** The variables that say who goes where. */
export interface AssignmentVariables {
  cost: LinearSum;
  /** Writes their values at a set: with these owners, or else with the targets divided as cheaply as can be. */
  fill(solution: Float64Array, set: readonly number[], owners?: Owners): void;
  /** Undefined where targets may be divided. */
  ownersIn(ones: Int32Array): Owners | undefined;
}

/** A problem for HiGHS, which every feasible set meets. The first variables are the candidates, each 0 or 1. */
export class IntegerProgram {
  /** A row cannot be met by any values. */
  isInfeasible = false;
  /** Some target has more items than the depth. */
  isShallow = false;
  assignment: AssignmentVariables | undefined;
  readonly candidates: Int32Array;
  /** −1 for an item that is in no feasible set, and −2 for an included one. */
  private readonly columnOf: Int32Array;
  private readonly starts = [0];
  private readonly indices: number[] = [];
  private readonly values: number[] = [];
  private readonly leasts: number[] = [];
  private readonly helpers: Helper[] = [];

  constructor(
    readonly region: FeasibleRegion,
    /** How many of a target's nearest items are told apart. */
    readonly depth: number,
  ) {
    this.candidates = region.candidates();
    this.reserve(this.candidates.length, 0);
    this.columnOf = new Int32Array(region.n).fill(-1);
    for (const [column, item] of this.candidates.entries()) this.columnOf[item] = column;
    for (const item of region.included) this.columnOf[item] = -2;
  }

  get columns(): number {
    return this.candidates.length + this.helpers.length;
  }

  /** Throws if so many more variables and coefficients would be too many. */
  reserve(columns: number, entries: number): void {
    if (this.helpers.length + columns > MOST_COLUMNS || this.values.length + entries > MOST_ENTRIES)
      throw new TooLarge();
  }

  isAllowed(item: number): boolean {
    return this.columnOf[item] !== -1;
  }

  addItem(sum: LinearSum, item: number, coefficient: number): LinearSum {
    const column = this.columnOf[item];
    return column >= 0 ? sum.add(column, coefficient) : column === -2 ? sum.shift(coefficient) : sum;
  }

  /** The sum of a line's entries over the picks. */
  sumAlong({ values, indices }: Line): LinearSum {
    const sum = new LinearSum();
    for (const [at, value] of values.entries()) this.addItem(sum, indices ? indices[at] : at, value);
    return sum;
  }

  /** A new variable up to 1 that is at most each of these sums or, unless it `isRising`, at least each. They are counts. */
  addVariable(isRising: boolean, limits: LinearSum[]): number {
    const [column, firstRow] = [this.columns, this.leasts.length];
    for (const { constant, terms } of limits) {
      const sign = isRising ? 1 : -1;
      this.addRow([...[...terms].map(([at, value]): Term => [at, sign * value]), [column, -sign]], -sign * constant);
    }
    this.helpers.push({ isRising, upper: 1, kind: 'binary', firstRow, endRow: this.leasts.length });
    return column;
  }

  /**
   * New variables up to these uppers, of which it returns the first. Each of the sums, plus `step` times their total,
   * is at least 0. So with a step below 0 they rise until a sum stops them, the earlier ones first.
   */
  addMeasures(uppers: number[], step: number, sums: LinearSum[], kind: Helper['kind'] = 'fractional'): number {
    const first = this.columns;
    const firstRow = this.leasts.length;
    const added = uppers.map((upper): Helper => ({ isRising: step < 0, upper, kind, firstRow, endRow: firstRow }));
    this.helpers.push(...added);
    for (const sum of sums) {
      for (const at of uppers.keys()) sum.add(first + at, step);
      this.require(sum, 0, kind === 'fractional');
    }
    for (const helper of added) helper.endRow = this.leasts.length;
    return first;
  }

  /** A new variable from 0 to 1, for an assignment. */
  addChosen(kind: Helper['kind']): number {
    this.helpers.push({ upper: 1, kind, firstRow: 0, endRow: 0 });
    return this.columns - 1;
  }

  /** No values of the variables put the sum outside this range. */
  rangeOf({ constant, terms }: Pick<LinearSum, 'constant' | 'terms'>): { low: number; high: number } {
    const range = { low: constant, high: constant };
    for (const [column, value] of terms) range[value < 0 ? 'low' : 'high'] += value * this.upperOf(column);
    return range;
  }

  /** Whether all its variables are whole numbers at every set. */
  hasWholeVariables({ terms }: LinearSum): boolean {
    return [...terms.keys()].every((column) => this.helpers[column - this.candidates.length]?.kind !== 'fractional');
  }

  /** The sum must be at least `least`. */
  require(sum: LinearSum, least: number, isDefining = false): void {
    const { constant, magnitude, terms } = sum;
    const isExact = constant === 0 || (Number.isSafeInteger(magnitude) && Number.isInteger(least));
    const isPick = (column: number): boolean => column < this.candidates.length;
    const isWhole = this.hasWholeVariables(sum);
    const plain = {
      terms: [...terms],
      least: least - constant - (isExact ? 0 : 1e-12 * (magnitude + Math.abs(least))),
    };
    const mostOnes = [...terms.keys()].every(isPick) ? Math.min(terms.size, this.region.freePicks) : terms.size;
    const isBinary = isWhole && plain.terms.every(([column]) => this.upperOf(column) === 1);
    const { terms: all, least: needed } = isBinary ? withSmallUnit(plain, mostOnes) : plain;
    const lowest = all.reduce((total, [column, value]) => total + Math.min(0, value) * this.upperOf(column), 0);
    if (needed <= lowest) return;
    // A pick that meets the row by itself needs no larger a coefficient than that takes.
    const enough = needed - lowest + (Number.isInteger(lowest) ? 0 : -1e-12 * lowest);
    const clipped = all.map(([column, value]): Term => [column, isPick(column) ? Math.min(value, enough) : value]);
    const row = conditioned(
      { terms: clipped, least: needed },
      isDefining ? 'defining' : isWhole ? 'whole' : 'fractional',
    );
    if (row.terms.length === 0) this.isInfeasible ||= needed > 0;
    else this.addRow(row.terms, row.least);
  }

  /** To maximize `objective`. `boundOf` turns a bound from HiGHS into one on that sum. */
  finish(objective: LinearSum): { data: ProgramData; boundOf(bound: number): number } {
    const { terms, unit } = scaled([...objective.terms], OBJECTIVE_SPAN);
    const scores = new Float64Array(this.columns);
    for (const [column, value] of terms) scores[column] = value;
    const data = {
      uppers: scores.map((_, column) => this.upperOf(column)),
      integrality: Int32Array.from(scores, (_, column) =>
        Number((this.helpers[column - this.candidates.length]?.kind ?? 'whole') === 'whole'),
      ),
      scores,
      starts: Int32Array.from(this.starts),
      indices: Int32Array.from(this.indices),
      values: Float64Array.from(this.values),
      leasts: Float64Array.from(this.leasts),
    };
    const boundOf = (bound: number): number =>
      objective.constant + unit * (bound + 2e-7 + 1e-9 * Math.abs(bound)) + 1e-12 * objective.magnitude;
    return { data, boundOf };
  }

  setOf(columns: Int32Array): number[] {
    return [...this.region.included, ...[...columns].flatMap((column) => this.candidates[column] ?? [])];
  }

  /** The value of every variable at a feasible set. */
  solutionAt(set: readonly number[], owners?: Owners): Float64Array {
    const { starts, indices, values, leasts } = this;
    const solution = new Float64Array(this.columns);
    for (const item of set) if (this.columnOf[item] >= 0) solution[this.columnOf[item]] = 1;
    this.assignment?.fill(solution, set, owners);
    for (const [at, { isRising, upper, kind, firstRow, endRow }] of this.helpers.entries()) {
      if (isRising === undefined) continue;
      const column = this.candidates.length + at;
      let value = isRising ? upper : 0;
      for (let row = firstRow; row < endRow; row++) {
        let slack = -leasts[row];
        let own = 0;
        for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
          if (indices[entry] === column) own = values[entry];
          else slack += values[entry] * solution[indices[entry]];
        }
        if (own !== 0) value = (isRising ? Math.min : Math.max)(value, -slack / own);
      }
      if (kind === 'whole') value = isRising ? Math.floor(value + 1e-9) : Math.ceil(value - 1e-9);
      solution[column] = Math.max(0, Math.min(upper, value));
    }
    return solution;
  }

  private upperOf(column: number): number {
    return column < this.candidates.length ? 1 : this.helpers[column - this.candidates.length].upper;
  }

  private addRow(terms: Term[], least: number): void {
    this.reserve(1, terms.length);
    for (const [column, value] of terms) {
      if (!Number.isFinite(value)) throw new TooLarge();
      this.indices.push(column);
      this.values.push(value);
    }
    if (Number.isNaN(least)) throw new TooLarge();
    this.starts.push(this.values.length);
    this.leasts.push(least);
    countWork(50 * terms.length);
  }
}
