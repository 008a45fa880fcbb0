import { TooLarge } from '../../engine/constraints/rows';
import { Incumbent } from '../incumbent';
import type { Instance } from '../problem';
import type { Claim, Proof, Session } from '../session';
import { HighsFailure, type HighsThread } from './highs';

/** The turns that our search surely has for each second of HiGHS's effort. */
const TURNS_PER_SECOND = 20;
/** HiGHS is compiled while it first runs, which takes a core of its own. Most small problems are proven by then. */
const MILLISECONDS_TO_STAND_BACK = 1000;

/**
 * What a proof by HiGHS works with. It runs beside our search, and must not depend on which of the two is ahead: so it
 * sees that search only as it was after so much counted work, and keeps its own best set.
 */
export interface ProofContext {
  instance: Instance;
  highs: HighsThread;
  best: Incumbent;
  /** Offers `best` what the search had when HiGHS had made this effort. */
  catchUp(effort: number): void;
  /** HiGHS says that no feasible set is worth more. */
  tighten(bound: number): void;
}

/** Yields whenever it waits for HiGHS. Returns whether `best` is optimal or, where it is empty, nothing is feasible. */
export type Prover = (context: ProofContext) => Generator<void, boolean>;

/** Runs a prover while the search goes on. Its claims are about the shared set, so that a proof always repeats. */
export function* besideSearch(session: Session, by: Proof, prover: Prover): Generator<Claim> {
  const { instance, own, certificate, search, highs } = session;
  const shared = new Incumbent(instance);
  if (session.shared?.selected) shared.offer(session.shared.selected, session.shared.owners);
  session.shared = shared;
  const firstTurn = search?.turns ?? 0;
  let lastTurn = Number.POSITIVE_INFINITY;
  const canSearch = (): boolean => !!search && !search.isDone && !search.isProven && !certificate.proves(own.value);
  const catchUp = (effort: number): void => {
    const turn = Math.min(lastTurn, firstTurn + Math.floor(effort * TURNS_PER_SECOND));
    while (search && search.turns < turn && canSearch()) search.takeTurn();
    const { selected, owners } = (search ? search.bestAfter(turn) : own) ?? {};
    if (selected && selected !== shared.selected) shared.offer(selected, owners);
  };
  catchUp(0);
  const steps = prover({ instance, highs, best: shared, catchUp, tighten: (bound) => certificate.claim(bound) });
  try {
    for (let next = steps.next(); ; next = steps.next()) {
      const isClaimed = next.done === true && next.value;
      if (isClaimed && !shared.selected) certificate.claim(Number.NEGATIVE_INFINITY);
      if (session.testHighs()) return;
      const isByTree = !isClaimed && search?.isProven === true && shared.value >= own.value;
      yield { by: isByTree ? 'branch-and-bound' : by, about: shared, isOptimal: isClaimed || isByTree };
      if (next.done) return;
      // A search that has run dry goes on from HiGHS's best. From here on, HiGHS is told nothing more of it.
      if (search?.isDone) {
        lastTurn = Math.min(lastTurn, search.turns);
        if (shared.selected && shared.value > own.value) search.resumeFrom(shared.selected, shared.owners);
      }
      if (canSearch() && highs.age > MILLISECONDS_TO_STAND_BACK) search?.takeTurn();
      else highs.wait();
    }
  } catch (error) {
    if (error instanceof HighsFailure) session.highsFailure = error.message;
    else if (!(error instanceof TooLarge)) throw error;
  } finally {
    highs.abandon();
  }
}
