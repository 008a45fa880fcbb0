import { lazy } from '../../base/lazy';
import { numberWarnings } from '../../data/vectors';
import { type Call, type Environment, type Given, vectorsOf, warn } from '../call';

/** Warns where a column that serves as numbers was rounded, or read by a guess at its decimal mark. */
export function reviewNumbers(environment: Environment, { value, span }: Given): void {
  if (value.type !== 'column' && value.type !== 'table') return;
  const faults = lazy(() => numberWarnings(vectorsOf(value).columns()));
  for (const code of ['guessed-decimal-mark', 'rounded-number']) {
    warn(environment, [value.key], span, {
      code,
      span,
      find() {
        const fault = faults().find((one) => one.code === code);
        return fault && { message: fault.message, hint: fault.details.hint };
      },
    });
  }
}

export function reviewNumberArguments(call: Call): void {
  for (const { name, type, isText } of call.builtin.parameters ?? []) {
    if (type === 'vectors' || (type === 'column' && !isText))
      for (const given of call.all(name)) reviewNumbers(call.environment, given);
  }
}
