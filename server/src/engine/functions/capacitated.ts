import { transportRelaxation } from '../relaxations/transport';
import { ROUNDING } from '../rounding';
import type { Oracle, Prefixes, SetFunction } from '../set-function';
import { accountOf, allocationOf } from '../transport/allocation';
import { Flow } from '../transport/flow';
import { Knapsacks } from '../transport/knapsack';
import { FlowLevels } from '../transport/levels';
import type { Network } from '../transport/network';
import type { Transport } from '../transport/transport';
import { submodularCeiling } from './ceiling';

/**
 * The negative of the least cost of serving the targets, where they may be divided. Where they must go whole, this is
 * only a limit on the function, and the solver values each set by an assignment of its own.
 */
export function capacitated(transport: Transport): SetFunction {
  const prefixes = (order: readonly number[], first = 0): Prefixes => {
    const { length } = order;
    const values = new Float64Array(length + 1);
    const magnitudes = new Float64Array(length + 1);
    let finiteFrom = 0;
    const flow = first < length ? new Flow(transport, order.slice(0, first)) : undefined;
    for (let step = first; step <= length; step++) {
      if (step > first && step < length) flow?.open(order[step - 1]);
      const account = flow && step < length ? accountOf(transport, allocationOf(flow)) : transport.divisionOf(order);
      values[step] = 0 - account.cost;
      magnitudes[step] = account.magnitude;
      if (account.shortfall > 0) finiteFrom = step + 1;
    }
    return { values, magnitudes, finiteFrom };
  };
  const setFunction: SetFunction = {
    structure: { kind: 'transport', transport },
    isCostly: true,
    oracle: (demand) => new FlowOracle(transport, demand?.mayLag === true),
    prefixes,
    ceiling: (size) => (transport.data.limits ? 0 : submodularCeiling(setFunction, size)),
    relax: (start) => transportRelaxation(transport, start),
  };
  return setFunction;
}

/** A gain starts as the limit that the flow's prices give. Settling it opens the item, and takes that back. */
export class FlowOracle implements Oracle {
  private readonly flow: Flow;
  private readonly knapsacks: Knapsacks;
  private readonly current: Float64Array;
  /** NaN for a gain that is not settled at this set. */
  private readonly errors: Float64Array;
  /** No gain is above these. They hold until a pick leaves, since gains only fall. */
  private readonly limits: Float64Array;
  private known: { value: number; error: number; levels: FlowLevels } | undefined;
  private areGainsStale = true;
  readonly lags: Oracle['lags'];

  constructor(
    network: Network,
    /** Otherwise a gain that is not settled may be wrong by all of itself. */
    private readonly mayLag: boolean,
  ) {
    const n = network.capacities.length;
    this.flow = new Flow(network);
    this.knapsacks = new Knapsacks(network);
    this.current = new Float64Array(n);
    this.errors = new Float64Array(n).fill(Number.NaN);
    this.limits = new Float64Array(n).fill(Number.POSITIVE_INFINITY);
    this.lags = mayLag ? (item) => !this.isSettled(item) : undefined;
  }

  get value(): number {
    return this.state.value;
  }

  get valueError(): number {
    return this.state.error;
  }

  get gains(): Float64Array {
    const { current, limits, knapsacks } = this;
    for (let item = 0; this.areGainsStale && item < current.length; item++) {
      limits[item] = Math.min(limits[item], knapsacks.fill(item, this.state.levels.values).saving + this.state.error);
      current[item] = limits[item];
    }
    this.areGainsStale = false;
    return current;
  }

  get largestError(): number {
    return this.current.reduce((largest, _, item) => Math.max(largest, this.error(item)), 0);
  }

  error(item: number): number {
    if (!Number.isNaN(this.errors[item])) return this.errors[item];
    const gain = this.gains[item];
    return this.mayLag || this.isSettled(item) ? 2 * (this.valueError + ROUNDING * gain) : gain;
  }

  limitOn(item: number): number {
    return this.gains[item] + (Number.isNaN(this.errors[item]) ? 0 : this.errors[item]);
  }

  settle(item: number): void {
    if (this.isSettled(item)) return;
    const { flow, value, valueError, gains } = this;
    flow.attempt(() => {
      flow.open(item);
      const after = this.measure();
      gains[item] = Math.max(0, after.value - value);
      this.errors[item] = after.error + valueError;
      this.limits[item] = gains[item] + this.errors[item];
      return false;
    });
  }

  loss(item: number): number {
    return this.state.levels.without(this.flow.siteOf(item));
  }

  add(item: number): void {
    this.flow.open(item);
    this.forget();
  }

  remove(item: number): void {
    this.flow.close(item);
    this.limits.fill(Number.POSITIVE_INFINITY);
    this.forget();
  }

  /** With no pick there are no prices, and the limit is the gain. */
  private isSettled(item: number): boolean {
    return !Number.isNaN(this.errors[item]) || this.flow.sites.length === 1;
  }

  private get state(): NonNullable<FlowOracle['known']> {
    this.known ??= this.measure();
    return this.known;
  }

  private measure(): NonNullable<FlowOracle['known']> {
    const { cost, magnitude } = this.flow.cost();
    const levels = new FlowLevels(this.flow);
    return { value: 0 - cost, error: levels.gap + ROUNDING * magnitude, levels };
  }

  private forget(): void {
    this.known = undefined;
    this.areGainsStale = true;
    this.errors.fill(Number.NaN);
  }
}
