import type { Argument } from './call';
import type { Environment } from './environment';
import type { Origin } from './origins';
import type { TypeName, Value } from './values';

export interface NumberRange {
  /** Completes "must be …". */
  words: string;
  allows(value: number): boolean;
}

export const POSITIVE: NumberRange = { words: 'above 0', allows: (value) => value > 0 };
export const AT_LEAST_ZERO: NumberRange = { words: 'at least 0', allows: (value) => value >= 0 };
export const COUNTING: NumberRange = {
  words: 'a whole number, at least 1',
  allows: (value) => Number.isInteger(value) && value >= 1,
};

/** A parameter of a built-in, or an option, as users see it. */
export interface Parameter {
  name: string;
  type: TypeName;
  doc: string;
  /** Written with its name, in signatures and completions. Any argument may be. */
  named?: boolean;
  optional?: boolean;
  default?: number | string;
  repeats?: boolean;
  /** It takes the first place, in a call that names the first parameter. Otherwise it has no place. */
  leads?: boolean;
  range?: NumberRange;
  choices?: readonly string[];
}

/** Everything about a built-in. Type checks, hovers, completion, signature help and the reference all read it. */
export interface Builtin {
  name: string;
  /** Undefined for a value that is written without brackets. */
  parameters?: Parameter[];
  returns: TypeName;
  summary: string;
  formula?: string;
  /** For a set function: what is known of it, and on which conditions. */
  facts?: string;
  /** Takes arguments that have been matched to the parameters, by name, and checked against them. */
  apply(args: Argument<Value>[], origin: Origin, environment: Environment): Value;
}

export const isRequired = (parameter: Parameter): boolean => !parameter.optional && parameter.default === undefined;

export function parameterLabel(parameter: Parameter): string {
  const { name, named, optional, repeats } = parameter;
  if (parameter.default !== undefined) return `${name}: ${JSON.stringify(parameter.default)}`;
  return `${name}${optional ? '?' : ''}${named ? ': …' : ''}${repeats ? ', …' : ''}`;
}

export const signatureOf = ({ name, parameters }: Builtin): string =>
  parameters ? `${name}(${inWrittenOrder(parameters).map(parameterLabel).join(', ')})` : name;

export const inWrittenOrder = (parameters: Parameter[]): Parameter[] =>
  parameters.toSorted((a, b) => Number(b.leads ?? 0) - Number(a.leads ?? 0));
