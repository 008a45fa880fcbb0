import { quoted } from '../base/wording';
import { type Argument, type Call, reject } from './call';
import { asDistances, asSimilarities, asSummedDistances } from './matrices/readings';
import type { ColumnValue, NumberColumn, Spanned, TableValue, TypeName, ValueOfType } from './values';
import { numbersOf, type UnpackedVectors, vectorsOf, withListsUnpacked } from './vectors';
import { reviewGroups } from './warnings/groups';
import { reviewDistances, reviewSimilarities } from './warnings/matrices';
import { reviewNumbers, reviewVectors } from './warnings/numbers';

/** How a built-in reads an argument. Several of these may take what users see as one type, such as "a column". */
export interface ParameterType<Takes extends TypeName = TypeName, T = unknown> {
  takes: Takes;
  /** Gives what `make` receives. It reads no data. */
  read(argument: Spanned<ValueOfType[Takes]>, call: Call): T;
  /** Warns where the data does not look like what it is taken for. */
  review?(argument: Argument<T>, call: Call): void;
}

const parameterType = <Takes extends TypeName, T>(type: ParameterType<Takes, T>): ParameterType<Takes, T> => type;

function readAsVectors(argument: Spanned<TableValue | ColumnValue>, call: Call): UnpackedVectors {
  const { value, span } = argument;
  const vectors = vectorsOf(value);
  if (vectors.width === 0) reject(argument, 'wrong-type', 'This table has no columns besides its ids.');
  const clash = vectors.table.clashing?.find((name) => vectors.names?.includes(name));
  if (clash !== undefined)
    reject(
      argument,
      'ambiguous-column',
      `Both sides of the join have a column ${quoted(clash)}.`,
      'Before the join, cut one away with t[…].',
    );
  const isFirstUse = call.args.find((other) => other.value.key === value.key) === argument;
  if (value.type === 'table' && value.hasNumericIds && isFirstUse) {
    call.warnAtOnce({
      code: 'numeric-ids',
      message: `The first column, ${quoted(value.names?.[0] ?? '')}, holds the ids, so its numbers are left out here.`,
      hint: 'Name the columns that you mean, as in t[x, y].',
      span,
    });
  }
  return withListsUnpacked(vectors, span);
}

export const PARAMETER_TYPES = {
  number: parameterType({ takes: 'number', read: ({ value }) => value.value }),
  text: parameterType({ takes: 'text', read: ({ value }) => value.value }),
  table: parameterType({ takes: 'table', read: ({ value }) => value }),
  /** A column of ids or labels, whose cells stay as written. */
  labels: parameterType({ takes: 'column', read: ({ value }) => value }),
  numbers: parameterType({
    takes: 'column',
    read: ({ value, span }): NumberColumn => ({ ...value, numbers: (need) => numbersOf(vectorsOf(value), span, need) }),
    review: (argument, call) => reviewNumbers(call.environment, argument),
  }),
  vectors: parameterType({
    takes: 'vectors',
    read: readAsVectors,
    review: (argument, call) => reviewVectors(call.environment, argument),
  }),
  /** Columns whose cells may be text. */
  cells: parameterType({ takes: 'vectors', read: readAsVectors }),
  /** An unlisted pair is unreachable. */
  distance: parameterType({
    takes: 'distance',
    read: ({ value }) => asDistances(value),
    review: (argument, call) => reviewDistances(call, argument, { areSummed: false }),
  }),
  /** The same, where an entry below 0 is an error and so gets no warning. */
  nonNegativeDistance: parameterType({
    takes: 'distance',
    read: ({ value }) => asDistances(value),
    review: (argument, call) => reviewDistances(call, argument, { areSummed: false, refusesNegative: true }),
  }),
  /** Distances that are added up over pairs of items, so an unlisted pair is 0. */
  summedDistance: parameterType({
    takes: 'distance',
    read: ({ value }) => asSummedDistances(value),
    review: (argument, call) => reviewDistances(call, argument, { areSummed: true }),
  }),
  similarity: parameterType({
    takes: 'similarity',
    read: ({ value }) => asSimilarities(value),
    review: (argument, call) => reviewSimilarities(call, argument),
  }),
  /** Similarities that may well look like distances. */
  edgeWeights: parameterType({ takes: 'similarity', read: ({ value }) => asSimilarities(value) }),
  grouping: parameterType({
    takes: 'grouping',
    read: ({ value }) => (value.type === 'matrix' ? asSimilarities(value) : value),
    review({ value, ...argument }, call) {
      if (value.type === 'matrix') reviewSimilarities(call, { ...argument, value });
      else if (value.type === 'column') reviewGroups(call.environment, { value, span: argument.span });
    },
  }),
  limit: parameterType({
    takes: 'limit',
    read: ({ value }) => value,
    review({ value, span }, call) {
      if (value.type === 'column') reviewNumbers(call.environment, { value, span });
    },
  }),
  averaged: parameterType({ takes: 'averaged', read: ({ value }) => value }),
  compared: parameterType({ takes: 'compared', read: ({ value }) => value }),
  cell: parameterType({ takes: 'cell', read: ({ value }) => value }),
  function: parameterType({ takes: 'function', read: ({ value }) => value }),
  /** A set function or a number. */
  operand: parameterType({ takes: 'operand', read: ({ value }) => value }),
};
