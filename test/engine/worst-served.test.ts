import { expect, test } from 'vitest';
import { PairwiseMatrix } from '../../server/src/engine/matrices/kinds/pairwise';
import { tanimotoOfBits } from '../../server/src/engine/matrices/kinds/tanimoto';
import { WorstServed } from '../../server/src/engine/matrices/neighbours/worst-served';
import { Points } from '../../server/src/engine/matrices/points/point-rows';
import { PointMatrix } from '../../server/src/engine/matrices/points/points';
import { Space } from '../../server/src/engine/matrices/points/space';
import { forSeeds, upTo } from '../support/instances';

function anyDistances({ pick, between, random }, n) {
  const width = pick([1, 3, 40]);
  const points = () =>
    new Points(
      Float64Array.from(upTo(n * width), () => between(0, 3)),
      width,
    );
  // The densest have more shared bits than a byte can count.
  const [words, odds] = [pick([1, 12]), pick([0.02, 0.3, 0.98])];
  const word = () => upTo(32).reduce((bits, at) => bits | (Number(random() < odds) << at), 0);
  const bits = () => Int32Array.from(upTo(n * words), word);
  return random() < 0.5
    ? new PointMatrix(new Space(pick(['euclidean', 'manhattan', 'squared_euclidean']), points(), points()))
    : new PairwiseMatrix(n, n, {}, tanimotoOfBits(bits(), bits(), words, true));
}

test('the worst-served target is the first of those that a full scan finds', () => {
  forSeeds(60, (roll) => {
    const distances = anyDistances(roll, 70);
    const served = new WorstServed(distances);
    const nearest = upTo(70).map(() => Number.POSITIVE_INFINITY);
    for (const item of upTo(50)) {
      served.add(item);
      for (const target of upTo(70)) nearest[target] = Math.min(nearest[target], distances.entry(item, target));
      if (roll.random() < 0.3) continue;
      const worst = Math.max(...nearest);
      expect([served.find(), served.distance]).toEqual([nearest.indexOf(worst), worst]);
    }
  });
});
