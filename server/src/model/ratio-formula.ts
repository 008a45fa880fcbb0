import { Fault, spanOf } from '../base/diagnostic';
import { formatNumber } from '../base/wording';
import type { Operator } from '../engine/objective';
import { operate } from '../engine/objective';
import { COLUMN_MAPS } from '../library/tables/arithmetic';
import { SIZE_NAMES } from '../syntax/roles';
import type { Expression, ExpressionOf } from '../syntax/tree';
import { excerptOf } from '../syntax/words';
import type { OwnRatio } from '../theory/ratio';
import { requireType } from './arguments';
import { numberIn } from './constraints';
import type { Evaluator } from './evaluate';

/** The formula in `local_ratio(…)`, as a function of the two sizes. */

const SLACK = 1e-12;

type OfSizes = (a: number, b: number) => number;

interface Compiled {
  at: OfSizes;
  /** The formula with its names' values put in. */
  key: string;
}

const operator =
  (name: Operator): OfSizes =>
  (x, y) =>
    name === '/' ? x / y : operate(name, x, y);

/** By the number of arguments. */
const CALLS: Record<string, OfSizes | undefined>[] = [
  {},
  { sqrt: Math.sqrt, log1p: Math.log1p, abs: Math.abs, ...COLUMN_MAPS },
  { min: operator('min'), max: operator('max') },
];
const SIGNS = ['+', '-', '*', '/', '^'];

function partsOf(node: Expression): Expression[] {
  if (node.kind === 'group' || node.kind === 'negate') return [node.inner];
  if (node.kind === 'binary') return [node.left, node.right];
  return node.kind === 'call' ? node.args.map(({ value }) => value) : [];
}

const hasSize = (node: Expression): boolean =>
  node.kind === 'name' ? SIZE_NAMES.includes(node.name) : partsOf(node).some(hasSize);

function operationOf(node: Expression): { name: string; apply?: OfSizes } {
  if (node.kind === 'negate') return { name: 'negate', apply: operator('negate') };
  if (node.kind === 'binary')
    return {
      name: node.operator,
      apply: SIGNS.includes(node.operator) ? operator(node.operator as Operator) : undefined,
    };
  const { callee, args } = node as ExpressionOf<'call'>;
  const known = CALLS[args.length] ?? {};
  return { name: callee.text, apply: Object.hasOwn(known, callee.text) ? known[callee.text] : undefined };
}

/** Undefined after a mistake, which has then been reported. */
function compile(node: Expression, evaluator: Evaluator): Compiled | undefined {
  if (!hasSize(node)) {
    const given = evaluator.evaluate(node);
    if (!given) return undefined;
    requireType(given, 'number', 'local_ratio');
    const value = numberIn(given) as number;
    return { at: () => value, key: String(value) };
  }
  if (node.kind === 'name') return { at: node.name === 'a' ? (a) => a : (_, b) => b, key: node.name };
  if (node.kind === 'group') return compile(node.inner, evaluator);
  const { name, apply } = operationOf(node);
  if (!apply)
    throw new Fault('bad-ratio', `${name} cannot take the sizes a and b like this.`, {
      span: spanOf(node),
      hint: 'They go with + - * / ^, sqrt, log, log1p, exp and abs, and with min and max of two numbers.',
    });
  const parts = partsOf(node).map((part) => compile(part, evaluator));
  if (!parts.every((part) => part !== undefined)) return undefined;
  const [{ at: left }, { at: right } = { at: () => 0 }] = parts;
  return { at: (a, b) => apply(left(a, b), right(a, b)), key: `${name}(${parts.map(({ key }) => key).join()})` };
}

/** The number of items is known only once the data is read. */
export function readRatio(node: Expression, evaluator: Evaluator): Omit<OwnRatio, 'n'> | undefined {
  const compiled = compile(node, evaluator);
  if (!compiled) return undefined;
  const at: OfSizes = (a, b) => {
    const value = compiled.at(a, b);
    if (value >= -SLACK && value <= 1 + SLACK) return Math.min(1, Math.max(0, value));
    const found = Number.isNaN(value) ? 'not a number' : formatNumber(value, 13);
    throw new Fault('bad-ratio', `A ratio is from 0 to 1, but at a = ${a} and b = ${b} this is ${found}.`, {
      span: spanOf(node),
      hint:
        value > 1 ? 'min(1, …) keeps it at 1 or below.' : value < 0 ? 'max(0, …) keeps it at 0 or above.' : undefined,
    });
  };
  return { kind: 'own', key: compiled.key, formula: excerptOf(evaluator.tree.text, node, 1000), at };
}
