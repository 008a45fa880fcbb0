import { memoized } from '../../base/lazy';
import { countWork, workDone } from '../../base/work';
import { eigenvalueRange } from '../../engine/matrices/spectrum';
import { soleTerm } from '../../engine/objective';
import { withAllowance } from '../../engine/rounding';
import { negligibleGap } from '../bounds/certificate';
import type { Instance } from '../problem';
import type { ProofMethod, Session } from '../session';
import { limitsOnlySize } from '../shape';

/** Branch and bound for `r_squared`. A fit never gains by losing a column, so all that a branch has left bound it (Furnival and Wilson 1974). */

const MOST_COLUMNS = 1000;
/** With columns so nearly dependent that rounding could move R² by more, few branches could be cut. */
const MOST_ALLOWANCE = 1e-3;
const WORK_BETWEEN_CLAIMS = 10_000_000;

/** The covariances of some columns and, in the last place, of the target, once the picks are taken out. */
interface Rest {
  items: number[];
  /** Row after row, of which only the entries up to the diagonal are filled. */
  covariances: Float64Array;
  picks: number[];
  /** R² of the picks. */
  explained: number;
}

function entryOf({ items, covariances }: Rest, one: number, other: number): number {
  return covariances[Math.max(one, other) * (items.length + 1) + Math.min(one, other)];
}

/** Picks the column at one place, and keeps those at some others. */
function after(rest: Rest, place: number, kept: number[]): Rest {
  const target = rest.items.length;
  const places = [...kept, target];
  const root = Math.sqrt(entryOf(rest, place, place));
  const along = Float64Array.from(places, (one) => entryOf(rest, one, place) / root);
  const covariances = new Float64Array(places.length ** 2);
  for (let row = 0; row < places.length; row++)
    for (let at = 0; at <= row; at++)
      covariances[row * places.length + at] = entryOf(rest, places[row], places[at]) - along[row] * along[at];
  countWork(2 * covariances.length + 100);
  const [items, picks] = [kept.map((one) => rest.items[one]), [...rest.picks, rest.items[place]]];
  return { items, covariances, picks, explained: rest.explained + along[kept.length] ** 2 };
}

/** The places in the order of forward selection. After so many steps, the others follow by their gains. */
function forwardOrder(rest: Rest, steps: number): number[] {
  const count = rest.items.length;
  const open = [...rest.items.keys()];
  const variances = Float64Array.from(open, (place) => entryOf(rest, place, place));
  const withTarget = Float64Array.from(open, (place) => entryOf(rest, count, place));
  const gainOf = (place: number): number => withTarget[place] ** 2 / variances[place];
  const factor = new Float64Array(count * steps);
  const order: number[] = [];
  for (let step = 0; step < steps && open.length > 0; step++) {
    let best = 0;
    for (let at = 1; at < open.length; at++) if (gainOf(open[at]) > gainOf(open[best])) best = at;
    const [pivot] = open.splice(best, 1);
    const root = Math.sqrt(variances[pivot]);
    order.push(pivot);
    for (const place of open) {
      let value = entryOf(rest, place, pivot);
      for (let at = 0; at < step; at++) value -= factor[place * steps + at] * factor[pivot * steps + at];
      value /= root;
      factor[place * steps + step] = value;
      variances[place] -= value * value;
      withTarget[place] -= (value * withTarget[pivot]) / root;
    }
  }
  countWork(count * steps * (steps / 2 + 10));
  return [...order, ...open.sort((a, b) => gainOf(b) - gainOf(a))];
}

/** For each place in the order, R² with that column and all the later ones. It is one Cholesky factor, from the end. */
function tailBounds(rest: Rest, order: number[]): Float64Array {
  const count = order.length;
  const places = [...order.toReversed(), count];
  const factor = new Float64Array((count + 1) * count);
  for (let row = 0; row <= count; row++) {
    for (let column = 0; column <= row && column < count; column++) {
      let value = entryOf(rest, places[row], places[column]);
      for (let at = 0; at < column; at++) value -= factor[row * count + at] * factor[column * count + at];
      factor[row * count + column] = row === column ? Math.sqrt(value) : value / factor[column * count + column];
    }
    countWork(row * (row / 2 + 5));
  }
  const bounds = new Float64Array(count);
  for (let [at, sum] = [0, rest.explained]; at < count; at++) {
    sum += factor[count * count + at] ** 2;
    bounds[count - 1 - at] = sum;
  }
  return bounds;
}

/** Calls `offer` with each one or two further picks that may reach the bar. */
function tryLast(rest: Rest, left: number, bar: () => number, offer: (picks: number[]) => void): void {
  const { items, covariances, picks, explained } = rest;
  const size = items.length + 1;
  const target = items.length * size;
  let needed = bar() - explained;
  for (let one = 0; one < items.length; one++) {
    const variance = covariances[one * size + one];
    const slope = covariances[target + one] / variance;
    const gain = slope * covariances[target + one];
    if (left === 1 && !(gain <= needed)) offer([...picks, items[one]]);
    for (let other = 0; left > 1 && other < one; other++) {
      const shared = covariances[one * size + other];
      const covariance = covariances[target + other] - slope * shared;
      if (
        covariance * covariance <=
        (needed - gain) * (covariances[other * size + other] - (shared * shared) / variance)
      )
        continue;
      offer([...picks, items[one], items[other]]);
      needed = bar() - explained;
    }
  }
  countWork(2 * size * size);
}

interface Regression {
  root: Rest;
  /** How far rounding may have moved any R² here. */
  allowance: number;
  /** The objective's value at an R², and the reverse. */
  factor: number;
  constant: number;
}

function regressionOf(instance: Instance): Regression | undefined {
  const { objective, n, region } = instance;
  const { structure, factor = 0, constant = 0 } = soleTerm(objective, n) ?? {};
  if (structure?.kind !== 'regression' || factor <= 0 || !limitsOnlySize(instance)) return undefined;
  const { correlations, withTarget, ridge, rounding } = structure;
  // A constant column adds nothing to any fit.
  const items = [...region.included, ...region.candidates()].filter((item) => correlations.entry(item, item) > 0);
  const count = items.length;
  if (count === 0 || count > MOST_COLUMNS) return undefined;
  const square = new Float64Array(count * count);
  const covariances = new Float64Array((count + 1) ** 2);
  items.forEach((item, row) => {
    const { values } = correlations.row(item);
    for (let at = 0; at < count; at++)
      square[row * count + at] = covariances[row * (count + 1) + at] = values[items[at]] + (at === row ? ridge : 0);
    covariances[count * (count + 1) + row] = withTarget[item];
  });
  // A Cholesky factor is exact for a matrix this near, and the coefficients' squares sum to at most 1 / λ_min.
  const nearness = (count + 1) * (rounding + (count + 1) * Number.EPSILON) * (1 + ridge);
  const least = eigenvalueRange(square, count).low - nearness;
  const allowance = 2 * nearness * (1 + 1 / least);
  if (!(least > 0 && allowance <= MOST_ALLOWANCE)) return undefined;
  let root: Rest = { items, covariances, picks: [], explained: 0 };
  while (region.included.includes(root.items[0])) root = after(root, 0, [...root.items.keys()].slice(1));
  return { root, allowance, factor, constant };
}

const regressionIn = memoized(({ instance }: Session) => regressionOf(instance), new WeakMap());

export const bestSubset: ProofMethod = {
  accepts: (session) => session.own.selected !== undefined && regressionIn(session) !== undefined,
  *prove(session) {
    const { instance, own, certificate, search } = session;
    const { region, objective } = instance;
    const { root, allowance, factor, constant } = regressionIn(session) as Regression;
    const gapOf = negligibleGap(instance);
    const bar = (): number => (own.value + gapOf(own.value) - constant) / factor - allowance;
    const offer = (picks: number[]): void => void own.offer(region.filled(picks));

    function* explore(rest: Rest, left: number): Generator<void> {
      if (rest.items.length <= left) return offer([...rest.picks, ...rest.items]);
      if (left <= 2) return tryLast(rest, left, bar, offer);
      const order = forwardOrder(rest, 2 * left + 8);
      const bounds = tailBounds(rest, order);
      for (let at = 0; at + left <= order.length && !(bounds[at] <= bar()); at++) {
        const open = Math.max(bounds[at], bar() + allowance) + allowance;
        if (rest === root) certificate.tighten(objective, withAllowance(constant + factor * open));
        yield* explore(after(rest, order[at], order.slice(at + 1)), left - 1);
        yield;
      }
    }

    let next = workDone() + WORK_BETWEEN_CLAIMS;
    for (const _ of region.freePicks > 0 ? explore(root, region.freePicks) : []) {
      if (workDone() < next) continue;
      if (search && !search.isDone) search.takeTurn();
      next = workDone() + WORK_BETWEEN_CLAIMS;
      yield { by: 'bound', about: own, isOptimal: false };
    }
    yield session.exhaust('branch-and-bound', own);
  },
};
