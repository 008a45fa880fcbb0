import { quoted } from '../../base/wording';
import type { Call } from '../call';
import type { ColumnValue, Spanned, Vectors } from '../values';

/** For `r_squared`, whose target and candidates are known to be on the same rows. */
export function warnIfTargetIsCandidate(call: Call, target: Spanned<ColumnValue>, candidates: Vectors): void {
  const { name } = target.value;
  call.warn({
    code: 'target-is-candidate',
    span: target.span,
    unlessExcluded: name,
    find() {
      if (!candidates.columns().some((column) => column.name === name)) return undefined;
      return {
        message: `The target, ${quoted(name)}, is also among the columns to pick from, and it explains itself perfectly.`,
        hint: 'Name only the other columns, as in columns(t[a..z]).',
      };
    },
  });
}
