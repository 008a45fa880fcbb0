/** The options of a problem, but for those that may be swept. */

import { Fault, insertAt, type Span, spanOf } from '../base/diagnostic';
import { listed } from '../base/wording';
import type { ColumnValue, Spanned, TableValue } from '../library/values';
import type { Option, StatementOf } from '../syntax/tree';
import { requireValid, suggest } from './arguments';
import type { Settings } from './constraints';
import type { Evaluator } from './evaluate';
import type { OptionName } from './options';
import { OPTIONS } from './options';

const PARTNERS: [OptionName, OptionName][] = [
  ['cost', 'budget'],
  ['budget', 'cost'],
  ['group', 'per_group'],
  ['per_group', 'group'],
];

export function requireEachOnce(options: Option[]): true {
  for (const [at, { name }] of options.entries()) {
    const twin = options.slice(0, at).find((other) => other.name.text === name.text);
    if (twin && OPTIONS.has(name.text) && !OPTIONS.get(name.text)?.repeats)
      throw new Fault('repeated-option', `${name.text} is set twice.`, {
        span: name,
        related: { span: twin.name, message: 'It is first set here.' },
      });
  }
  return true;
}

export function readOption(option: Option, evaluator: Evaluator): Spanned | undefined {
  const { name, value } = option;
  const declared = OPTIONS.get(name.text);
  const named = evaluator.scope.get(name.text)?.value;
  if (!declared && (named ? named.type === 'function' : name.text === 'size')) {
    const sign = { start: name.end, end: value.start };
    const written = evaluator.tree.text.slice(value.start, value.end);
    const fixes = (named ? ['>=', '<='] : ['==', '<=', '>=']).map((relation) => ({
      title: `Change to ${name.text} ${relation} ${written}`,
      edits: [{ span: sign, text: ` ${relation} ` }],
    }));
    throw new Fault('unknown-option', `${name.text} is a function, and not an option.`, {
      span: name,
      hint: named
        ? 'Limit it with <= or >=.'
        : `Write size == ${written} for exactly so many, or k = ${written} for at most.`,
      fixes,
    });
  }
  if (!declared)
    throw new Fault(
      'unknown-option',
      `There is no option ${name.text}.`,
      suggest(name, [...OPTIONS.keys()], `The options are ${listed([...OPTIONS.keys()])}.`),
    );
  if (name.text === 'set')
    throw new Fault('syntax', 'set needs the name that it gives a value.', {
      span: name,
      hint: 'Write it as in set radius = 8.',
    });
  if (value.kind === 'name' && declared.choices?.includes(value.name) && !evaluator.scope.has(value.name)) {
    const fixes = [{ title: 'Add the quotes', edits: [insertAt(value.start, '"'), insertAt(value.end, '"')] }];
    throw new Fault('unknown-name', `${value.name} is not defined.`, {
      span: value,
      hint: `Write "${value.name}", in quotes.`,
      fixes,
    });
  }
  const given = evaluator.evaluate(value);
  if (given) requireValid(given, declared, name.text);
  return given;
}

export function requireComplete(
  statement: StatementOf<'problem'>,
  settings: Settings,
  ground: TableValue,
  isLimited: boolean,
): void {
  const whole = (name: OptionName): Span => {
    const option = statement.options.find((one) => one.name.text === name) as Option;
    return spanOf(option.name, option.value);
  };
  for (const [name, partner] of PARTNERS) {
    if (settings[name] && !settings[partner]) {
      throw new Fault('missing-option', `${name} needs ${partner} too.`, {
        span: whole(name),
        hint: `Add ${partner} = ….`,
      });
    }
  }
  for (const name of ['cost', 'group'] as const) {
    const given = settings[name];
    if (given && (given.value as ColumnValue).table.items.key !== ground.items.key) {
      throw new Fault('wrong-table', `${name} must be a column of ${ground.items.name}, the ground set.`, {
        span: given.span,
      });
    }
  }
  if (isLimited || settings.budget || settings.per_group) return;
  const last = statement.options.at(-1)?.value;
  const option = `k = ${Math.min(5, ground.items.count ?? 5)}`;
  const fix = {
    title: `Add ${option}`,
    edits: [last ? insertAt(last.end, `, ${option}`) : insertAt(statement.end, ` with ${option}`)],
  };
  throw new Fault('missing-option', 'This problem does not say how many items to pick.', {
    span: statement.tokens[0],
    hint: 'Add with k = ….',
    fixes: [fix],
  });
}
