import { type Cache, contentKey } from '../base/cache';
import {
  blame,
  type Diagnostic,
  Fault,
  type Fix,
  insertAt,
  replaceWith,
  type Span,
  unlessFault,
  wrapWith,
} from '../base/diagnostic';
import { type Lazy, lazy } from '../base/lazy';
import { quoted } from '../base/wording';
import type { DataSource, LoadRequest, Outline } from '../data/source';
import type { Column } from '../data/table';
import { numbersTogether, readNonNegative, readVectors } from '../data/vectors';
import type { Builtin } from './builtin';
import type { Origin } from './origins';
import type { ColumnValue, MatrixValue, TableValue, Value, Vectors } from './values';

/** A doubt about the data. It bears on each problem that uses the statement in which `site` lies. */
export interface DataWarning {
  site: Span;
  find: Lazy<Diagnostic | undefined>;
  /** An id. The warning does not bear on a problem that excludes it. */
  unlessExcluded?: string;
}

/** What a look at the data found. It is kept from one version of a text to the next, so it holds no place. */
export interface Finding {
  message: string;
  hint?: string;
  /** What a fix needs to know, such as a column's name. */
  subject?: string;
}

export interface WarningCheck extends Pick<DataWarning, 'unlessExcluded'> {
  code: string;
  /** Tells apart two checks of one call that have the same code. */
  part?: string;
  span: Span;
  find(): Finding | undefined;
  fixes?(subject: string | undefined): Fix[];
}

/** What evaluating a file reads from and adds to. */
export interface Environment {
  source: DataSource;
  cache: Cache;
  diagnostics: Diagnostic[];
  /** Checks that need the data, in the order of the text. */
  validations: { span: Span; run: Lazy<unknown> }[];
  warnings: DataWarning[];
  loads: { request: LoadRequest; span: Span; outline: Outline | undefined }[];
}

export interface Given {
  value: Value;
  span: Span;
}

/** Puts off a computation on data. It is kept by content, run when the file is checked, and its faults go to `span`. */
export function deferred<T>(environment: Environment, key: string, span: Span, compute: () => T): Lazy<T> {
  environment.cache.keep(key);
  const run = lazy(() => blame(span, () => environment.cache.get(key, compute)));
  environment.validations.push({ span, run });
  return run;
}

/** Puts off a look at the data. Its finding is kept by `keys`; its place and its fixes come from today's text. */
export function warn(environment: Environment, keys: string[], site: Span, check: WarningCheck): void {
  const { code, part, span, unlessExcluded } = check;
  const key = contentKey('warning', code, part, ...keys);
  environment.cache.keep(key);
  const find = lazy((): Diagnostic | undefined => {
    // Whatever needs that data reports its faults.
    const finding = unlessFault(() => environment.cache.get(key, check.find));
    if (!finding) return undefined;
    const { message, hint, subject } = finding;
    return { severity: 'warning', code, message, hint, span, fixes: check.fixes?.(subject), isAboutData: true };
  });
  environment.warnings.push({ site, find, unlessExcluded });
}

export const dropMissingFix = ({ origin }: TableValue): Fix =>
  wrapWith('Leave out the rows with a missing cell', origin, 'drop_missing(', ')');

export function vectorsOf(value: TableValue | ColumnValue): Vectors {
  if (value.type === 'column') return { table: value.table, width: 1, columns: () => [value.column()] };
  const columns = (): Column[] => value.columns().filter((_, position) => !value.omitted.includes(position));
  return { table: value, width: value.names && value.names.length - value.omitted.length, columns };
}

/** The vectors' numbers, row after row. With `need`, none may be negative. */
export function numbersOf({ table, columns }: Vectors, span: Span, need?: string): Float64Array {
  const [chosen, rowCount] = [columns(), table.items.ids().count];
  try {
    return blame(span, () => (need ? readNonNegative(chosen, rowCount, need) : readVectors(chosen, rowCount)));
  } catch (error) {
    if (error instanceof Fault && error.code === 'missing-cell') {
      error.details.fixes = [dropMissingFix(table)];
    }
    throw error;
  }
}

/** As `numbersOf`, a column at a time. */
export function eachColumnOf<T>(vectors: Vectors, span: Span, use: (numbers: Float64Array, column: Column) => T): T[] {
  const columns = vectors.columns();
  const sources = blame(span, () => numbersTogether(columns));
  return columns.map((column, at) =>
    use(numbersOf({ ...vectors, columns: () => [{ ...column, numbers: () => sources[at] }] }, span), column),
  );
}

/** A call whose arguments have been matched to a built-in's parameters, and have their types. */
export class Call {
  readonly key: string;

  constructor(
    readonly builtin: Builtin,
    readonly origin: Origin,
    private readonly given: Map<string, Given[]>,
    readonly environment: Environment,
  ) {
    const parts = [builtin.name];
    for (const [name, all] of given) for (const { value } of all) parts.push(name, value.key);
    this.key = contentKey(...parts);
  }

  all(name: string): Given[] {
    return this.given.get(name) ?? [];
  }

  has(name: string): boolean {
    return this.given.has(name);
  }

  span(name: string): Span {
    return this.all(name)[0]?.span ?? this.origin.span;
  }

  number(name: string): number {
    return this.scalar(name) as number;
  }

  /** Undefined for an optional argument that is not there. */
  text(name: string): string | undefined {
    return this.scalar(name) as string | undefined;
  }

  table(name: string): TableValue {
    return this.all(name)[0].value as TableValue;
  }

  column(name: string): ColumnValue {
    return this.all(name)[0].value as ColumnValue;
  }

  matrix(name: string): MatrixValue {
    return this.all(name)[0].value as MatrixValue;
  }

  vectors(name: string): Vectors {
    const value = this.all(name)[0].value as TableValue | ColumnValue;
    const vectors = vectorsOf(value);
    if (vectors.width === 0) this.fail(name, 'wrong-type', 'This table has no columns besides its ids.');
    if (value.type === 'table' && value.hasNumericIds) {
      this.warnAtOnce({
        code: 'numeric-ids',
        message: `The first column, ${quoted(value.names?.[0] ?? '')}, holds the ids, so its numbers are left out here.`,
        hint: 'Name the columns that you mean, as in t[x, y].',
        span: this.span(name),
      });
    }
    return vectors;
  }

  /** A column's numbers. Only for use inside `defer`. */
  numbers(name: string, need?: string): Float64Array {
    return numbersOf(vectorsOf(this.column(name)), this.span(name), need);
  }

  defer<T>(compute: () => T, part = ''): Lazy<T> {
    return deferred(this.environment, this.key + part, this.origin.span, compute);
  }

  warn(check: WarningCheck): void {
    warn(this.environment, [this.key], this.origin.span, check);
  }

  /** A warning about the data that its outline is enough for, so the editor shows it without waiting. */
  warnAtOnce(warning: Omit<Diagnostic, 'severity'>): void {
    const diagnostic: Diagnostic = { ...warning, severity: 'warning', isAboutData: true };
    this.environment.diagnostics.push(diagnostic);
    this.environment.warnings.push({ site: this.origin.span, find: () => diagnostic });
  }

  get argumentsEnd(): number {
    return Math.max(...[...this.given.values()].flat().map(({ span }) => span.end));
  }

  /** Sets an argument, whether or not it is there. */
  fixArgument(name: string, written: string): Fix {
    if (this.has(name)) return replaceWith(this.span(name), written);
    return { title: `Add ${name}: ${written}`, edits: [insertAt(this.argumentsEnd, `, ${name}: ${written}`)] };
  }

  fail(name: string, code: string, message: string, hint?: string): never {
    throw new Fault(code, message, { span: this.span(name), hint });
  }

  /** Fails unless the columns are all of one table. */
  requireSameRows(...names: string[]): void {
    const given = names.flatMap((name) => this.all(name));
    const rowsOf = ({ value }: Given): string => (value as ColumnValue).table.items.key;
    const stranger = given.find((other) => rowsOf(other) !== rowsOf(given[0]));
    if (stranger) {
      throw new Fault('wrong-table', `The columns in ${this.builtin.name} must all come from one table.`, {
        span: stranger.span,
      });
    }
  }

  private scalar(name: string): unknown {
    const [given] = this.all(name);
    return given
      ? (given.value as { value: unknown }).value
      : this.builtin.parameters?.find((parameter) => parameter.name === name)?.default;
  }
}
