import { countWork } from '../../base/work';
import type { Matrix } from '../matrices/matrix';
import { ConflictGraph } from './conflict-graph';
import { Constraint, type ConstraintTracker, type Penalty, RecomputedPenalty } from './constraint';
import { atMost, type Row, type RowScope } from './rows';

/** No two picks are nearer than `least`, unless both are `included`. Any tolerance is in that number. */
export class Separation extends Constraint {
  readonly isHereditary = true;
  private readonly isIncluded: Set<number>;

  constructor(
    readonly distances: Matrix,
    readonly least: number,
    included: readonly number[],
  ) {
    super();
    this.isIncluded = new Set(included);
  }

  /** Visits the other items that may not be picked with this one. */
  eachConflict(item: number, visit: (other: number) => void): void {
    const { least, isIncluded } = this;
    const { values } = this.distances.row(item);
    const isFixed = isIncluded.has(item);
    for (let other = 0; other < values.length; other++)
      if (values[other] < least && other !== item && !(isFixed && isIncluded.has(other))) visit(other);
    countWork(values.length);
  }

  track(): SeparationTracker {
    return new SeparationTracker(this);
  }

  override *rows({ candidates }: RowScope): Generator<Row> {
    for (const clique of new ConflictGraph(this, candidates).coveringCliques()) yield atMost(1, clique);
  }

  override penalty(n: number): Penalty {
    const tracker = this.track();
    return new RecomputedPenalty(n, tracker, {
      value: () => tracker.violation,
      fill(violationDrops, isPicked, from, to) {
        for (let item = from; item < to; item++)
          violationDrops[item] = (isPicked[item] ? 1 : -1) * tracker.conflicts[item];
        countWork(to - from);
      },
    });
  }

  /** Without the rows, which are as long as there are items. */
  override isMetBy(set: readonly number[]): boolean {
    const { distances, least, isIncluded } = this;
    return set.every((item, at) => {
      countWork(20 * at);
      return set.every(
        (other, place) =>
          place >= at || distances.entry(other, item) >= least || (isIncluded.has(item) && isIncluded.has(other)),
      );
    });
  }
}

/** Its violation is the number of pairs that are too near. */
class SeparationTracker implements ConstraintTracker {
  /** For each item, the picks that it is too near to. */
  readonly conflicts: Int32Array;
  private readonly picked: number[] = [];

  constructor(private readonly separation: Separation) {
    this.conflicts = new Int32Array(separation.distances.rows);
  }

  get violation(): number {
    return this.picked.reduce((sum, item) => sum + this.conflicts[item], 0) / 2;
  }

  admits(item: number): boolean {
    return this.conflicts[item] === 0;
  }

  usage(item: number): number {
    return this.conflicts[item];
  }

  add(item: number): void {
    this.picked.push(item);
    this.separation.eachConflict(item, (other) => this.conflicts[other]++);
  }

  remove(item: number): void {
    this.picked.splice(this.picked.lastIndexOf(item), 1);
    this.separation.eachConflict(item, (other) => this.conflicts[other]--);
  }
}
