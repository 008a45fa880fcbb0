import { lazy } from '../../base/lazy';
import { countWork } from '../../base/work';
import { lenientTerm } from '../constraints/tolerance';
import { type Matrix, sumOf } from '../matrices/matrix';
import { cappedSumRelaxation } from '../relaxations/lagrangian';
import { ROUNDING } from '../rounding';
import { type Oracle, type SetFunction, sumsOfGains } from '../set-function';
import { submodularCeiling } from './ceiling';
import { RunningValue } from './running-value';
import { saturatedCoverage } from './saturated-coverage';

/** Entries count in whole units of their goal, rounded up. Sums are then exact in any order, and 0.7 + 0.1 meets 0.8. */
const UNITS = 2 ** 50;

const unitsOf = (entry: number, goal: number): number => Math.min(UNITS, Math.ceil(lenientTerm(entry / goal) * UNITS));

/** No sum of so many entries meets the goal unless it is at least this. */
export const leastToMeet = (goal: number, entries: number): number => goal * (1 - (2 * entries + 8) / UNITS);

/** Each target's sum, as whole goals and a rest. */
class Progress {
  private readonly wholes: Int32Array;
  private readonly rests: Float64Array;

  constructor(targets: number) {
    this.wholes = new Int32Array(targets);
    this.rests = new Float64Array(targets);
  }

  /** The units that the target lacks. It is 0 or less once its goal is met, and no lower than one entry could undo. */
  lack(target: number): number {
    return this.wholes[target] > 1 ? -UNITS : (1 - this.wholes[target]) * UNITS - this.rests[target];
  }

  shift(target: number, units: number): void {
    const sum = this.rests[target] + units;
    const wholes = Math.floor(sum / UNITS);
    this.wholes[target] += wholes;
    this.rests[target] = sum - wholes * UNITS;
  }
}

/** Σ_t w_t over the targets with Σ_{j∈S} s_jt ≥ goal_t */
export function goalsMet(matrix: Matrix, weights: Float64Array, goals: Float64Array): SetFunction {
  const prefixes: SetFunction['prefixes'] = (order) => {
    const progress = new Progress(matrix.columns);
    return sumsOfGains(order, (item) => {
      const { values, indices } = matrix.row(item);
      let gain = 0;
      for (let at = 0; at < values.length; at++) {
        const target = indices ? indices[at] : at;
        const units = unitsOf(values[at], goals[target]);
        const lack = progress.lack(target);
        if (lack > 0 && units >= lack) gain += weights[target];
        progress.shift(target, units);
      }
      countWork(4 * values.length);
      return gain;
    });
  };
  // Part of a goal for part of the credit is submodular, and never less.
  const caps = lazy(() => goals.map((goal) => leastToMeet(goal, matrix.rows)));
  const rates = lazy(() => weights.map((weight, target) => weight / caps()[target]));
  const partCredit = lazy(() => saturatedCoverage(matrix, rates(), caps));
  return {
    structure: { kind: 'goals', matrix, weights, goals },
    oracle: () => new GoalsOracle(matrix, weights, goals, new RunningValue(prefixes)),
    prefixes,
    isWhole: () => weights.every(Number.isSafeInteger),
    ceiling: (size) => Math.min(sumOf(weights), submodularCeiling(partCredit(), size)),
    relax: () => cappedSumRelaxation(matrix, rates(), caps()),
    guide: partCredit,
  };
}

class GoalsOracle implements Oracle {
  readonly gains: Float64Array;
  readonly largestError: number;
  private readonly progress: Progress;

  constructor(
    private readonly matrix: Matrix,
    private readonly weights: Float64Array,
    private readonly goals: Float64Array,
    private readonly running: RunningValue,
  ) {
    this.gains = new Float64Array(matrix.rows);
    this.progress = new Progress(matrix.columns);
    const whole = sumOf(weights);
    this.largestError = Number.isSafeInteger(whole) && weights.every(Number.isInteger) ? 0 : ROUNDING * whole;
    for (let target = 0; target < matrix.columns; target++) this.updateGains(target, 0, UNITS);
  }

  get value(): number {
    return this.running.value;
  }

  get valueError(): number {
    return this.running.error;
  }

  error(): number {
    return this.largestError;
  }

  settle(item: number): void {
    this.gains[item] = this.changeBy(item, (units, lack) => lack > 0 && units >= lack);
  }

  loss(item: number): number {
    return this.changeBy(item, (units, lack) => lack <= 0 && units > -lack);
  }

  add(item: number): void {
    this.settle(item);
    const gain = this.gains[item];
    this.shift(item, 1);
    this.running.add(item, gain, ROUNDING * gain);
  }

  remove(item: number): void {
    const loss = this.loss(item);
    this.shift(item, -1);
    this.running.remove(item, loss, ROUNDING * loss);
    this.gains[item] = loss;
  }

  private changeBy(item: number, decides: (units: number, lack: number) => boolean): number {
    const { values, indices } = this.matrix.row(item);
    let change = 0;
    for (let at = 0; at < values.length; at++) {
      const target = indices ? indices[at] : at;
      if (decides(unitsOf(values[at], this.goals[target]), this.progress.lack(target))) change += this.weights[target];
    }
    countWork(4 * values.length + 20);
    return change;
  }

  private shift(item: number, sign: number): void {
    const { progress, matrix } = this;
    const row = matrix.row(item);
    // A symmetric matrix may hand out one buffer for rows and columns.
    const values = matrix.isSparse ? row.values : row.values.slice();
    for (let at = 0; at < values.length; at++) {
      const target = row.indices ? row.indices[at] : at;
      const before = progress.lack(target);
      progress.shift(target, sign * unitsOf(values[at], this.goals[target]));
      this.updateGains(target, before, progress.lack(target));
    }
  }

  private updateGains(target: number, lackBefore: number, lack: number): void {
    if (lack === lackBefore || Math.max(lack, lackBefore) <= 0) return;
    const { values, indices } = this.matrix.column(target);
    for (let at = 0; at < values.length; at++) {
      const units = unitsOf(values[at], this.goals[target]);
      const change = Number(lack > 0 && units >= lack) - Number(lackBefore > 0 && units >= lackBefore);
      if (change !== 0) this.gains[indices ? indices[at] : at] += change * this.weights[target];
    }
    countWork(4 * values.length + 20);
  }
}
