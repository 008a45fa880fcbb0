import { lazy } from '../../base/lazy';
import { countWork } from '../../base/work';
import { FlowOracle } from '../functions/capacitated';
import type { Objective } from '../objective';
import { ROUNDING } from '../rounding';
import { shortfallNetwork } from '../transport/shortage';
import type { Transport } from '../transport/transport';
import { Constraint, type ConstraintTracker, type Penalty, RecomputedPenalty } from './constraint';
import { type Row, rowAlong } from './rows';
import { TotalFloor, typicalSize } from './total-floor';

/** The picks have room for every target that must be served, where targets may be divided. */
export class Servable extends Constraint {
  readonly isHereditary = false;
  override readonly isRising = true;
  private readonly leastRoom: number;

  constructor(
    readonly transport: Transport,
    /** The transport's own function. */
    override readonly formula: Objective,
  ) {
    super();
    this.reaches = { kind: 'transport', transport };
    this.leastRoom = transport.leastRoom();
  }

  override readonly leastSize = lazy(() => {
    const largest = this.transport.capacities.toSorted().reverse();
    let size = 1;
    for (let room = largest[0]; room < this.leastRoom && size <= largest.length; size++) room += largest[size] ?? 0;
    return size;
  });

  /** The function's linear form holds the targets' own rows. */
  override rows(): Row[] {
    const inAll = rowAlong({ values: this.transport.capacities }, this.leastRoom);
    return [inAll, { formula: this.formula, least: Number.NEGATIVE_INFINITY, isWhole: false }];
  }

  override violation(set: readonly number[]): number {
    const { transport, leastRoom } = this;
    const room = set.reduce((sum, item) => sum + transport.capacities[item], 0);
    countWork(set.length);
    if (room < leastRoom) return leastRoom - room;
    const isAmple = set.length > 0 && room >= transport.need() * (transport.isExact() ? 1 : 1 + 1e-9);
    return isAmple && transport.isComplete() ? 0 : transport.divisionOf(set).shortfall;
  }

  track(): ConstraintTracker {
    const { capacities } = this.transport;
    const picked: number[] = [];
    const violation = (): number => this.violation(picked);
    return {
      get violation() {
        return violation();
      },
      admits: () => true,
      mayBeMetWith: (item) => picked.reduce((sum, pick) => sum + capacities[pick], capacities[item]) >= this.leastRoom,
      usage: () => 0,
      add: (item) => picked.push(item),
      remove: (item) => picked.splice(picked.lastIndexOf(item), 1),
    };
  }

  private readonly shortfalls = lazy(() => shortfallNetwork(this.transport));

  override penalty(n: number): Penalty {
    const { transport } = this;
    if (transport.isComplete() && this.leastRoom > 0)
      return new TotalFloor(transport.capacities, this.leastRoom).penalty(n, 'balanced');
    const oracle = new FlowOracle(this.shortfalls(), true);
    const unit = typicalSize(oracle.gains);
    const shortfall = (): number => (-oracle.value > oracle.valueError + ROUNDING * unit ? -oracle.value : 0);
    return new RecomputedPenalty(n, oracle, {
      value: () => shortfall() / unit,
      fill(violationDrops, isPicked, from, to) {
        for (let item = from; item < to; item++)
          violationDrops[item] =
            (isPicked[item] ? -oracle.loss(item) : Math.min(shortfall(), oracle.gains[item])) / unit;
      },
    });
  }
}
