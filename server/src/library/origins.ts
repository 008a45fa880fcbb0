import type { Span } from '../base/diagnostic';
import type { Objective } from '../engine/objective';
import type { MatrixValue, Service } from './values';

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

/** What an atom was made from. */
export interface Source {
  key: string;
  /** The matrix that names its targets. */
  matrix?: MatrixValue;
  service?: Service;
  /** The column that it sums or predicts, and the unit of its value. */
  subject?: string;
  unit?(): string | undefined;
}

const sources = new WeakMap<Objective, Source>();

export function madeFrom<Node extends Objective>(source: Source, node: Node): Node {
  sources.set(node, source);
  return node;
}

export const sourceOf = (node: Objective): Source | undefined => sources.get(node);
