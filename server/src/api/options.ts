import { listed, nearMiss, quoted } from '../base/wording';
import { COUNTING } from '../library/builtin';
import { CHOICES, type Choices, must, readChoice, WrongCall } from './choices';
import type { Options, SetFunction, Table } from './declarations';

/** Not every caller has types, so each option is checked. What is in a table is data, and is judged as a file is. */

export interface CheckedOptions extends Choices, Pick<Options, 'directory' | 'assignments' | 'signal' | 'onProgress'> {
  tables?: [name: string, table: Table][];
  functions?: [name: string, given: SetFunction][];
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !(Symbol.iterator in value);

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);

const placed = new WeakSet<WrongCall>();

/** Says in a wrong call's message which part of it is meant. */
function at<T>(field: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof WrongCall)) throw error;
    const outer = new WrongCall(`${field}${placed.has(error) ? '.' : ': '}${error.message}`);
    placed.add(outer);
    throw outer;
  }
}

type Reader = (value: unknown) => unknown;

const being =
  (words: string, holds: (value: unknown) => boolean): Reader =>
  (value) => {
    must(holds(value), words);
    return value;
  };

const TEXT = being('a string', (value) => typeof value === 'string');
const CALLABLE = being('a function', (value) => typeof value === 'function');

function fieldsOf(value: unknown, readers: Record<string, Reader>): Record<string, unknown> {
  must(isRecord(value), 'an object');
  const [fields, known] = [value as Record<string, unknown>, Object.keys(readers)];
  const stray = Object.keys(fields).find((name) => !known.includes(name));
  if (stray !== undefined) {
    const meant = nearMiss(stray, known);
    throw new WrongCall(
      `There is no ${quoted(stray)}. ${meant ? `Did you mean ${meant}?` : `It takes ${listed(known)}.`}`,
    );
  }
  const present = known.filter((name) => fields[name] !== undefined);
  return Object.fromEntries(present.map((name) => [name, at(name, () => readers[name](fields[name]))]));
}

const byName =
  (read: Reader): Reader =>
  (value) => {
    must(isRecord(value), 'an object, with a field for each name');
    return Object.entries(value as object).map(([name, one]) => [name.normalize(), at(name, () => read(one))]);
  };

const TABLE_FORMS = '{ records }, { columns } or { vectors, width }';

function readTable(value: unknown): unknown {
  must(isRecord(value), TABLE_FORMS);
  const table = fieldsOf(value, {
    id: TEXT,
    records: being('an array of objects', Array.isArray),
    columns(columns) {
      byName(being('an array, or a typed one', isList))(columns);
      return columns;
    },
    vectors: being('one flat array of numbers', (list) => isList(list) && typeof list[0] !== 'object'),
    width: being(COUNTING.words, (width) => COUNTING.allows(width as number)),
  });
  const forms = ['records', 'columns', 'vectors'].filter((form) => form in table);
  must(forms.length === 1 && (forms[0] === 'vectors') === (table.width !== undefined), TABLE_FORMS);
  return table;
}

function readFunction(given: unknown): unknown {
  must(isRecord(given), '{ ground, value }');
  const { ground, value } = given as Record<string, unknown>;
  at('ground', () => TEXT(ground));
  at('value', () => CALLABLE(value));
  return given;
}

const OWN_READERS: Record<Exclude<keyof Options, keyof Choices>, Reader> = {
  tables: byName(readTable),
  functions: byName(readFunction),
  directory: TEXT,
  assignments: being('true or false', (value) => typeof value === 'boolean'),
  signal: being('an AbortSignal', (signal) => isRecord(signal) && typeof signal.throwIfAborted === 'function'),
  onProgress: CALLABLE,
};

const READERS: Record<string, Reader> = {
  ...OWN_READERS,
  ...Object.fromEntries(CHOICES.map((choice) => [choice.name, (given: unknown) => readChoice(choice, given)])),
};

export function checkedOptions(text: unknown, options: unknown): CheckedOptions {
  at('text', () => TEXT(text));
  const checked: CheckedOptions = at('options', () => fieldsOf(options, READERS));
  const twin = checked.tables?.find(([name]) => checked.functions?.some(([other]) => other === name));
  if (twin) throw new WrongCall(`options: ${quoted(twin[0])} names both a table and a function.`);
  return checked;
}
