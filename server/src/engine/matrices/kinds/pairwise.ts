import { countWork } from '../../../base/work';
import type { PickList, Traits } from '../matrix';
import { ComputedMatrix } from './computed';

/** An entry from an item and a target alone, and about how much work it takes. */
export interface Measure {
  between(item: number, target: number): number;
  cost: number;
  pickList?(): PickList;
}

export class PairwiseMatrix extends ComputedMatrix {
  constructor(
    rows: number,
    columns: number,
    traits: Traits,
    private readonly measure: Measure,
  ) {
    super(rows, columns, traits);
  }

  entry(item: number, target: number): number {
    return this.keptEntry(item, target) ?? this.measure.between(item, target);
  }

  override pickList(): PickList {
    return this.measure.pickList?.() ?? super.pickList();
  }

  protected fillRow(item: number, values: Float64Array): void {
    for (let target = 0; target < values.length; target++) values[target] = this.measure.between(item, target);
    countWork(values.length * this.measure.cost);
  }

  protected fillColumn(target: number, values: Float64Array): void {
    for (let item = 0; item < values.length; item++) values[item] = this.measure.between(item, target);
    countWork(values.length * this.measure.cost);
  }
}
