import { Fault } from '../base/diagnostic';
import { ROUNDING, zeroIfCancelled } from './rounding';
import type { Given, Prefixes, SetFunction, Structure } from './set-function';

export type Operator = '+' | '-' | '*' | '/' | '^' | 'negate' | 'sqrt' | 'log1p' | 'min' | 'max';

/** Set functions and numbers, combined. `Leaf` lets later layers hang what they know on the atoms. */
export type Objective<Leaf = unknown> =
  | ({ kind: 'atom'; load(n: number): SetFunction } & Leaf)
  | { kind: 'constant'; value: number }
  | { kind: 'operation'; operator: Operator; operands: Objective<Leaf>[] };

export const constantNode = (value: number): { kind: 'constant'; value: number } => ({ kind: 'constant', value });

export const operationNode = <Leaf>(operator: Operator, ...operands: Objective<Leaf>[]): Objective<Leaf> => ({
  kind: 'operation',
  operator,
  operands,
});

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

/** Whether the operator jumps, or is infinitely steep, somewhere between these ends of its operands' ranges. */
export function isSingularBetween(operator: Operator, [lowA, highA]: number[], [lowB, highB]: number[]): boolean {
  if (operator === '/') return lowB <= 0 && highB >= 0;
  return operator === 'log1p' ? lowA <= -1 : (operator === 'sqrt' || operator === '^') && lowA <= 0 && highA >= 0;
}

/** How far the result can move when the operands are off by up to these errors. */
export function propagatedError(operator: Operator, a: number, b: number, aError: number, bError: number): number {
  if (aError === 0 && bError === 0) return 0;
  if (operator === '/' && bError > 0 && Math.abs(b) <= bError) return Number.POSITIVE_INFINITY;
  // A negative base has only whole powers, and those are exact.
  if (operator === '^' && a < 0 && bError > 0) return propagatedError(operator, a, b, aError, 0);
  const middle = operate(operator, a, b);
  let error = 0;
  for (let corner = 0; corner < 4; corner++) {
    const moved = operate(operator, corner & 1 ? a + aError : a - aError, corner & 2 ? b + bError : b - bError);
    // A root has no value left of 0, and moves no farther toward 0 than it is from there.
    error = Math.max(error, Math.abs(Number.isNaN(moved) ? middle : moved - middle));
  }
  return Number.isNaN(error) ? Number.POSITIVE_INFINITY : error;
}

export const constantOf = (node: Objective | undefined): number | undefined =>
  node?.kind === 'constant' ? node.value : undefined;

/** Whether it is max(f, −f). */
export function isAbsolute(node: Objective): boolean {
  const [first, second] = node.kind === 'operation' && node.operator === 'max' ? node.operands : [];
  return second?.kind === 'operation' && second.operator === 'negate' && second.operands[0] === first;
}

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

/** A part of an objective has no finite value on a set. Whoever knows their names says which. */
export class NotFinite extends Fault {
  constructor(
    readonly node: Objective,
    readonly value: number,
    readonly set: readonly number[],
  ) {
    super('not-finite', 'The objective has a value that is not finite.');
  }
}

function operationOn(operator: Operator, left: Prefixes, right = left): Prefixes {
  // What has not cancelled to exactly 0 is taken to be on its own side of 0.
  const errorOf = ({ values, magnitudes }: Prefixes, step: number): number =>
    Math.min(ROUNDING * magnitudes[step], Math.abs(values[step]) / 2);
  const values = left.values.map((a, step) => operate(operator, a, right.values[step]));
  const magnitudes = values.map((value, step) => {
    const [a, b] = [left.values[step], right.values[step]];
    const error = propagatedError(operator, a, b, errorOf(left, step), errorOf(right, step));
    return Math.max(Math.abs(value), error / ROUNDING);
  });
  return { values, magnitudes };
}

function sumOver({ constant, terms }: LinearForm<Prefixes>, length: number): Prefixes {
  const values = new Float64Array(length).fill(constant);
  const magnitudes = values.map(Math.abs);
  for (let step = 0; step < length; step++) {
    let added = 0;
    for (const [term, factor] of terms) {
      values[step] += factor * term.values[step];
      added += Math.abs(factor * term.values[step]);
      magnitudes[step] += Math.abs(factor) * term.magnitudes[step];
    }
    values[step] = zeroIfCancelled(values[step], added);
  }
  return { values, magnitudes };
}

/** The given functions that the value depends on. */
export const givenIn = (root: Objective, n: number): Given[] =>
  evaluationOrder(root).flatMap((node) => (node.kind === 'atom' ? (node.load(n).given ?? []) : []));

/**
 * The objective on each prefix of `order`, by its plain formula. A value that is not finite is a fault. Where values are
 * costly, those of the prefixes shorter than `shortest` mean nothing.
 */
export function prefixesOf(root: Objective, n: number, order: readonly number[], shortest = 0): Required<Prefixes> {
  const [known, nodes] = [new Map<Objective, Prefixes>(), evaluationOrder(root)];
  const first = shortest > 0 && nodes.some((node) => node.kind === 'atom' && node.load(n).isCostly) ? shortest : 0;
  let finiteFrom = 0;
  const partOf = (node: Objective): Prefixes => known.get(node) as Prefixes;
  const compute = (node: Objective): Prefixes => {
    if (node.kind === 'atom') return node.load(n).prefixes(order, first);
    if (node.kind === 'operation' && !isLinear(node))
      return operationOn(node.operator, ...(node.operands.map(partOf) as [Prefixes, Prefixes?]));
    const { constant, terms } = linearForm(node);
    return sumOver({ constant, terms: terms.map(([term, factor]) => [partOf(term), factor]) }, order.length + 1);
  };
  for (const node of nodes) {
    const prefixes = compute(node);
    const bad = prefixes.values.findIndex((value, length) => length >= first && !Number.isFinite(value));
    if (bad >= 0) throw new NotFinite(node, prefixes.values[bad], order.slice(0, bad));
    known.set(node, prefixes);
    finiteFrom = Math.max(finiteFrom, prefixes.finiteFrom ?? 0);
  }
  return { ...partOf(root), finiteFrom };
}

export const valueOn = (root: Objective, n: number, set: readonly number[]): number =>
  prefixesOf(root, n, set, set.length).values[set.length];

/** As `valueOn`, but with no stand-in: a function of distances may be infinite, and then so may the whole. */
export function trueValueOn(root: Objective, n: number, set: readonly number[]): number {
  const { values, finiteFrom } = prefixesOf(root, n, set, set.length);
  if (finiteFrom <= set.length) return values[set.length];
  if (root.kind === 'atom') return root.load(n).structure?.kind === 'spacing' ? Infinity : -Infinity;
  if (root.kind === 'operation' && !isLinear(root)) {
    const [left, right] = root.operands.map((operand) => trueValueOn(operand, n, set));
    return operate(root.operator, left, right);
  }
  const { constant, terms } = linearForm(root);
  return terms.reduce((sum, [term, factor]) => sum + factor * trueValueOn(term, n, set), constant);
}

/** The structures of the atoms that the value depends on. */
export const structuresIn = (root: Objective, n: number): Structure[] =>
  evaluationOrder(root).flatMap((node) => (node.kind === 'atom' ? (node.load(n).structure ?? []) : []));

/** Where the objective is a number plus a multiple of one term. */
export function soleTerm(
  root: Objective,
  n: number,
): { node: Objective; structure?: Structure; factor: number; constant: number } | undefined {
  const { constant, terms } = linearForm(root);
  if (terms.length !== 1) return undefined;
  const [[node, factor]] = terms;
  return { node, structure: node.kind === 'atom' ? node.load(n).structure : undefined, factor, constant };
}

/** A sum of amounts, one for each item. `magnitudes` are those of the terms that make up each. */
export interface LinearFunction {
  constant: number;
  amounts: Float64Array;
  magnitudes: Float64Array;
}

/** Where every term is `size` or a `total`. */
export function linearFunctionOf(root: Objective, n: number): LinearFunction | undefined {
  const { constant, terms } = linearForm(root);
  const structures = terms.map(([term]) => (term.kind === 'atom' ? term.load(n).structure : undefined));
  if (!structures.every((structure) => structure?.kind === 'linear')) return undefined;
  const [amounts, magnitudes] = [new Float64Array(n), new Float64Array(n)];
  for (const [at, [, factor]] of terms.entries()) {
    for (let item = 0; item < n; item++) {
      amounts[item] += factor * structures[at].amounts[item];
      magnitudes[item] += Math.abs(factor * structures[at].amounts[item]);
    }
  }
  return { constant, amounts, magnitudes };
}

/** constant + numerator / denominator, of two sums over the picks. The denominator is above 0 on every item. */
export interface Quotient {
  constant: number;
  numerator: LinearFunction;
  denominator: Float64Array;
}

/** Where every term is a mean, or another quotient of sums, and all divide by the same. On the empty set they are 0. */
export function quotientOf(root: Objective, n: number): Quotient | undefined {
  const { constant, terms } = linearForm(root);
  let top: Objective = constantNode(0);
  let denominator: Float64Array | undefined;
  for (const [term, factor] of terms) {
    if (term.kind !== 'operation' || term.operator !== '/') return undefined;
    const [above, below] = term.operands.map((operand) => linearFunctionOf(operand, n));
    if (above?.constant !== 0 || below?.constant !== 0) return undefined;
    const shared = denominator ?? below.amounts;
    if (!below.amounts.every((amount, item) => amount > 0 && amount === shared[item])) return undefined;
    denominator = shared;
    top = operationNode('+', top, operationNode('*', constantNode(factor), term.operands[0]));
  }
  return denominator && { constant, numerator: linearFunctionOf(top, n) as LinearFunction, denominator };
}

/** Throws the fault of a set on which an oracle met a value that is not finite. */
export function refuseSet(root: Objective, n: number, set: readonly number[]): never {
  prefixesOf(root, n, set, set.length);
  throw new NotFinite(root, Number.NaN, set);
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
