import { contentKey } from '../base/cache';
import { type Diagnostic, Fault, type Fix, insertAt, replaceWith, type Span } from '../base/diagnostic';
import type { Lazy } from '../base/lazy';
import { deferred, type Environment, type WarningCheck, warn, warnAtOnce } from './environment';
import type { Origin } from './origins';
import type { ColumnValue, Spanned, Value } from './values';

/** What a built-in receives for a parameter. */
export interface Argument<T> extends Spanned<T> {
  /** Its parameter's. */
  name: string;
  /** It is not written, so its span is the whole call's. */
  isDefault?: boolean;
}

/** Fails at an argument. */
export function reject({ span }: { span: Span }, code: string, message: string, hint?: string): never {
  throw new Fault(code, message, { span, hint });
}

/** One use of a built-in: where it stands, and how it puts off work and warns. */
export class Call {
  readonly key: string;

  /** `args` are those that are written, in the order of the parameters. */
  constructor(
    readonly name: string,
    readonly origin: Origin,
    readonly args: Argument<Value>[],
    readonly environment: Environment,
  ) {
    this.key = contentKey(name, ...args.flatMap((argument) => [argument.name, argument.value.key]));
  }

  defer<T>(compute: () => T, part = ''): Lazy<T> {
    return deferred(this.environment, this.key + part, this.origin.span, compute);
  }

  warn(check: WarningCheck): void {
    warn(this.environment, [this.key], this.origin.span, check);
  }

  warnAtOnce(warning: Omit<Diagnostic, 'severity'>): void {
    warnAtOnce(this.environment, this.origin.span, warning);
  }

  get nameSpan(): Span {
    return { start: this.origin.span.start, end: this.origin.span.start + this.name.length };
  }

  get argumentsEnd(): number {
    return Math.max(...this.args.map(({ span }) => span.end));
  }

  /** Sets an argument, whether or not it is written. */
  fixArgument({ name, span, isDefault }: Omit<Argument<unknown>, 'value'>, text: string): Fix {
    if (!isDefault) return replaceWith(span, text);
    return { title: `Add ${name}: ${text}`, edits: [insertAt(this.argumentsEnd, `, ${name}: ${text}`)] };
  }

  /** Fails unless the columns are all of one table. */
  requireSameRows(first: Spanned<ColumnValue>, ...others: (Spanned<ColumnValue> | undefined)[]): void {
    const foreign = others.find((other) => other && other.value.table.items.key !== first.value.table.items.key);
    if (foreign) reject(foreign, 'wrong-table', `The columns in ${this.name} must all come from one table.`);
  }
}
