import { BUILTINS } from '../library';
import type { Value } from '../library/values';
import type { Expression } from '../syntax/tree';
import type { PropertyName } from '../theory/claims';

/** The plain sentence that a hover opens with, for someone who has not read the theory. */

const SCORE = 'A score for any set of picks.';

const OPERATORS: Record<string, string> = {
  '+': 'Two scores of the picks, added up, so that one can make up for the other.',
  '-': 'One score of the picks, less another.',
  '*': 'One score of the picks, times a number or another score.',
  '/': 'One score of the picks, divided by a number or another score.',
  '^': 'A score of the picks, raised to a power.',
};

const TYPES: Partial<Record<Value['type'], string>> = {
  number: 'A number.',
  text: 'A piece of text.',
  column: 'A value for each row of a table.',
  matrix: 'A number for each pair of an item and a target.',
  function: SCORE,
};

/** For the properties whose meaning is a formula. */
export const PROPERTY_GISTS: Partial<Record<PropertyName, string>> = {
  local_ratio: 'How near the function comes to diminishing returns, for each size of the sets.',
  proportionally_submodular:
    'A looser kind of diminishing returns, which a sum of distances between the picks has too.',
};

export const SIZE_GISTS: Record<string, string> = {
  a: 'How many items are picked already.',
  b: 'How many more are added to them.',
};

export function gistOf(node: Expression, value: Value): string {
  if (value.type === 'table') return value.items.ground ? 'The items to pick from.' : 'A table of data.';
  if (node.kind === 'group') return gistOf(node.inner, value);
  const summary = node.kind === 'call' ? BUILTINS.get(node.callee.text)?.summary : undefined;
  if (summary) return summary.split(/(?<=\.) (?=[A-Z])/)[0];
  if (value.type === 'function' && node.kind === 'binary') return OPERATORS[node.operator] ?? SCORE;
  return TYPES[value.type] ?? 'A value.';
}
