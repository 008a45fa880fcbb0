import { countWork } from '../../base/work';
import { BestOf } from '../heap';
import { addLine, dot, type Matrix, sumOf } from '../matrices/matrix';
import { negativeEntry, toDense } from '../matrices/measures';
import { eigenvalueRange } from '../matrices/spectrum';
import type { Choice, Relaxation } from '../set-function';

const MOST_ITEMS_FOR_EIGENVALUES = 1000;

/** The top eigenvalue of JdJ, where J centres and d's diagonal is taken as 0. */
function convexity(distances: Matrix): number {
  const n = distances.rows;
  const d = toDense(distances);
  for (let item = 0; item < n; item++) d[item * n + item] = 0;
  const means = new Float64Array(n).map((_, item) => sumOf(d.subarray(item * n, (item + 1) * n)) / n);
  const mean = sumOf(means) / n;
  for (let at = 0; at < d.length; at++) d[at] += mean - means[Math.floor(at / n)] - means[at % n];
  return Math.max(0, eigenvalueRange(d, n).high);
}

/**
 * With D = d − λI, ½ xᵀDx is concave where Σx = k, so it lies below its tangent at any such x (Cevallos, Eisenbrand
 * and Zenklusen). Frank–Wolfe steps move x toward the top.
 */
function concaveRelaxation(distances: Matrix, lambda: number, start: readonly number[]): Relaxation {
  const spread = ({ items, shares }: Choice): { point: Float64Array; image: Float64Array } => {
    const [point, image] = [new Float64Array(distances.rows), new Float64Array(distances.rows)];
    items.forEach((item, at) => {
      point[item] = shares[at];
      const own = image[item];
      addLine(image, distances.row(item), shares[at]);
      image[item] = own - lambda * shares[at];
    });
    return { point, image };
  };
  const { point, image } = spread({ items: [...start], shares: start.map(() => 1) });
  return {
    needsFullSize: true,
    majorant(vector) {
      vector.set(image);
      return (lambda * start.length - dot(point, image)) / 2;
    },
    improve(choice, _excess, slopes) {
      const corner = spread(choice);
      let [rise, bend] = [0, 0];
      for (let item = 0; item < point.length; item++) {
        rise += slopes[item] * (corner.point[item] - point[item]);
        bend -= (corner.image[item] - image[item]) * (corner.point[item] - point[item]);
      }
      const step = rise <= 0 ? 0 : bend > rise ? rise / bend : 1;
      for (let item = 0; item < point.length; item++) {
        point[item] += step * (corner.point[item] - point[item]);
        image[item] += step * (corner.image[item] - image[item]);
      }
      countWork(8 * point.length);
    },
  };
}

/** For any d at all: an item brings at most half of its size − 1 largest entries. */
function farthestNeighbours(distances: Matrix, size: number): Relaxation {
  const halves = new Float64Array(distances.rows).map((_, item) => {
    const { values, indices } = distances.row(item);
    const largest = new BestOf(size - 1, 0);
    largest.scan(values, (at) => (indices ? indices[at] : at) !== item);
    countWork(2 * values.length);
    return largest.kept().reduce((sum, at) => sum + values[at] / 2, 0);
  });
  return {
    needsFullSize: true,
    majorant(vector) {
      vector.set(halves);
      return 0;
    },
    improve: () => undefined,
  };
}

export function diversityRelaxation(distances: Matrix, start: readonly number[]): Relaxation | undefined {
  if (start.length < 2) return undefined;
  if (distances.traits.negativeType) return concaveRelaxation(distances, 0, start);
  const isMeasurable = distances.rows <= MOST_ITEMS_FOR_EIGENVALUES && !negativeEntry(distances, 'ignored');
  return isMeasurable
    ? concaveRelaxation(distances, convexity(distances), start)
    : farthestNeighbours(distances, start.length);
}
