import type { Builtin, NumberRange, Parameter } from './builtin';
import { type Argument, Call } from './call';
import { PARAMETER_TYPES, type ParameterType } from './parameter-types';
import type { TypeName, ValueOfType } from './values';

type Types = typeof PARAMETER_TYPES;

export type DeclaredParameter = Pick<Parameter, 'name' | 'doc' | 'named' | 'optional' | 'repeats' | 'leads'> &
  (
    | { type: 'number'; default?: number; range?: NumberRange; choices?: never }
    | { type: 'text'; default?: string; range?: never; choices?: readonly string[] }
    | { type: 'limit'; default?: never; range?: NumberRange; choices?: never }
    | { type: Exclude<keyof Types, 'number' | 'text' | 'limit'>; default?: never; range?: never; choices?: never }
  );

type ValueFor<P extends DeclaredParameter> = P extends { choices: readonly (infer Choice)[] }
  ? Choice
  : ReturnType<Types[P['type']]['read']>;

type ArgumentFor<P extends DeclaredParameter> = P extends { repeats: true }
  ? Argument<ValueFor<P>>[]
  : P extends { optional: true }
    ? Argument<ValueFor<P>> | undefined
    : Argument<ValueFor<P>>;

/** A name that has widened to `string`, for want of `as const`, would let any misspelling through, so it is left out. */
type Arguments<All extends readonly DeclaredParameter[]> = {
  [P in All[number] as string extends P['name'] ? never : P['name']]: ArgumentFor<P>;
};

/** TypeScript does not look for unknown fields in a type that it infers. */
type KnownFields<All> = { [At in keyof All]: Record<Exclude<keyof All[At], keyof Parameter>, never> };

interface Declaration<All extends readonly DeclaredParameter[], Returns extends TypeName>
  extends Omit<Builtin, 'parameters' | 'apply'> {
  parameters?: All & NoInfer<KnownFields<All>>;
  returns: Returns;
  /** It reads no data: whatever does goes in `call.defer`. */
  make(args: Arguments<All>, call: Call): ValueOfType[NoInfer<Returns>];
}

/** A parameter's arguments, read as its type says: none or one, unless it repeats. */
function readArguments({ name, type, default: usual }: DeclaredParameter, call: Call): Argument<unknown>[] {
  const { read }: ParameterType = PARAMETER_TYPES[type];
  const written = call.args.filter((argument) => argument.name === name);
  if (written.length === 0 && usual !== undefined)
    return [{ name, value: usual, span: call.origin.span, isDefault: true }];
  return written.map((argument) => ({ ...argument, value: read(argument, call) }));
}

/** Makes a built-in whose `make` receives each argument under its parameter's name, and with its type. */
export function defineBuiltin<Returns extends TypeName, const All extends readonly DeclaredParameter[] = []>({
  parameters,
  make,
  ...about
}: Declaration<All, Returns>): Builtin {
  const declared: readonly DeclaredParameter[] = parameters ?? [];
  return {
    ...about,
    parameters: parameters && declared.map((one) => ({ ...one, type: PARAMETER_TYPES[one.type].takes })),
    apply(args, origin, environment) {
      const ordered = declared.flatMap(({ name }) => args.filter((argument) => argument.name === name));
      const call = new Call(about.name, origin, ordered, environment);
      const read = declared.map((parameter) => readArguments(parameter, call));
      const byName = declared.map(({ name, repeats }, at) => [name, repeats ? read[at] : read[at][0]]);
      const value = make(Object.fromEntries(byName) as Arguments<All>, call);
      declared.forEach(({ type }, at) => {
        const { review }: ParameterType = PARAMETER_TYPES[type];
        for (const argument of read[at]) review?.(argument, call);
      });
      return value;
    },
  };
}
