import { contentKey } from '../../base/cache';
import { sumOfTerms } from '../../engine/matrices/kinds/combined';
import type { Operator } from '../../engine/objective';
import { reject } from '../call';
import { deferred, type Environment } from '../environment';
import type { Origin } from '../origins';
import type { MatrixData, MatrixValue, Spanned } from '../values';
import { type Combination, isCombination, type Reading, type WrittenTerm } from './readings';

const ALLOWED = 'Write c * d, d / c or d + e, with c a number above 0 and d and e distances.';

const termsOf = (value: MatrixValue, span: Spanned['span']): WrittenTerm[] =>
  isCombination(value) ? value.terms : [{ factor: 1, value, span }];

function multiple(operator: Operator, [left, right]: Spanned[]): WrittenTerm[] {
  const [matrix, number] = left.value.type === 'matrix' || operator === '/' ? [left, right] : [right, left];
  if (matrix.value.type !== 'matrix' || number.value.type !== 'number')
    reject(number, 'wrong-type', 'A matrix can be multiplied or divided only by a number.', ALLOWED);
  const c = number.value.value;
  if (c <= 0) reject(number, 'bad-argument', 'A matrix can be multiplied or divided only by a number above 0.');
  return termsOf(matrix.value, matrix.span).map((term) => ({
    ...term,
    factor: operator === '/' ? term.factor / c : term.factor * c,
  }));
}

function sum(operands: Spanned[]): WrittenTerm[] {
  // Equal terms merge, so that doubling a name over and over stays one term.
  const terms = new Map<string, WrittenTerm>();
  for (const { value, span } of operands) {
    if (value.type !== 'matrix' || value.kind === 'similarity')
      reject({ span }, 'wrong-type', 'Only two distances can be added, and this is not a distance.', ALLOWED);
    for (const term of termsOf(value, span))
      terms.set(term.value.key, { ...term, factor: term.factor + (terms.get(term.value.key)?.factor ?? 0) });
  }
  return [...terms.values()];
}

function haveSameTargets(a: MatrixData, b: MatrixData): boolean {
  if (a.matrix.columns !== b.matrix.columns) return false;
  if (a.isPositional !== b.isPositional && (a.targets ?? b.targets) !== undefined) return true;
  for (let target = 0; target < a.matrix.columns; target++)
    if (a.targetName(target) !== b.targetName(target)) return false;
  return a.targets === b.targets || a.targets === undefined || b.targets === undefined;
}

function add(terms: WrittenTerm[], read: Reading): MatrixData {
  const parts = terms.map(({ value }) => read(value).data());
  const named = parts.find(({ targets }) => targets !== undefined) ?? parts[0];
  const other = parts.findIndex((part) => part !== named && !haveSameTargets(named, part));
  if (other >= 0)
    reject(terms[other], 'wrong-table', 'Distances can be added only if they have the same targets, in one order.');
  const matrix = sumOfTerms(terms.map(({ factor }, at) => ({ factor, matrix: parts[at].matrix })));
  return {
    ...named,
    matrix,
    gaps: undefined,
    unit: named.under && named.unit,
    under: named.under && { distances: named.under.distances },
  };
}

/** Applies an operator to operands of which one at least is a matrix. */
export function combineMatrices(
  operator: Operator,
  operands: Spanned[],
  origin: Origin,
  environment: Environment,
): MatrixValue {
  if (operator !== '+' && operator !== '*' && operator !== '/')
    reject(origin, 'wrong-type', 'A matrix can only be scaled, or added to another.', ALLOWED);
  const terms = operator === '+' ? sum(operands) : multiple(operator, operands);
  if (terms.some(({ factor }) => factor === 0 || !Number.isFinite(factor)))
    reject(origin, 'not-finite', `The factor in ${origin.text} is too large or too small for a number.`);
  const { items, geometry } = terms[0].value;
  const foreign = terms.find(({ value }) => value.items !== items);
  if (foreign) reject(foreign, 'wrong-table', 'Distances can be added only if they have the same items.');
  const key = contentKey(operator, ...operands.map(({ value }) => value.key));
  const scaled = operands.map(({ value }) => value).find((value) => value.type === 'matrix');
  const combination: Combination = {
    type: 'matrix',
    key,
    kind: operator === '+' || !scaled ? 'distance' : scaled.kind,
    items,
    geometry,
    terms,
    data: deferred(environment, key, origin.span, () => add(terms, (value) => value)),
    dataAs: (read) => add(terms, read),
  };
  return combination;
}
