import { advance, countWork } from '../../../base/work';
import type { Matrix } from '../matrix';
import { DenseMatrix } from './dense';
import { type SparseLines, transposeLines } from './sparse';

/** Dijkstra's algorithm on a binary heap. Each search overwrites the last one's distances. */
function searcher({ starts, ends, indices, values }: SparseLines): (source: number) => Float64Array {
  const distances = new Float64Array(ends.length);
  const keys = new Float64Array(indices.length + 1);
  const nodes = new Int32Array(indices.length + 1);
  return (source) => {
    distances.fill(Number.POSITIVE_INFINITY);
    distances[source] = keys[0] = 0;
    nodes[0] = source;
    for (let size = 1; size > 0; ) {
      const reached = keys[0];
      const node = nodes[0];
      const last = keys[--size];
      let hole = 0;
      for (let child = 1; child < size; child = 2 * hole + 1) {
        child += Number(keys[child + 1] < keys[child]);
        if (keys[child] >= last) break;
        keys[hole] = keys[child];
        nodes[hole] = nodes[child];
        hole = child;
      }
      keys[hole] = last;
      nodes[hole] = nodes[size];
      if (reached > distances[node]) continue;
      for (let edge = starts[node]; edge < ends[node]; edge++) {
        const distance = reached + (values ? values[edge] : 1);
        if (distance >= distances[indices[edge]]) continue;
        distances[indices[edge]] = distance;
        for (hole = size++; hole > 0 && keys[(hole - 1) >> 1] > distance; hole = (hole - 1) >> 1) {
          keys[hole] = keys[(hole - 1) >> 1];
          nodes[hole] = nodes[(hole - 1) >> 1];
        }
        keys[hole] = distance;
        nodes[hole] = indices[edge];
      }
    }
    countWork(10 * indices.length + ends.length);
    return distances;
  };
}

/** The distances from some nodes to others. The searches start from the smaller side. */
export function pathMatrix(edges: SparseLines, items: Int32Array, targets: Int32Array, isTwoWay: boolean): Matrix {
  const [rows, columns] = [items.length, targets.length];
  const symmetric = isTwoWay && rows === columns && items.every((node, at) => node === targets[at]);
  const search = searcher(isTwoWay || rows <= columns ? edges : transposeLines(edges, edges.ends.length));
  const values = new Float64Array(rows * columns);
  const [sources, sinks, step, stride] = rows <= columns ? [items, targets, columns, 1] : [targets, items, 1, columns];
  for (let from = 0; from < sources.length; from++) {
    const distances = search(sources[from]);
    // The two directions of a path may round differently, so one serves for both.
    for (let to = 0; to < sinks.length; to++)
      values[from * step + to * stride] = symmetric && to < from ? values[to * step + from] : distances[sinks[to]];
    advance(from / sources.length);
  }
  const sigma = symmetric && !values.includes(Number.POSITIVE_INFINITY) ? 1 : undefined;
  return new DenseMatrix(rows, columns, values, { symmetric, low: 0, sigma, inMetricSpace: isTwoWay });
}
