import { metricBound } from '../bounds/metric-bound';
import { OwnSearch } from '../own-search';
import { bottleneckOf } from '../search/bottleneck-search';
import type { Claim, ProofMethod, Session } from '../session';

/** Goes on with the session's search until it has had so many turns, or nothing moves any more. */
export function* searchUntil(session: Session, turns: number): Generator<Claim> {
  const { search, own } = session;
  while (search && search.turns < turns && !search.isDone && !search.tree?.isSettled) {
    search.takeTurn();
    yield { by: search.tree ? 'branch-and-bound' : 'bound', about: own, isOptimal: search.isProven };
  }
  if (search?.tree?.isSettled) yield session.exhaust('branch-and-bound', own);
}

/** Our own search, with branch and bound where that applies and it `branches`, and else with the dual bounds. */
export const searchProof = ({ turns = Number.POSITIVE_INFINITY, branches = true } = {}): ProofMethod => ({
  accepts: () => true,
  prove(session) {
    const { instance, own, certificate, seed } = session;
    if (!session.search) {
      const model = branches ? session.model() : undefined;
      if (bottleneckOf(instance)) certificate.tighten(instance.objective, metricBound(instance));
      session.search = new OwnSearch(instance, own, certificate, seed, model);
    }
    return searchUntil(session, turns);
  },
});
