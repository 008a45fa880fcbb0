import { quoted } from '../../base/wording';
import type { Call } from '../call';
import type { Vectors } from '../values';

/** For `r_squared`, whose target and candidates are known to be on the same rows. */
export function warnIfTargetIsCandidate(call: Call, candidates: Vectors): void {
  const { name } = call.column('target');
  call.warn({
    code: 'target-is-candidate',
    span: call.span('target'),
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
