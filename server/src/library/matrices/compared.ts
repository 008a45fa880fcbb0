import type { Matrix } from '../../engine/matrices/matrix';
import { type Call, reject } from '../call';
import type { DeclaredParameter } from '../define';
import type { MatrixValue, Spanned, Vectors } from '../values';

/** What the matrices that compare rows cell by cell share. A cell may be text. */

export const ROWS = [
  { name: 'X', type: 'cells', doc: "The items' columns." },
  {
    name: 'Y',
    type: 'cells',
    optional: true,
    doc: "The targets' columns, in the same order. By default the targets are the items.",
  },
] as const satisfies DeclaredParameter[];

export const rowCountOf = ({ value }: Spanned<Vectors>): number => value.table.items.ids().count;

export function requireSameWidth(Y: Spanned<Vectors>, ofItems?: number, ofTargets?: number): void {
  if (ofItems && ofTargets && ofItems !== ofTargets)
    reject(Y, 'bad-argument', `The targets have ${ofTargets} columns, but the items have ${ofItems}.`);
}

export function comparedRows(
  call: Call,
  kind: MatrixValue['kind'],
  [X, Y]: Spanned<Vectors>[],
  compare: (isBetweenItems: boolean) => Matrix,
): MatrixValue {
  const { key: targets, ids } = Y.value.table.items;
  const data = call.defer(() => ({ matrix: compare(X.value.key === Y.value.key), targets, targetName: ids().at }));
  const geometry = { matrix: (): Matrix => data().matrix };
  return { type: 'matrix', key: call.key, kind, items: X.value.table.items, data, geometry };
}
