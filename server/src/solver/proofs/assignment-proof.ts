/** Where targets go whole, a search over sets leaves a few that a better assignment might make the best. */

import type { Transport } from '../../engine/transport/transport';
import { Incumbent, type OpenSet } from '../incumbent';
import { instanceOf, wholeTransportOf } from '../problem';
import type { ProofMethod, Session } from '../session';
import { assigning, valueAtCost } from '../whole';
import { closes, maximize } from './integer-proof';
import { isLinearProblem, programOf, sumOf } from './linearize';
import { besideSearch, type Prover } from './prover';

/** With more, one program for the whole problem is quicker, where it is linear. */
const MOST_SETS = 40;

const assignEach = (sets: OpenSet[]): Prover =>
  function* (context) {
    const { instance, best, tighten } = context;
    const transport = wholeTransportOf(instance) as Transport;
    let bound = Number.NEGATIVE_INFINITY;
    for (const { selected, bound: own } of sets) {
      const left = Math.max(bound, own, best.value);
      tighten(left);
      if (closes(left, best)) return true;
      if (closes(own, best)) return false;
      const part = instanceOf(assigning(transport, selected));
      const found = new Incumbent(part);
      if (best.selected) found.offer(best.selected, best.owners);
      const program = programOf(part);
      const worth = yield* maximize(program, sumOf(program, part.objective, part.n), {
        ...context,
        best: found,
        catchUp: () => undefined,
      });
      if (found.owners) best.offer(selected, found.owners);
      bound = Math.max(bound, Number.isFinite(worth) ? valueAtCost(instance, selected, -worth) : worth);
    }
    tighten(Math.max(bound, best.value));
    return closes(bound, best);
  };

const openSetsOf = ({ exhausted }: Session): OpenSet[] => exhausted?.openSets ?? [];

export const assignmentProof = ({ takesMany = false } = {}): ProofMethod => ({
  accepts(session) {
    const { length } = openSetsOf(session);
    return length > 0 && (takesMany || length <= MOST_SETS || !isLinearProblem(session.instance));
  },
  prove(session) {
    const sets = openSetsOf(session);
    session.exhausted = undefined;
    return besideSearch(session, 'highs', assignEach(sets));
  },
});
