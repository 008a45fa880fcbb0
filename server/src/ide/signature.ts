import { inWrittenOrder, parameterLabel, signatureOf } from '../library/builtin';
import { cursorAt } from '../syntax/cursor';
import type { SyntaxTree } from '../syntax/tree';
import { enclosingCall } from './call-site';
import { builtinDocs } from './markdown';

export interface Signature {
  label: string;
  documentation: string;
  /** Each label is a range of the signature's. */
  parameters: { label: [number, number]; documentation: string }[];
  /** Past the last parameter where the argument matches none. */
  activeParameter: number;
}

export function signatureAt(tree: SyntaxTree, offset: number): Signature | undefined {
  const site = enclosingCall(cursorAt(tree, offset).within);
  if (!site) return undefined;
  const { builtin, parameter } = site;
  const all = inWrittenOrder(builtin.parameters ?? []);
  let start = builtin.name.length + 1;
  const parameters = all.map((one) => {
    const label: [number, number] = [start, start + parameterLabel(one).length];
    start = label[1] + ', '.length;
    return { label, documentation: one.doc };
  });
  return {
    label: signatureOf(builtin),
    documentation: builtinDocs(builtin),
    parameters,
    activeParameter: parameter ? all.indexOf(parameter) : all.length,
  };
}
