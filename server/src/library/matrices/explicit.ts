import type { Call } from '../call';
import type { DeclaredParameter } from '../define';
import type { Geometry, Items, MatrixData, MatrixValue, Spanned, Vectors } from '../values';

/** What the matrices that are read from cells, and not computed from points, share. */

export const OF = {
  name: 'of',
  type: 'table',
  named: true,
  optional: true,
  doc: 'A table whose rows are the targets, so that its columns can weigh them.',
} as const satisfies DeclaredParameter;

/** With `cells`, it serves as distances or as similarities. Without, it is a similarity. */
export function explicitMatrix(
  call: Call,
  items: Items,
  cells: Spanned<Vectors> | undefined,
  compute: () => MatrixData,
): MatrixValue {
  const data = call.defer(compute);
  const geometry: Geometry = { matrix: () => data().matrix };
  return { type: 'matrix', key: call.key, kind: cells ? 'either' : 'similarity', items, data, cells, geometry };
}
