import { type Advice, Fault, replaceWith, type Span, wrapWith } from '../base/diagnostic';
import { misspelt } from '../base/slips';
import { formatNumber, listed, nearMiss, plural, quoted } from '../base/wording';
import { type Builtin, isRequired, type Parameter, signatureOf } from '../library/builtin';
import { type Spanned, serves, TYPE_WORDS, type TypeName, typeOf, type ValueOfType } from '../library/values';
import type { Argument, ExpressionOf, Word } from '../syntax/tree';
import { asString } from '../syntax/words';

/** "Did you mean", with its fix, for a misspelling; otherwise the fallback, or else the name that is most alike. */
export function suggest(
  word: Word,
  known: readonly string[],
  fallback?: string,
  write = (name: string): string => name,
): Advice & { span: Span } {
  const meant = misspelt(word.text, known);
  if (meant) return { span: word, hint: `Did you mean ${write(meant)}?`, fixes: [replaceWith(word, write(meant))] };
  const alike = nearMiss(word.text, known);
  return { span: word, hint: fallback ?? (alike && `The nearest is ${write(alike)}.`) };
}

function adviceFor(given: TypeName, wanted: TypeName, span: Span, subject: string): Advice {
  const wrap = (before: string, after = ')'): Advice['fixes'] => [
    wrapWith(`Wrap in ${before}…${after}`, span, before, after),
  ];
  if (given === 'distance' && wanted === 'similarity') {
    if (['coverage', 'saturated_coverage', 'goals_met'].includes(subject))
      return {
        hint: 'Say how near is near enough, with within(…, radius: r).',
        fixes: wrap('within(', ', radius: 10)'),
      };
    if (subject === 'log_det')
      return { hint: 'Turn it into one with exponential(…, scale: s).', fixes: wrap('exponential(', ', scale: 1)') };
    return {
      hint: 'Turn it into one with closeness(…), gaussian(…, width: w) or within(…, radius: r).',
      fixes: wrap('closeness('),
    };
  }
  if (given === 'distance' && wanted === 'grouping')
    return { hint: 'Say how near is near enough, with within(…, radius: r).' };
  if (given === 'amounts')
    return {
      hint: 'Compare it with a limit in the with list, as in each(g.region) >= 1, or take its min(…) or max(…).',
    };
  if (given === 'similarity' && wanted === 'distance')
    return { hint: 'Use a distance such as euclidean(…) or cosine_distance(…).' };
  const isData = given === 'table' || given === 'column';
  if (isData && wanted === 'distance')
    return { hint: 'Measure distances with euclidean(…), or read them with matrix(…).', fixes: wrap('euclidean(') };
  if (isData && wanted === 'similarity')
    return { hint: 'Make one with closeness(euclidean(…)), tags(…) or matrix(…).' };
  if (given === 'column' && wanted === 'function')
    return { hint: 'total(…) sums a column over the picks.', fixes: wrap('total(') };
  return wanted === 'column' ? { hint: 'Write a column as table.name.' } : {};
}

export function requireType<Wanted extends TypeName>(
  spanned: Spanned,
  wanted: Wanted,
  subject: string,
): asserts spanned is Spanned<ValueOfType[Wanted]> {
  const { value, span } = spanned;
  const given = typeOf(value);
  if (serves(given, wanted)) return;
  throw new Fault('wrong-type', `${subject} needs ${TYPE_WORDS[wanted]}, but this is ${TYPE_WORDS[given]}.`, {
    span,
    ...adviceFor(given, wanted, span, subject),
  });
}

/** Checks a value against a parameter or an option. */
export function requireValid(spanned: Spanned, { name, type, range, choices }: Parameter, subject: string): void {
  requireType(spanned, type, subject);
  const { value, span } = spanned;
  if (value.type === 'number' && range && !range.allows(value.value)) {
    throw new Fault('bad-argument', `${name} must be ${range.words}, but it is ${formatNumber(value.value, 15)}.`, {
      span,
    });
  }
  if (value.type === 'text' && choices && !choices.includes(value.value)) {
    const message = `${name} must be ${listed(choices.map(quoted), 'or')}.`;
    throw new Fault('bad-argument', message, suggest({ ...span, text: value.value }, choices, undefined, asString));
  }
}

/** The parameter that takes the argument at `position`, if it has no name. */
export function positionalParameter(parameters: Parameter[], position: number): Parameter | undefined {
  const last = parameters.at(-1);
  return parameters[position] ?? (last?.repeats ? last : undefined);
}

/** Pairs each argument with its parameter. */
export function matchArguments(builtin: Builtin, call: ExpressionOf<'call'>): [Parameter, Argument][] {
  const { name, parameters } = builtin;
  if (!parameters)
    throw new Fault('bad-argument', `${name} takes no arguments.`, {
      span: call,
      hint: 'Write it without brackets.',
      fixes: [replaceWith(call, name)],
    });
  const usage = `Write ${signatureOf(builtin)}.`;
  const isNamed = (parameter: Parameter): boolean =>
    call.args.some((argument) => argument.name?.text === parameter.name);
  const leading = isNamed(parameters[0]) ? parameters.filter(({ leads }) => leads) : [];
  const unnamed = leading.length > 0 ? leading : parameters.filter(({ leads }) => !leads);
  const matched: [Parameter, Argument][] = [];
  call.args.forEach((argument, position) => {
    const { name: label, value } = argument;
    if (!label && call.args[position - 1]?.name)
      throw new Fault('bad-argument', 'An argument without a name cannot follow a named one.', {
        span: value,
        hint: usage,
      });
    const parameter = label
      ? parameters.find((one) => one.name === label.text)
      : positionalParameter(unnamed, position);
    if (!parameter && label) {
      throw new Fault(
        'unknown-argument',
        `${name} has no argument ${label.text}.`,
        suggest(
          label,
          parameters.map((one) => one.name),
          usage,
        ),
      );
    }
    if (!parameter)
      throw new Fault('bad-argument', `${name} takes at most ${plural(parameters.length, 'argument')}.`, {
        span: value,
        hint: usage,
      });
    const earlier = parameter.repeats ? undefined : matched.find(([one]) => one === parameter);
    if (earlier) {
      throw new Fault('bad-argument', `${parameter.name} is given twice.`, {
        span: label ?? value,
        related: { span: earlier[1].value, message: 'It is first given here.' },
      });
    }
    matched.push([parameter, argument]);
  });
  const missing = parameters.find((parameter) => isRequired(parameter) && !matched.some(([one]) => one === parameter));
  if (missing)
    throw new Fault('missing-argument', `${name} needs ${missing.name}, ${TYPE_WORDS[missing.type]}.`, {
      span: call,
      hint: usage,
    });
  return matched;
}
