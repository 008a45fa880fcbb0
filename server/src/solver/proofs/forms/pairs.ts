import { requireReadable, TooLarge } from '../../../engine/constraints/rows';
import { LinearSum } from '../integer-program';
import type { FormOf } from './form';

/** Where pairs are pushed apart the relaxation is so loose that only small ones are ever closed. */
const MOST_PAIRS_APART = 2000;
const MOST_PAIRS_TOGETHER = 50_000;
const MOST_DENSE_ITEMS = 64;

/** A variable for each pair stands for both being picked. It gets only the inequalities that face the way it is pushed. */
export const pairs: FormOf<'pairs'> = {
  // Between points, every pair gains alike, and our own bound is far better than this relaxation.
  holds: ({ matrix, form }) =>
    matrix.isSparse ||
    (form.across ? matrix.rows <= MOST_DENSE_ITEMS : matrix.rows <= MOST_DENSE_ITEMS && !matrix.traits.sigma),
  add(program, sum, { matrix, form: { across, pair, diagonal } }, factor) {
    requireReadable(matrix);
    const partners = new Map<number, LinearSum>();
    const counts = { apart: 0, together: 0 };
    matrix.someEntry((value, u, v) => {
      program.addItem(sum, u, factor * value * (u === v ? diagonal : across));
      const worth = factor * value * (pair - 2 * across);
      if (u >= v || worth === 0 || !program.isAllowed(u) || !program.isAllowed(v)) return false;
      if (worth > 0 ? ++counts.together > MOST_PAIRS_TOGETHER : ++counts.apart > MOST_PAIRS_APART) throw new TooLarge();
      const picks = (constant: number, ...items: number[]): LinearSum =>
        items.reduce((own, item) => program.addItem(own, item, 1), new LinearSum(constant));
      const both = program.addVariable(worth > 0, worth > 0 ? [picks(0, u), picks(0, v)] : [picks(-1, u, v)]);
      sum.add(both, worth);
      for (const item of worth > 0 ? [u, v] : [])
        partners.set(item, (partners.get(item) ?? new LinearSum()).add(both, -1));
      return false;
    });
    // A pick has no more partners than there are other picks.
    const most = program.region.largestSize() - 1;
    for (const [item, own] of partners) if (own.terms.size > most) program.require(program.addItem(own, item, most), 0);
  },
};
