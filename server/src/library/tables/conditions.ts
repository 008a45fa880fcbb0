import { blame, Fault, replaceWith } from '../../base/diagnostic';
import { misspelt } from '../../base/slips';
import { listed, nearMiss, quoted } from '../../base/wording';
import { countWork } from '../../base/work';
import { type Column, cellFault, cleanCell, isMissing } from '../../data/table';
import { LAST_DIGITS } from '../../engine/rounding';
import type { Comparison } from '../../syntax/tree';
import { asString } from '../../syntax/words';
import { type Environment, type WarningText, warn } from '../environment';
import type { Origin } from '../origins';
import type { ColumnValue, Spanned, TextValue } from '../values';
import { reviewNumbers } from '../warnings/numbers';
import { derivedColumn, isColumn, numbersWithGaps, requireNumeric } from './derived';

/** Columns of 1 and 0: comparisons, and what `and` and `or` make of them. NaN is missing. */

const MOST_TEXTS_TO_COMPARE = 100_000;

const HOLDS: Record<Comparison, (a: number, b: number) => boolean> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
};

const isSingleOf = (stored: number, written: number): boolean =>
  stored === Math.fround(written) && String(stored).length > 12;

/** 0.1 + 0.2 is 0.3, and so is the 0.30000001192… that a column in single precision holds. */
function areAlike(a: number, b: number, isComputed: boolean): boolean {
  if (Number.isInteger(a) && Number.isInteger(b)) return false;
  return (isComputed && Math.abs(a - b) < LAST_DIGITS * Math.abs(a)) || isSingleOf(a, b) || isSingleOf(b, a);
}

function eachRow(rowCount: number, valueAt: (row: number) => number): Float64Array {
  const values = new Float64Array(rowCount);
  for (let row = 0; row < rowCount; row++) {
    values[row] = valueAt(row);
    countWork(20);
  }
  return values;
}

function noSuchValue({ name, column, table }: ColumnValue, wanted: string): WarningText | undefined {
  const [cells, rowCount, texts] = [column(), table.items.ids().count, new Set<string>()];
  for (let row = 0; row < rowCount; row++) {
    const cell = cells.text(row);
    if (cell === wanted && cell !== '') return undefined;
    if (cell !== '' && texts.size < MOST_TEXTS_TO_COMPARE) texts.add(cell);
    countWork(50);
  }
  if (wanted === '')
    return {
      message: 'An empty cell is missing, so comparing it gives neither 1 nor 0.',
      hint: 'drop_missing(…) leaves such rows out.',
    };
  const suggestion = misspelt(wanted, texts);
  const nearest = suggestion ?? nearMiss(wanted, texts);
  const known = texts.size > 0 ? `It has ${listed([...texts].slice(0, 1000).map(quoted), 'and', 6)}.` : undefined;
  return {
    message: `No cell of ${name} is ${quoted(wanted)}.`,
    hint: nearest === undefined ? known : `The nearest is ${quoted(nearest)}.`,
    suggestion,
  };
}

function compareWithText(
  operator: Comparison,
  operands: Spanned[],
  origin: Origin,
  environment: Environment,
): ColumnValue {
  const [{ value: compared }] = operands.filter(isColumn);
  const { value: text, span } = operands.find((one) => !isColumn(one)) as Spanned<TextValue>;
  if (operator !== '==' && operator !== '!=') {
    throw new Fault('wrong-type', `${compared.name} is compared with text, which takes only == and !=.`, {
      hint: /^[\d.]+$/.test(text.value) ? 'For a number, leave out the quotes.' : undefined,
    });
  }
  const wanted = cleanCell(text.value);
  warn(environment, [compared.key, text.key], span, {
    code: 'no-such-value',
    span,
    find: () => noSuchValue(compared, wanted),
    fixes: (meant) =>
      meant === undefined || span.end - span.start !== asString(text.value).length
        ? []
        : [replaceWith(span, asString(meant))],
  });
  return derivedColumn(operator, operands, origin, environment, (rowCount) => {
    const column = compared.column();
    return eachRow(rowCount, (row) => {
      const cell = column.text(row);
      return cell === '' ? Number.NaN : Number((cell === wanted) === (operator === '=='));
    });
  });
}

/** Two numbers are equal by their values, and any other two cells by their text. */
function areEqual(columns: Column[], rowCount: number): Float64Array {
  const [a, b] = columns.map((column) => {
    const { values, offset, stride } = column.numbers();
    return eachRow(rowCount, (row) => values[offset + row * stride]);
  });
  const hasText = [a, b].map((numbers, at) =>
    numbers.some((number, row) => Number.isNaN(number) && !isMissing(columns[at].text(row))),
  );
  const lacks = hasText.includes(true) ? (cell: string): boolean => cell === '' : isMissing;
  return eachRow(rowCount, (row) => {
    if (!Number.isNaN(a[row]) && !Number.isNaN(b[row])) return Number(a[row] === b[row]);
    const [left, right] = columns.map((column) => column.text(row));
    return lacks(left) || lacks(right) ? Number.NaN : Number(left === right);
  });
}

export function compare(
  operator: Comparison,
  operands: Spanned[],
  origin: Origin,
  environment: Environment,
): ColumnValue {
  const sources = operands.filter(isColumn);
  if (operands.some(({ value }) => value.type === 'function' || value.type === 'amounts'))
    throw new Fault('bad-constraint', 'A constraint can stand only in the with list of a problem.', {
      hint: 'Give the function a name here, and compare that name there.',
    });
  if (sources.length === 0) throw new Fault('wrong-type', 'A comparison needs a column on one side.');
  if (operands.some(({ value }) => value.type === 'text'))
    return compareWithText(operator, operands, origin, environment);
  operands.forEach(requireNumeric);
  for (const source of sources) reviewNumbers(environment, source);
  return derivedColumn(operator, operands, origin, environment, (rowCount) => {
    const isComputed = sources.some(({ value }) => value.isDerived);
    if (sources.length === 2 && !isComputed && (operator === '==' || operator === '!=')) {
      const equal = areEqual(
        sources.map(({ value }) => value.column()),
        rowCount,
      );
      return operator === '==' ? equal : equal.map((one) => 1 - one);
    }
    const hint = 'Text takes only == and !=, with the other text in double quotes.';
    const [left, right] = operands.map((operand) => numbersWithGaps(operand, rowCount, hint));
    const holds = (a: number, b: number): boolean => HOLDS[operator](a, areAlike(a, b, isComputed) ? a : b);
    return left.map((a, row) =>
      Number.isNaN(a) || Number.isNaN(right[row]) ? Number.NaN : Number(holds(a, right[row])),
    );
  });
}

/** A column that must hold only 1, 0 and missing cells. */
export function truthsOf(condition: Spanned<ColumnValue>, rowCount: number): Float64Array {
  const hint = `Compare it with something, as in ${condition.value.isDerived ? '…' : `….${condition.value.name}`} > 0 or == "yes".`;
  const truths = numbersWithGaps(condition, rowCount, hint);
  const row = truths.findIndex((truth) => truth !== 0 && truth !== 1 && !Number.isNaN(truth));
  if (row < 0) return truths;
  return blame(condition.span, () => {
    const column = condition.value.column();
    throw cellFault(
      'not-a-condition',
      column,
      row,
      `${quoted(column.text(row))} is neither 1 nor 0, as a condition must be.`,
      hint,
    );
  });
}

/** As in SQL, a side that decides the result does so even where the other is missing. */
export function connect(
  operator: 'and' | 'or',
  operands: Spanned[],
  origin: Origin,
  environment: Environment,
): ColumnValue {
  const other = operands.find((operand) => !isColumn(operand));
  if (other) {
    throw new Fault('wrong-type', `${operator} needs a condition on each side.`, {
      span: other.span,
      hint: `Write each comparison in full, as in t.x == "a" ${operator} t.y > 3.`,
    });
  }
  const deciding = Number(operator === 'or');
  return derivedColumn(operator, operands, origin, environment, (rowCount) => {
    const [left, right] = operands.filter(isColumn).map((operand) => truthsOf(operand, rowCount));
    return left.map((a, row) =>
      a === deciding || right[row] === deciding ? deciding : a === right[row] ? a : Number.NaN,
    );
  });
}
