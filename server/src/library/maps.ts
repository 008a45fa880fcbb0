import type { Operator } from '../engine/objective';
import type { Builtin } from './builtin';
import { reject } from './call';
import { type DeclaredParameter, defineBuiltin } from './define';
import { extremeOf } from './functions/extreme';
import { combine, OPERATOR_FORMULAS } from './operators';
import { COLUMN_MAPS, combineColumns } from './tables/arithmetic';
import { numberValue } from './values';

const F = {
  name: 'f',
  type: 'operand',
  doc: 'A set function, a column or a number.',
} as const satisfies DeclaredParameter;

const about = (operator: Operator, summary: string, facts: string) =>
  ({ name: operator, returns: 'operand', summary, facts, formula: OPERATOR_FORMULAS[operator] }) as const;

const unary = (operator: Operator, summary: string, facts: string): Builtin =>
  defineBuiltin({
    ...about(operator, summary, facts),
    parameters: [F],
    make: ({ f }, call) => combine(operator, [f], call.origin, call.environment),
  });

const extreme = (operator: 'min' | 'max', summary: string, facts: string): Builtin =>
  defineBuiltin({
    ...about(operator, summary, facts),
    parameters: [
      { name: 'f', type: 'compared', doc: 'A set function, a column or a number. Or each(…), alone.' },
      { ...F, name: 'g', optional: true },
    ],
    make({ f, g }, call) {
      const { value, span } = f;
      if (value.type === 'amounts' && g) reject(g, 'bad-argument', `${operator} of each(…) takes nothing else.`);
      if (value.type === 'amounts') return extremeOf(call, { value, span }, operator === 'min');
      if (!g)
        return reject(
          call.origin,
          'missing-argument',
          `${operator} needs two values, or each(…).`,
          `Write ${operator}(f, g).`,
        );
      return combine(operator, [f, g], call.origin, call.environment);
    },
  });

const ofColumn = (name: keyof typeof COLUMN_MAPS, summary: string): Builtin =>
  defineBuiltin({
    name,
    returns: 'limit',
    summary,
    parameters: [{ name: 'x', type: 'limit', doc: 'A column or a number.' }],
    make({ x }, { origin, environment }) {
      if (x.value.type === 'column') return combineColumns(name, [x], origin, environment);
      const result = COLUMN_MAPS[name](x.value.value);
      return Number.isFinite(result)
        ? numberValue(result)
        : reject(origin, 'not-finite', `${origin.text} is not a finite number.`);
    },
  });

const abs = defineBuiltin({
  name: 'abs',
  returns: 'operand',
  summary: 'The value without its sign: how far it is from 0.',
  formula: 'the larger of f(S) and −f(S)',
  facts: 'Non-negative. It has no ratio.',
  parameters: [F],
  make({ f }, { origin, environment }) {
    const negated = combine('negate', [f], origin, environment);
    return combine('max', [f, { value: negated, span: f.span }], origin, environment);
  },
});

const KEEPS_RATIO = 'Keeps the guarantee of a monotone, non-negative function.';

export const MAPS = [
  unary('sqrt', 'The square root, so that a large value counts for less.', KEEPS_RATIO),
  unary('log1p', 'The logarithm of one more than the value.', KEEPS_RATIO),
  extreme(
    'min',
    'The smaller of two values, or the least of each(…).',
    'With a number ≥ 0, keeps the guarantee of a monotone function. Of several functions, it has no ratio.',
  ),
  extreme(
    'max',
    'The larger of two values, or the greatest of each(…).',
    'Monotone and non-negative where all its parts are. It has no ratio.',
  ),
  abs,
  ofColumn('log', 'The natural logarithm, of a column or a number.'),
  ofColumn('exp', 'e to the power of a column or a number.'),
];
