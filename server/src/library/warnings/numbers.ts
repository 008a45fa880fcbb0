import { lazy } from '../../base/lazy';
import { numberWarnings } from '../../data/cells/vectors';
import { type Environment, warn } from '../environment';
import type { Spanned, Vectors } from '../values';
import { vectorsOf } from '../vectors';

/** Warns where a column that serves as numbers was rounded, or read by a guess at its decimal mark. */
export function reviewVectors(environment: Environment, { value, span }: Spanned<Vectors>): void {
  const faults = lazy(() => numberWarnings(value.columns()));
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

export function reviewNumbers(environment: Environment, { value, span }: Spanned): void {
  if (value.type === 'column' || value.type === 'table') reviewVectors(environment, { value: vectorsOf(value), span });
}
