import { BUILTINS } from '../library';
import type { Builtin, Parameter } from '../library/builtin';
import { positionalParameter } from '../model/arguments';
import type { Token } from '../syntax/lexer';
import { type Construct, enclosing } from '../syntax/roles';

/** A call of a built-in, as far as it is written. */
export interface CallSite {
  builtin: Builtin;
  /** The parameter that the last argument goes to. */
  parameter: Parameter | undefined;
  /** The last argument has a name. */
  isNamed: boolean;
  /** Its one earlier argument has no name, and may be for a parameter that `leads`. */
  mayHaveLead: boolean;
  /** The parameters that earlier arguments took, each with the first token of its value. */
  taken: Map<Parameter | undefined, Token>;
}

export function callSiteOf(call: Construct | undefined): CallSite | undefined {
  if (call?.kind !== 'call') return undefined;
  const builtin = BUILTINS.get(call.callee);
  const parameters = builtin?.parameters;
  if (!builtin || !parameters) return undefined;
  const all = call.args.map(({ name }, position) =>
    name ? parameters.find((one) => one.name === name) : positionalParameter(parameters, position),
  );
  const taken = new Map(call.args.slice(0, -1).map(({ first }, position) => [all[position], first]));
  const isNamed = call.args.at(-1)?.name !== undefined;
  const isPastPositional = !isNamed && call.args.some(({ name }) => name);
  const mayHaveLead = call.args.length === 2 && !call.args[0].name && parameters.some(({ leads }) => leads);
  return { builtin, taken, isNamed, mayHaveLead, parameter: isPastPositional ? undefined : all.at(-1) };
}

/** The innermost call of a built-in. */
export const enclosingCall = (within: Construct | undefined): CallSite | undefined =>
  enclosing(within, 'call')
    .map(callSiteOf)
    .find((site) => site !== undefined);
