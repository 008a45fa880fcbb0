import { contentKey } from '../base/cache';
import { Fault, type Span } from '../base/diagnostic';
import { type Lazy, lazy } from '../base/lazy';
import { setOfIds } from '../base/wording';
import type { Ids } from '../data/ids';
import type { Sheet } from '../data/table';
import { givenFunction } from '../engine/functions/given';
import { type Evaluate, placeIn, ValueOracle } from '../engine/functions/value-oracle';
import { NO_ITEM } from '../engine/set-function';
import { findColumn } from '../library/columns';
import { deferred, type Environment } from '../library/environment';
import { writtenAt } from '../library/origins';
import { tableOf } from '../library/tables/outside-rows';
import type { FunctionValue, TableValue } from '../library/values';
import type { Formula } from '../theory/facts';

/** Sets of ids, each in the order of its table: `base` with an id put in at its place, or alone where there is none. */
export interface Batch {
  base: string[];
  added: [id?: string, place?: number][];
}

export const setIn = ({ base }: Batch, [id, place = 0]: Batch['added'][number]): string[] =>
  id === undefined ? [...base] : base.toSpliced(place, 0, id);

/** The values of a batch's first sets. A `failure` is about the set after those. */
export interface Evaluated {
  values: number[];
  failure?: { code: string; verb: string; reason?: string };
}

export interface GivenTable {
  id?: string;
  sheet: Lazy<Sheet>;
}

export interface GivenFunction {
  ground: string;
  evaluate(batch: Batch): Evaluated;
  /** Set once it has failed. It is then not called again. */
  fault?: Fault;
}

/** What the calling program gives, by name. Only a program can: no text or file adds to it. */
export type GivenNames = ReadonlyMap<string, GivenTable | GivenFunction>;

export function givenTable(name: string, { id, sheet }: GivenTable, span: Span, environment: Environment): TableValue {
  const { columns, rowCount } = sheet();
  const [key, names] = [contentKey('given', name), columns.map((column) => column.name)];
  const idPosition = id === undefined ? undefined : findColumn({ names }, id, span);
  const table = tableOf({ key, names, count: rowCount, idPosition, sheet }, span, (compute) =>
    deferred(environment, contentKey('ids', key), span, compute),
  );
  table.items.name = name;
  return table;
}

const inIds =
  (name: string, given: GivenFunction, ids: Ids, span: Span): Evaluate =>
  (base, items) => {
    if (given.fault) throw given.fault;
    const batch: Batch = {
      base: base.map((item) => ids.at(item)),
      added: items.map((item) => (item === NO_ITEM ? [] : [ids.at(item), placeIn(base, item)])),
    };
    const { values, failure } = given.evaluate(batch);
    if (!failure) return values;
    const set = setIn(batch, batch.added[values.length]);
    const where = set.length === 0 ? 'the empty set' : setOfIds(set);
    const hint = set.length === 0 ? 'It needs a value for no ids too, such as 0.' : undefined;
    const ending = failure.reason ? `: ${failure.reason.replace(/[^.!?…]$/, '$&.')}` : '.';
    given.fault = new Fault(failure.code, `${name} ${failure.verb} on ${where}${ending}`, { span, hint });
    throw given.fault;
  };

export function givenAtom(name: string, given: GivenFunction, { items }: TableValue, span: Span): FunctionValue {
  const setFunction = lazy(() =>
    givenFunction(new ValueOracle(inIds(name, given, items.ids(), span)), items.ids().count),
  );
  const formula: Formula = {
    kind: 'atom',
    load: setFunction,
    state: () => ({
      rule: 'given by the program',
      atEmpty: setFunction().prefixes([]).values[0],
      failedPremise: {
        message: `${name} comes from the program, so only what is assumed of it is known.`,
        hint: `State what holds, as in: assume ${name} is monotone, nonnegative, submodular.`,
      },
    }),
  };
  return {
    type: 'function',
    key: contentKey('given', name),
    formula: writtenAt({ span, text: name, name }, formula),
    items,
    parts: 1,
    geometry: {},
  };
}
