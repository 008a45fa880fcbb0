import { operationNode } from '../engine/objective';
import type { FunctionValue } from '../library/values';
import type { Expression } from '../syntax/tree';
import { excerptOf } from '../syntax/words';
import type { Formula } from '../theory/facts';
import type { Evaluator } from './evaluate';

export interface Part {
  expression: string;
  formula: Formula;
}

/** The objective's terms or, if it is one product, its factors, each without its number or sign. */
export function partsOf(objective: Expression, { values, tree }: Pick<Evaluator, 'values' | 'tree'>): Part[] {
  const isFunction = (node: Expression): boolean => values.get(node)?.type === 'function';
  const split = (root: Expression, parts: (node: Expression & { kind: 'binary' }) => boolean): Expression[] => {
    const [found, waiting]: Expression[][] = [[], [root]];
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      if (!isFunction(node)) continue;
      if (node.kind === 'group' || node.kind === 'negate') waiting.push(node.inner);
      else if (node.kind === 'binary' && parts(node)) waiting.push(node.right, node.left);
      else found.push(node);
    }
    return found;
  };
  const termsOf = (node: Expression): Expression[] =>
    split(node, ({ operator }) => operator === '+' || operator === '-');
  const factorsOf = (node: Expression): Expression[] =>
    split(node, ({ operator, right }) => operator === '*' || (operator === '/' && !isFunction(right)));
  const partOf = (factors: Expression[]): Part => ({
    expression: factors
      .map((node) =>
        factors.length > 1 && node.kind === 'binary'
          ? `(${excerptOf(tree.text, node, 160)})`
          : excerptOf(tree.text, node, 160),
      )
      .join(' * '),
    formula: factors
      .map((node) => (values.get(node) as FunctionValue).formula)
      .reduce((product, factor) => operationNode('*', product, factor)),
  });
  const terms = termsOf(objective).map(factorsOf);
  if (terms.length > 1) return terms.map(partOf);
  const [factors] = terms;
  const isMultipleOfSum = factors.length === 1 && termsOf(factors[0]).length > 1;
  return isMultipleOfSum ? partsOf(factors[0], { values, tree }) : factors.map((factor) => partOf([factor]));
}
