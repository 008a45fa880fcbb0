import { ComputedMatrix } from '../matrices/kinds/computed';
import type { Oracle, SetFunction } from '../set-function';
import type { Variable } from './least-squares';
import { type Correlations, type RegressionOracle, rSquared } from './r-squared';

/** For each item, the columns that it brings into a fit. They are uncorrelated with each other. */
export type Groups = readonly (readonly number[])[];

/** `rSquared` of all the columns of the picked groups. */
export function groupedRSquared(
  correlations: Correlations,
  groups: Groups,
  target: Variable,
  ridge: number,
): SetFunction {
  const ofColumns = rSquared(correlations, target, ridge);
  if (groups.length === correlations.rows) return ofColumns;
  const widths = groups.map(({ length }) => length).sort((a, b) => b - a);
  return {
    oracle: () => new GroupedOracle(ofColumns.oracle(), groups),
    prefixes(order) {
      const { values, magnitudes } = ofColumns.prefixes(order.flatMap((item) => groups[item]));
      const ends = [0];
      for (const item of order) ends.push(ends[ends.length - 1] + groups[item].length);
      return {
        values: Float64Array.from(ends, (end) => values[end]),
        magnitudes: Float64Array.from(ends, (end) => magnitudes[end]),
      };
    },
    ceiling: () => 1,
    requireRoomFor: (size) => ofColumns.requireRoomFor?.(widths.slice(0, size).reduce((sum, width) => sum + width, 0)),
  };
}

/** A group's estimate costs the cube of its width, so the gains are brought up to date only when they are read. */
class GroupedOracle implements Oracle {
  private readonly current: Float64Array;
  private readonly errors: Float64Array;
  private readonly picked = new Set<number>();
  private isStale = true;

  constructor(
    private readonly columns: RegressionOracle,
    private readonly groups: Groups,
  ) {
    this.current = new Float64Array(groups.length);
    this.errors = new Float64Array(groups.length);
  }

  get gains(): Float64Array {
    this.refresh();
    return this.current;
  }

  get value(): number {
    return this.columns.value;
  }

  get valueError(): number {
    return this.columns.valueError;
  }

  get largestError(): number {
    this.refresh();
    return this.errors.reduce((most, error) => Math.max(most, error), 0);
  }

  add(item: number): void {
    for (const column of this.groups[item]) this.columns.add(column);
    this.picked.add(item);
    this.isStale = true;
  }

  remove(item: number): void {
    // Last first, so that taking back the latest pick leaves no trace.
    for (const column of [...this.groups[item]].reverse()) this.columns.remove(column);
    this.picked.delete(item);
    this.isStale = true;
  }

  loss(item: number): number {
    return this.columns.jointLoss(this.groups[item]);
  }

  error(item: number): number {
    this.refresh();
    return this.errors[item];
  }

  settle(item: number): void {
    this.refresh();
    ({ gain: this.current[item], error: this.errors[item] } = this.columns.settledGain(this.groups[item]));
  }

  private refresh(): void {
    if (!this.isStale) return;
    this.groups.forEach((group, item) => {
      const { gain, error } = this.picked.has(item) ? { gain: 0, error: 0 } : this.columns.jointGain(group);
      [this.current[item], this.errors[item]] = [gain, error];
    });
    this.isStale = false;
  }
}

/** How alike two groups are: the correlation of two single columns, and else the correlation ratio or Cramér's V. */
export class Associations extends ComputedMatrix {
  constructor(
    private readonly correlations: Correlations,
    private readonly groups: Groups,
  ) {
    super(groups.length, groups.length, { symmetric: true });
  }

  entry(one: number, other: number): number {
    const [these, those] = [this.groups[one], this.groups[other]];
    if (these.length === 1 && those.length === 1) return this.correlations.entry(these[0], those[0]);
    if (one === other) return 1;
    let squares = 0;
    for (const column of these) for (const second of those) squares += this.correlations.entry(column, second) ** 2;
    return Math.sqrt(squares / Math.min(these.length, those.length));
  }

  protected fillRow(item: number, values: Float64Array): void {
    for (let other = 0; other < values.length; other++) values[other] = this.entry(item, other);
  }

  protected fillColumn(item: number, values: Float64Array): void {
    this.fillRow(item, values);
  }
}
