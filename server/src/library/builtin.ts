import type { Call } from './call';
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

export interface Parameter {
  name: string;
  type: TypeName;
  doc: string;
  /** Written with its name, in signatures and completions. Any argument may be. */
  named?: boolean;
  optional?: boolean;
  default?: number | string;
  repeats?: boolean;
  /** For a column whose cells are ids or labels, and never read as numbers. */
  isText?: boolean;
  range?: NumberRange;
  choices?: readonly string[];
  /** A matrix whose entries are added up over pairs of items, so that an unlisted pair is 0 and any edge weights serve. */
  sumsPairs?: boolean;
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
  make(call: Call): Value;
}

export const isRequired = (parameter: Parameter): boolean => !parameter.optional && parameter.default === undefined;

export function parameterLabel(parameter: Parameter): string {
  const { name, named, optional, repeats } = parameter;
  if (parameter.default !== undefined) return `${name}: ${JSON.stringify(parameter.default)}`;
  return `${name}${optional ? '?' : ''}${named ? ': …' : ''}${repeats ? ', …' : ''}`;
}

export const signatureOf = ({ name, parameters }: Builtin): string =>
  parameters ? `${name}(${parameters.map(parameterLabel).join(', ')})` : name;
