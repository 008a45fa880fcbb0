import { Fault, type Fix, insertAt, replaceWith, type Span, spanOf, wrapWith } from '../base/diagnostic';
import { SIZE_KEY } from '../library/functions/size';
import { combine } from '../library/operators';
import type { AmountsValue, ColumnValue, FunctionValue, NumberValue, Spanned } from '../library/values';
import { numberValue, TYPE_WORDS, typeOf } from '../library/values';
import { warnOfMeanOfPicks } from '../library/warnings/means';
import { type Comparison, type Expression, type ExpressionOf, isComparison } from '../syntax/tree';
import { excerptOf } from '../syntax/words';
import type { Evaluator } from './evaluate';
import { OPTIONS } from './options';

/** A constraint as it is written, checked without the data. */

export type Relation = '<=' | '>=' | '==';

export type WrittenConstraint = {
  text: string;
  span: Span;
  /** With the limit on the right. */
  relation: Relation;
  /** A function stands on both sides, and `limited` is the left one less the right. */
  isDifference?: boolean;
} & (
  | { limited: Spanned<FunctionValue>; limit: Spanned<NumberValue> }
  | { limited: Spanned<AmountsValue>; limit: Spanned<NumberValue | ColumnValue> }
);

export const isOfFunction = (
  written: WrittenConstraint,
): written is WrittenConstraint & { limited: Spanned<FunctionValue>; limit: Spanned<NumberValue> } =>
  written.limited.value.type === 'function';

type Binary = ExpressionOf<'binary'> & { operator: Comparison };

const TURNED = { '<=': '>=', '>=': '<=', '==': '==', '<': '>', '>': '<', '!=': '!=' } as const;
const OPPOSITE = { '<=': '>', '>=': '<', '==': '!=', '<': '>=', '>': '<=', '!=': '==' } as const;
const EXAMPLE = 'Write an option such as k = 5, or a constraint such as total(g.cost) <= 100.';

const isCompared = (node: Expression): node is Binary => node.kind === 'binary' && isComparison(node.operator);

const isLimitable = ({ value }: Spanned): boolean => value.type === 'function' || value.type === 'amounts';

function requireComparison(node: Expression, textOf: (span: Span) => string): asserts node is Binary {
  if (node.kind === 'binary' && node.operator === 'and')
    throw new Fault('bad-constraint', 'Constraints are parted by commas, and all of them hold.', {
      span: node.operatorSpan,
    });
  if (node.kind === 'binary' && node.operator === 'or')
    throw new Fault('bad-constraint', 'All the constraints of a problem hold, so there is no or between them.', {
      span: node.operatorSpan,
      hint: 'Write a problem for each case, and take the better answer.',
    });
  if (node.kind === 'name' && OPTIONS.has(node.name))
    throw new Fault('syntax', `${node.name} needs a value.`, { span: node, hint: `Write ${node.name} = ….` });
  if (!isCompared(node))
    throw new Fault('bad-constraint', 'This is neither an option nor a comparison.', { span: node, hint: EXAMPLE });
  if (!isCompared(node.left)) return;
  throw new Fault('bad-constraint', 'Comparisons do not chain.', {
    span: node.operatorSpan,
    hint: 'Write two constraints.',
    fixes: [{ title: 'Write two constraints', edits: [insertAt(node.left.end, `, ${textOf(node.left.right)}`)] }],
  });
}

/** `k <= 8`, for `k = 8`. */
function refuseOption(node: Binary, evaluator: Evaluator, textOf: (span: Span) => string): void {
  const [name, other] =
    node.right.kind === 'name' && node.left.kind !== 'name' ? [node.right, node.left] : [node.left, node.right];
  if (name.kind !== 'name' || !OPTIONS.has(name.name) || evaluator.scope.has(name.name)) return;
  if (name === node.right && other.kind !== 'number') return;
  const operator = name === node.left ? node.operator : TURNED[node.operator];
  const [asOption, asSize] = [`${name.name} = ${textOf(other)}`, `size ${operator} ${textOf(other)}`];
  const texts =
    name.name !== 'k'
      ? operator === '<=' || operator === '=='
        ? [asOption]
        : []
      : operator === '<='
        ? [asOption]
        : operator === '=='
          ? [asSize, asOption]
          : [asSize];
  throw new Fault('bad-constraint', `${name.name} is an option, and is set with =.`, {
    span: node,
    hint:
      name.name === 'k'
        ? `${asOption} means at most so many. The number of picks is size, as in ${asSize}.`
        : `Write ${asOption}.`,
    fixes: texts.map((text) => replaceWith(node, text)),
  });
}

function refuseColumn(node: Binary, [left, right]: Spanned[], textOf: (span: Span) => string): never {
  const column = left.value.type === 'column' ? left : right;
  const { name } = (column.value as ColumnValue).table.items;
  const broken = `${textOf(node.left)} ${OPPOSITE[node.operator]} ${textOf(node.right)}`;
  const isNumeric = left.value.type === 'number' || right.value.type === 'number';
  const fixes: Fix[] = [
    ...(isNumeric ? [wrapWith('Limit the sum over the picks', column.span, 'total(', ')')] : []),
    ...(name
      ? [{ ...replaceWith(node, `exclude = filter(${name}, ${broken})`), title: 'Require it of every pick' }]
      : []),
  ];
  throw new Fault('bad-constraint', 'This compares each row of a column, and says nothing of the picks.', {
    span: node,
    hint: `To limit a sum over the picks, use total(…). To require it of every pick, write exclude = filter(${name ?? '…'}, ${broken}).`,
    fixes,
  });
}

function refuseStrict(node: Binary, limited: Spanned, limit: Spanned): never {
  if (node.operator === '!=')
    throw new Fault('bad-constraint', 'A constraint takes <=, >= or ==, and not !=.', { span: node.operatorSpan });
  const operator = `${node.operator}=`;
  const { value } = limit;
  const isCount = limited.value.key === SIZE_KEY || (limited.value.type === 'amounts' && limited.value.isCount);
  const step = (node.operator === '<') === limit.span.start > limited.span.start ? -1 : 1;
  const next = value.type === 'number' && Number.isInteger(value.value) ? value.value + step : undefined;
  const allowing: Fix = { ...replaceWith(node.operatorSpan, operator), title: `Allow the limit itself: ${operator}` };
  const exact: Fix = {
    title: `Change to ${operator} and ${next}`,
    edits: [...allowing.edits, { span: limit.span, text: String(next) }],
  };
  // `> 0` asks for something, and `>= 0` mostly for nothing.
  const isVoided = value.type !== 'number' || value.value === 0;
  throw new Fault('bad-constraint', `A constraint takes ${operator}, and not ${node.operator}.`, {
    span: node.operatorSpan,
    hint: `The limit itself is then allowed, so write the ${step > 0 ? 'least' : 'most'} that you accept.`,
    fixes: isCount && next !== undefined ? [exact] : isVoided ? [] : [allowing],
  });
}

/** Undefined after a mistake in one of its sides, which has then been reported. */
export function readComparison(written: Expression, evaluator: Evaluator, text: string): WrittenConstraint | undefined {
  const textOf = ({ start, end }: Span): string => text.slice(start, end);
  let node = written;
  while (node.kind === 'group') node = node.inner;
  requireComparison(node, textOf);
  refuseOption(node, evaluator, textOf);
  let left = evaluator.evaluate(node.left);
  let right = evaluator.evaluate(node.right);
  if (!left || !right) return undefined;
  const isDifference = isLimitable(left) && isLimitable(right);
  if (isDifference) {
    if (left.value.type !== 'function' || right.value.type !== 'function')
      throw new Fault('bad-constraint', 'each(…) is compared with a number or a column.', {
        span: node,
        hint: 'To compare it with a function, take its min(…) or max(…).',
      });
    const origin = { span: spanOf(node), text: excerptOf(text, node) };
    warnOfMeanOfPicks(evaluator.environment, [left.value.formula, right.value.formula], origin.span);
    left = { value: combine('-', [left, right], origin, evaluator.environment), span: origin.span };
    right = { value: numberValue(0), span: right.span };
  }
  const [limited, limit, relation] = isLimitable(left)
    ? [left, right, node.operator]
    : [right, left, TURNED[node.operator]];
  if (!isLimitable(limited)) {
    if (left.value.type === 'column' || right.value.type === 'column') refuseColumn(node, [left, right], textOf);
    throw new Fault('bad-constraint', 'A constraint needs a set function or each(…) on one side.', {
      span: node,
      hint: EXAMPLE,
    });
  }
  if (limit.value.type !== 'number' && !(limit.value.type === 'column' && limited.value.type === 'amounts'))
    throw new Fault('wrong-type', `This limit must be a number, but it is ${TYPE_WORDS[typeOf(limit.value)]}.`, {
      span: limit.span,
      hint: limit.value.type === 'column' ? 'Only each(…) takes a limit for each row.' : undefined,
    });
  if (relation !== '<=' && relation !== '>=' && relation !== '==') refuseStrict(node, limited, limit);
  return {
    text: excerptOf(text, written, 160),
    span: spanOf(written),
    relation,
    isDifference,
    limited,
    limit,
  } as WrittenConstraint;
}
