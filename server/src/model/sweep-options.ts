/** Reads the options that may hold a range or a list: `k`, `budget` and `set`. */

import { attempt, Fault, insertAt, spanOf } from '../base/diagnostic';
import type { Parameter } from '../library/builtin';
import { numberValue, type Spanned } from '../library/values';
import type { Expression, Option, StatementOf } from '../syntax/tree';
import { requireType, requireValid } from './arguments';
import type { Evaluator } from './evaluate';
import { OPTIONS, type Overrides } from './options';
import { isRange, type Sweep, type Swept, sweepFault, valuesOf } from './sweep';

/** A number, or the values that it sweeps. */
export interface Dial extends Spanned<Swept> {
  name: string;
  /** Where it is `k` or `budget`, and no name that is set. */
  option?: Parameter;
  /** A call gave it, in the place of whatever the file says. */
  isGiven?: boolean;
}

function numberAt(node: Expression, evaluator: Evaluator, subject: string): number | undefined {
  const given = evaluator.evaluate(node);
  if (!given) return undefined;
  requireType(given, 'number', subject);
  return given.value.value;
}

export const isWrittenRange = (node: Expression): boolean =>
  'inner' in node ? isWrittenRange(node.inner) : node.kind === 'range';

export const isSweptOption = ({ name, target, value }: Option): boolean =>
  (target !== undefined || SWEEP_OPTIONS.includes(name.text)) && (value.kind === 'set' || isWrittenRange(value));

/** Undefined after a mistake, which has then been reported. */
export function readSwept(node: Expression, evaluator: Evaluator, subject: string): Swept | undefined {
  const range = node.kind === 'negate' ? node.inner : node;
  if (range.kind === 'range') {
    const [first, last] = [range.from, range.to].map((end) => numberAt(end, evaluator, 'A range'));
    return first === undefined || last === undefined ? undefined : { first: range === node ? first : 0 - first, last };
  }
  if (node.kind === 'set')
    return node.ids.map((id) => {
      if (/^-?[\d.]/.test(id.text) && Number.isFinite(Number(id.text))) return Number(id.text);
      throw new Fault('bad-argument', `A list of values for ${subject} holds only numbers.`, { span: id });
    });
  const named = subject === 'k' ? evaluator.evaluate(node)?.value : undefined;
  return named?.type === 'table' && named.range ? named.range : numberAt(node, evaluator, subject);
}

function stepOf(
  swept: Dial | undefined,
  statement: StatementOf<'problem'>,
  evaluator: Evaluator,
  overrides: Overrides,
): number | undefined {
  const written = statement.options.find(({ name }) => name.text === 'step');
  const given = written && evaluator.evaluate(written.value);
  if (given) requireValid(given, OPTIONS.get('step') as Parameter, 'step');
  const isReplaced = overrides.k !== undefined || overrides.set !== undefined;
  if (written && !isRange(swept?.value) && !isReplaced)
    throw new Fault('missing-option', 'step is the spacing of a range, and this problem has none.', {
      span: spanOf(written.name, written.value),
      hint: 'Write one, as in set radius = 5..25, or leave step out.',
    });
  const givesRange = [overrides.k, ...Object.values(overrides.set ?? {})].some(isRange);
  const called = swept?.isGiven || !givesRange ? overrides.step : undefined;
  return called ?? (given?.value as { value: number } | undefined)?.value;
}

function refuseNoStep({ name, value, span, isGiven }: Dial): never {
  const { first, last } = value as { first: number; last: number };
  const step = Number(((last - first) / 4).toPrecision(2)) || 1;
  throw new Fault('missing-option', `A range of ${name} needs a step.`, {
    span,
    hint: isGiven ? 'Give one with --step.' : `Add step = ${step}, or list the values, as in {${first}, ${last}}.`,
    fixes: isGiven ? [] : [{ title: `Add step = ${step}`, edits: [insertAt(span.end, `, step = ${step}`)] }],
  });
}

/** The entries of the one dial that has several values, if any has. */
export function sweepAmong(
  dials: Dial[],
  statement: StatementOf<'problem'>,
  evaluator: Evaluator,
  overrides: Overrides,
): Sweep[] | undefined {
  const [swept, second] = dials.filter(({ value }) => typeof value !== 'number');
  if (second)
    throw new Fault(
      'bad-argument',
      `This sweeps ${second.name} as well as ${swept.name}, but a problem has one sweep.`,
      {
        span: second.span,
        hint: 'Give one of them a single value, and write another problem for each further value.',
      },
    );
  const step = stepOf(swept, statement, evaluator, overrides);
  if (!swept || typeof swept.value === 'number') return undefined;
  const { name, value, span, option } = swept;
  const isOfK = option?.name === 'k';
  if (isRange(value) && step === undefined && !isOfK && value.first <= value.last) refuseNoStep(swept);
  const fault = sweepFault(isOfK || name !== 'k' ? name : 'this name', value, step);
  if (fault) throw new Fault('bad-argument', fault, { span });
  const values = valuesOf(value, step);
  for (const one of values) if (option) requireValid({ value: numberValue(one), span }, option, name);
  return values.map((one) => ({ name, isOfK, values, value: one }));
}

export const SWEEP_OPTIONS = ['k', 'budget', 'step'];

/** `k` and `budget`. Undefined after a mistake, which has then been reported. */
export function readDials(
  statement: StatementOf<'problem'>,
  evaluator: Evaluator,
  overrides: Overrides,
): Dial[] | undefined {
  const dials = ['k', 'budget'].flatMap((name): (Dial | undefined)[] => {
    const option = OPTIONS.get(name) as Parameter;
    const written = statement.options.find((one) => one.name.text === name)?.value;
    const span = spanOf(written ?? statement.tokens[0]);
    const own =
      written &&
      attempt(evaluator.environment.diagnostics, span, () => {
        const value = readSwept(written, evaluator, name);
        if (typeof value === 'number') requireValid({ value: numberValue(value), span }, option, name);
        return value;
      });
    if (written && own === undefined) return [undefined];
    const given = name === 'k' ? overrides.k : undefined;
    const value = given ?? own;
    return value === undefined ? [] : [{ name, value, span, option, isGiven: given !== undefined }];
  });
  return dials.every((dial) => dial !== undefined) ? dials : undefined;
}
