import { Fault, type Span } from '../base/diagnostic';
import { setOfIds } from '../base/wording';
import type { SetFunction } from './set-function';

export type Operator = '+' | '-' | '*' | '/' | '^' | 'negate' | 'sqrt' | 'log1p' | 'min' | 'max';

/** How an error names an expression. The engine only hands it back. */
export interface Origin {
  span: Span;
  text: string;
  /** The name that a `let` gave it. */
  name?: string;
}

export const labelOf = ({ origin }: { origin: Origin }): string => origin.name ?? origin.text;

/** Set functions and numbers, combined. `Leaf` lets later layers hang what they know on the atoms. */
export type Objective<Leaf = unknown> = { origin: Origin } & (
  | ({ kind: 'atom'; load(n: number): SetFunction } & Leaf)
  | { kind: 'constant'; value: number }
  | { kind: 'operation'; operator: Operator; operands: Objective<Leaf>[] }
);

/** A ground set, as far as the engine needs it. */
export interface Universe {
  count: number;
  at(item: number): string;
}

/** The one definition of each operator, for numbers and for values of set functions. */
export function operate(operator: Operator, a: number, b: number): number {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return b === 0 ? 0 : a / b;
    case '^':
      return a ** b;
    case 'negate':
      return -a;
    case 'sqrt':
      return Math.sqrt(a);
    case 'log1p':
      return Math.log1p(a);
    case 'min':
      return Math.min(a, b);
    case 'max':
      return Math.max(a, b);
  }
}

export const constantOf = (node: Objective | undefined): number | undefined =>
  node?.kind === 'constant' ? node.value : undefined;

/** constant + Σ coefficient · term, where no term is itself a sum or a multiple and no coefficient is 0. */
export interface LinearForm<Node> {
  constant: number;
  terms: [term: Node, coefficient: number][];
}

/** The operands of a sum or a multiple, each with its coefficient. */
function linearParts<Leaf>(node: Objective<Leaf>): [Objective<Leaf>, number][] | undefined {
  if (node.kind !== 'operation') return undefined;
  const [left, right] = node.operands;
  const [leftValue, rightValue] = [constantOf(left), constantOf(right)];
  if (node.operator === '+' || node.operator === '-') {
    return [
      [left, 1],
      [right, node.operator === '+' ? 1 : -1],
    ];
  }
  if (node.operator === 'negate') return [[left, -1]];
  if (node.operator === '*' && leftValue !== undefined) return [[right, leftValue]];
  if (node.operator === '*' && rightValue !== undefined) return [[left, rightValue]];
  if (node.operator === '/' && rightValue) return [[left, 1 / rightValue]];
  return node.operator === '^' && rightValue === 1 ? [[left, 1]] : undefined;
}

export const isLinear = (node: Objective): boolean => node.kind === 'constant' || linearParts(node) !== undefined;

/** Multiplies out sums and multiples, except inside the nodes that `staysWhole` names. */
export function linearForm<Leaf>(
  root: Objective<Leaf>,
  staysWhole: (node: Objective<Leaf>) => boolean = () => false,
): LinearForm<Objective<Leaf>> {
  const coefficients = new Map<Objective<Leaf>, number>();
  let constant = 0;
  const waiting: [Objective<Leaf>, number][] = [[root, 1]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [node, factor] = next;
    const parts = node !== root && staysWhole(node) ? undefined : linearParts(node);
    if (node.kind === 'constant') constant += factor * node.value;
    else if (parts) for (const [part, coefficient] of parts.reverse()) waiting.push([part, factor * coefficient]);
    else coefficients.set(node, (coefficients.get(node) ?? 0) + factor);
  }
  return { constant, terms: [...coefficients].filter(([, coefficient]) => coefficient !== 0) };
}

/** What a node's value is computed from: its terms if it is linear, else its operands. */
export function partsOf<Leaf>(node: Objective<Leaf>): Objective<Leaf>[] {
  if (isLinear(node)) return linearForm(node).terms.map(([term]) => term);
  return node.kind === 'operation' ? node.operands : [];
}

/** The nodes that the value depends on, each once, and each after its parts. */
export function evaluationOrder<Leaf>(root: Objective<Leaf>, partsIn = partsOf<Leaf>): Objective<Leaf>[] {
  const ordered = new Set<Objective<Leaf>>();
  const visit = (node: Objective<Leaf>): void => {
    if (ordered.has(node)) return;
    for (const part of partsIn(node)) visit(part);
    ordered.add(node);
  };
  visit(root);
  return [...ordered];
}

/** Every node as it was written, each once. */
export const writtenNodes = <Leaf>(root: Objective<Leaf>): Objective<Leaf>[] =>
  evaluationOrder(root, (node) => (node.kind === 'operation' ? node.operands : []));

function notFinite({ origin }: Objective, value: number, set: readonly number[], universe: Universe): Fault {
  const outcome = Number.isNaN(value) ? 'has no value' : 'is infinite';
  const where = set.length === 0 ? 'on the empty set' : `on ${setOfIds(set.map((item) => universe.at(item)))}`;
  return new Fault('not-finite', `${origin.text} ${outcome} ${where}.`, {
    span: origin.span,
    hint: 'Look for a root or logarithm of a negative value, a singular matrix, or numbers too large to hold.',
  });
}

/** The objective on each prefix of `order`, from the empty one. A value that is not finite is a fault. */
export function prefixValues(root: Objective, universe: Universe, order: readonly number[]): Float64Array {
  const known = new Map<Objective, Float64Array>();
  const valuesOf = (node: Objective): Float64Array => known.get(node) as Float64Array;
  const each = (valueAt: (step: number) => number): Float64Array =>
    new Float64Array(order.length + 1).map((_, step) => valueAt(step));
  const compute = (node: Objective): Float64Array => {
    if (node.kind === 'atom') return node.load(universe.count).prefixValues(order);
    if (node.kind === 'operation' && !isLinear(node)) {
      const [left, right = left] = node.operands.map(valuesOf);
      return each((step) => operate(node.operator, left[step], right[step]));
    }
    const { constant, terms } = linearForm(node);
    return each((step) => {
      const sum = terms.reduce((total, [term, factor]) => total + factor * valuesOf(term)[step], constant);
      const magnitude = terms.reduce((total, [term, factor]) => total + Math.abs(factor * valuesOf(term)[step]), 0);
      return Math.abs(sum) < 4 * Number.EPSILON * magnitude ? 0 : sum;
    });
  };
  for (const node of evaluationOrder(root)) {
    const values = compute(node);
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) throw notFinite(node, values[bad], order.slice(0, bad), universe);
    known.set(node, values);
  }
  return valuesOf(root);
}

export const valueOn = (root: Objective, universe: Universe, set: readonly number[]): number =>
  prefixValues(root, universe, set)[set.length];

/** Throws the fault of a set on which an oracle met a value that is not finite. */
export function refuseSet(root: Objective, universe: Universe, set: readonly number[]): never {
  prefixValues(root, universe, set);
  throw notFinite(root, Number.NaN, set, universe);
}

/** Whether every value is provably a whole number. */
export function isWhole(root: Objective, n: number): boolean {
  return evaluationOrder(root).every((node) => {
    if (node.kind === 'atom') return node.load(n).isWhole?.() === true;
    if (node.kind === 'operation' && !isLinear(node)) return ['*', 'min', 'max'].includes(node.operator);
    const { constant, terms } = linearForm(node);
    return Number.isInteger(constant) && terms.every(([, coefficient]) => Number.isInteger(coefficient));
  });
}
