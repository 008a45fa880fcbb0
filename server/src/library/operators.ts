import { contentKey } from '../base/cache';
import { Fault, type Span, wrapWith } from '../base/diagnostic';
import { LIMITS } from '../base/limits';
import { count } from '../base/wording';
import { constantNode, type Operator, operate, operationNode } from '../engine/objective';
import type { Formula } from '../theory/facts';
import type { Environment } from './environment';
import { onItems } from './functions/picked';
import { type Origin, writtenAt } from './origins';
import { combineColumns } from './tables/arithmetic';
import {
  type FunctionValue,
  type Geometry,
  type Items,
  type NumberValue,
  numberValue,
  type Spanned,
  TYPE_WORDS,
  typeOf,
  type ValueOfType,
} from './values';
import { warnOfMeanOfPicks } from './warnings/means';

export const OPERATOR_FORMULAS: Record<Operator, string> = {
  '+': 'f(S) + g(S)',
  '-': 'f(S) − g(S)',
  '*': 'f(S) · g(S)',
  '/': 'f(S) / g(S), or 0 where g(S) = 0',
  '^': 'f(S) to the power g(S)',
  negate: '−f(S)',
  sqrt: '√f(S)',
  log1p: 'ln(1 + f(S))',
  min: 'the smaller of f(S) and g(S)',
  max: 'the larger of f(S) and g(S)',
};

/** The fault of picking from items that are not a ground set. `ground` is the one that the rest picks from. */
export function notGround(items: Items | undefined, span: Span, ground?: Items): Fault {
  if (!items) {
    const hint = 'Write a ground set, and combine this with a function of it.';
    return new Fault('not-ground', 'size and picked alone have no items to pick from.', { span, hint });
  }
  const { name, letKeyword } = items;
  const message = `This picks from ${name ?? 'a table'}, which is not a ground set.`;
  if (ground) return new Fault('not-ground', message, { span, hint: `The picks are rows of ${ground.name}.` });
  return new Fault('not-ground', message, {
    span,
    hint: `Write ground ${name ?? 'items'} = … to make it one.`,
    fixes: letKeyword && [{ title: `Make ${name} a ground set`, edits: [{ span: letKeyword, text: 'ground' }] }],
  });
}

function sharedItems(operands: Spanned[]): Items | undefined {
  const [left, right] = operands.map(({ value }) => (value.type === 'function' ? value.items : undefined));
  if (!left || !right || left === right) return left ?? right;
  if (!left.ground || !right.ground)
    throw left.ground
      ? notGround(right, operands[1].span, left)
      : notGround(left, operands[0].span, right.ground && right);
  throw new Fault(
    'mixed-grounds',
    `This picks from ${right.name}, but what it is combined with picks from ${left.name}.`,
    {
      span: operands[1].span,
      hint: 'An objective has one ground set.',
    },
  );
}

/** Prefers a map to other points, and points to a matrix. */
const chartPriority = ({ points, isGlobe, matrix }: Geometry): number =>
  points ? 2 + Number(points.width === 2) + Number(isGlobe === true) : Number(matrix !== undefined);

/** Applies an operator to numbers, and to set functions or columns. */
export function combine(
  operator: Operator,
  operands: Spanned[],
  origin: Origin,
  environment: Environment,
): ValueOfType['operand'] {
  const types = operands.map(({ value }) => value.type);
  return types.includes('column') && !types.includes('function')
    ? combineColumns(operator, operands, origin, environment)
    : combineFunctions(operator, operands, origin, environment);
}

function combineFunctions(
  operator: Operator,
  operands: Spanned[],
  origin: Origin,
  environment: Environment,
): FunctionValue | NumberValue {
  const items = sharedItems(operands);
  const formulas = operands.map(({ value, span }): Formula => {
    if (value.type === 'function') return onItems(value, items).formula;
    if (value.type === 'number') return writtenAt({ span, text: value.key }, constantNode(value.value));
    if (value.type === 'column')
      throw new Fault('wrong-type', 'A column cannot be combined with a set function.', {
        span,
        hint: 'total(…) makes a set function of a column.',
        fixes: [wrapWith('Wrap in total(…)', span, 'total(', ')')],
      });
    throw new Fault('wrong-type', `This is ${TYPE_WORDS[typeOf(value)]}, and cannot be calculated with.`, { span });
  });
  const [left, right] = formulas.map((formula) => (formula.kind === 'constant' ? formula.value : Number.NaN));
  if (operator === '/' && right === 0) throw new Fault('not-finite', 'This divides by 0.', { span: operands[1].span });

  const functions = operands
    .map(({ value }) => value)
    .filter((value): value is FunctionValue => value.type === 'function');
  if (functions.length === 0) {
    const result = operate(operator, left, right);
    if (!Number.isFinite(result))
      throw new Fault('not-finite', `${origin.text} is not a finite number.`, { span: origin.span });
    return numberValue(result);
  }
  if (operator === '*' && functions.length === 2) warnOfMeanOfPicks(environment, formulas, origin.span);
  // Each operator counts with two operands, so the limit on parts also limits how deep a formula goes.
  const parts = functions.reduce((sum, value) => sum + value.parts - 1, 3);
  if (parts > LIMITS.expressionParts) {
    throw new Fault(
      'too-large',
      `With its names written out, this has more than ${count(LIMITS.expressionParts)} parts, which is the limit.`,
      {
        span: origin.span,
        hint: 'Use each function once: write 2 * f for f + f.',
      },
    );
  }
  return {
    type: 'function',
    key: contentKey(operator, ...operands.map(({ value }) => value.key)),
    formula: writtenAt(origin, operationNode(operator, ...formulas)),
    items,
    likelyItems: functions.find(({ likelyItems }) => likelyItems)?.likelyItems,
    parts,
    geometry: functions.map(({ geometry }) => geometry).sort((a, b) => chartPriority(b) - chartPriority(a))[0],
  };
}
