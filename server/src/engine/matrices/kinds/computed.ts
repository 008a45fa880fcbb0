import { lazy } from '../../../base/lazy';
import { uncounted } from '../../../base/work';
import { addLine, type Bands, type Line, Matrix, type Traits } from '../matrix';
import { applyCurve, type Curve, curveAt, curveTraits } from '../points/curves';

/** Up to this many entries, a line is kept once it is computed. Beyond, recomputing is cheaper than the memory. */
const MOST_KEPT_ENTRIES = 16_000_000;

/** A dense matrix that is never built: its lines are computed when they are asked for. */
export abstract class ComputedMatrix extends Matrix {
  private readonly keeps = this.rows * this.columns <= MOST_KEPT_ENTRIES;
  private readonly keptRows = new Map<number, Line>();
  private readonly keptColumns = new Map<number, Line>();

  protected abstract fillRow(item: number, values: Float64Array): void;

  protected abstract fillColumn(target: number, values: Float64Array): void;

  row(item: number): Line {
    return this.keptRows.get(item) ?? this.compute(item, true);
  }

  column(target: number): Line {
    if (this.keeps && this.traits.symmetric) return this.row(target);
    return this.keptColumns.get(target) ?? this.compute(target, false);
  }

  protected keptEntry(item: number, target: number): number | undefined {
    return this.keptRows.get(item)?.values[target];
  }

  private compute(index: number, isRow: boolean): Line {
    const kept = isRow ? this.keptRows : this.keptColumns;
    const slot = this.keeps ? index : -1;
    const line = kept.get(slot) ?? { values: new Float64Array(isRow ? this.columns : this.rows), indices: undefined };
    const fill = (): void => (isRow ? this.fillRow(index, line.values) : this.fillColumn(index, line.values));
    if (this.keeps) uncounted(fill);
    else fill();
    kept.set(slot, line);
    return line;
  }
}

/** A similarity made from a given matrix of distances. */
export class CurvedMatrix extends ComputedMatrix {
  constructor(
    private readonly distances: Matrix,
    private readonly curve: Curve,
  ) {
    super(distances.rows, distances.columns, curveTraits(curve, distances.traits));
  }

  entry(item: number, target: number): number {
    return this.keptEntry(item, target) ?? curveAt(this.curve, this.distances.entry(item, target));
  }

  protected fillRow(item: number, values: Float64Array): void {
    this.fill(this.distances.row(item), values);
  }

  protected fillColumn(target: number, values: Float64Array): void {
    this.fill(this.distances.column(target), values);
  }

  private fill(distances: Line, values: Float64Array): void {
    addLine(values.fill(0), distances, 1);
    applyCurve(this.curve, values);
  }
}

/** A matrix that takes work to build, which a check that needs only its traits never pays for. */
export class DeferredMatrix extends Matrix {
  private readonly built: () => Matrix;

  constructor({ rows, columns }: Matrix, traits: Traits, build: () => Matrix) {
    super(rows, columns, traits);
    this.built = lazy(build);
  }

  override get isSparse(): boolean {
    return this.built().isSparse;
  }

  entry(item: number, target: number): number {
    return this.built().entry(item, target);
  }

  row(item: number): Line {
    return this.built().row(item);
  }

  column(target: number): Line {
    return this.built().column(target);
  }

  override addBands(bands: Bands, sums: Float64Array): number {
    return this.built().addBands(bands, sums);
  }
}
