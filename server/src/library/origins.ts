import type { Span } from '../base/diagnostic';
import { memoized } from '../base/lazy';
import type { Objective } from '../engine/objective';
import type { SetFunction } from '../engine/set-function';
import type { Formula, StatedFacts } from '../theory/facts';
import type { LinearFit } from './functions/linear-fit';
import type { AmountsValue, MatrixValue, Service } from './values';

/** Where an expression is written. */
export interface Origin {
  span: Span;
  text: string;
  /** The name that a `let` gave it. */
  name?: string;
  /** The node is the negative of what is written. */
  isNegated?: boolean;
}

/** Kept beside the objectives, which have no text in them. */
const origins = new WeakMap<Objective, Origin>();

export function writtenAt<Node extends Objective>(origin: Origin, node: Node): Node {
  origins.set(node, origin);
  return node;
}

/** Undefined for a node that the solver made. */
export const originOf = (node: Objective): Origin | undefined => origins.get(node);

export function textOf(node: Objective): string {
  const { text = 'The objective', isNegated } = originOf(node) ?? {};
  return isNegated ? `−${text}` : text;
}

export const labelOf = (node: Objective): string => originOf(node)?.name ?? textOf(node);

/** What an atom, or a mean, was made from. */
export interface Source {
  key: string;
  /** The matrix that names its targets. */
  matrix?: MatrixValue;
  service?: Service;
  /** The column that it sums or predicts, and the unit of its value. */
  subject?(): string;
  unit?(): string | undefined;
  /** Where it is the share that a fit explains. */
  fitOn?(picks: readonly number[]): LinearFit | undefined;
  /** A ridge takes a penalty from that share. */
  isPenalized?: boolean;
  /** The key of the column that it sums. */
  column?: string;
  /** Where it is a sum over targets: the same on these alone, or by default on all. */
  onTargets?(targets?: Int32Array): TargetSum;
  /** Where it is a mean: the sum that is divided. */
  meanOf?: Formula;
  /** It has no value on the empty set. */
  needsPick?: boolean;
  /** Formulas that must be finite for it to be. */
  restsOn?(): Formula[];
  /** Where it is the least or the greatest of an `each`. */
  extreme?: { isLeast: boolean; of: AmountsValue; nameAt(set: readonly number[]): string };
}

export interface TargetSum {
  setFunction: SetFunction;
  state(): StatedFacts;
  /** What a mean divides by. */
  wholeWeight(): number;
}

const sources = new WeakMap<Objective, Source>();

export function madeFrom<Node extends Objective>(source: Source, node: Node): Node {
  sources.set(node, source);
  return node;
}

export const sourceOf = (node: Objective): Source | undefined => sources.get(node);

/** The formula with other atoms, which keep their origins. The parts that do not change stay themselves. */
export function withAtoms(root: Formula, replace: (atom: Formula & { kind: 'atom' }) => Formula): Formula {
  const restate: (node: Formula) => Formula = memoized((node) => {
    if (node.kind === 'constant') return node;
    const operands = node.kind === 'operation' ? node.operands.map(restate) : [];
    const isSame = node.kind === 'operation' && operands.every((operand, at) => operand === node.operands[at]);
    const changed = node.kind === 'atom' ? replace(node) : isSame ? node : { ...node, operands };
    const origin = originOf(node);
    const source = sourceOf(node);
    if (source) madeFrom(source, changed);
    return origin ? writtenAt(origin, changed) : changed;
  });
  return restate(root);
}
