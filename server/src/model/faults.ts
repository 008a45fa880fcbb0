import { Fault } from '../base/diagnostic';
import { setOfIds } from '../base/wording';
import type { Ids } from '../data/ids';
import { NotFinite } from '../engine/objective';
import { originOf, textOf } from '../library/origins';

/** Runs work on objectives, and says what goes wrong in the file's own expressions and ids. */
export function inUsersTerms<T>(ids: Ids, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof NotFinite)) throw error;
    const { node, value, set } = error;
    const outcome = Number.isNaN(value) ? 'has no value' : 'is infinite';
    const where = set.length === 0 ? 'the empty set' : setOfIds(set.map((item) => ids.at(item)));
    const isSpacing = node.kind === 'atom' && node.load(ids.count).structure?.kind === 'spacing';
    throw new Fault(error.code, `${textOf(node)} ${outcome} on ${where}.`, {
      span: originOf(node)?.span,
      hint: isSpacing
        ? 'No two of these can reach each other. Join the network up, or keep the items of one part of it.'
        : 'Look for a root or logarithm of a negative value, a singular matrix, or numbers too large to hold.',
    });
  }
}
