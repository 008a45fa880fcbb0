/** `set rent = 8`: a name has another value, for one problem alone. */

import { attempt, Fault, type Span, spanOf } from '../base/diagnostic';
import { TYPE_WORDS, typeOf } from '../library/values';
import { wordsOf } from '../syntax/parse';
import { enclosing } from '../syntax/roles';
import type { Statement, StatementOf } from '../syntax/tree';
import { wordOf } from '../syntax/words';
import type { Definition, Evaluator } from './evaluate';
import type { Overrides } from './options';
import { type Dial, readSwept } from './sweep-options';
import { definitionsUnder } from './variant';

/** The definitions that a statement names, but for those in `set` and `step`, which have the file's own values. */
export const usesOf = (statement: Statement, { scope }: Evaluator): Definition[] =>
  wordsOf(statement).flatMap(({ token, role, within }) => {
    const isApart = enclosing(within, 'option').some(({ name }) => name === 'set' || name === 'step');
    return (role === 'value' && !isApart && scope.get(wordOf(token).text)) || [];
  });

function requireNumber({ name, value }: Definition, span: Span): void {
  if (value && value.type !== 'number')
    throw new Fault('wrong-type', `set needs a name for a number, but ${name.text} is ${TYPE_WORDS[typeOf(value)]}.`, {
      span,
    });
}

/** Undefined after a mistake, which has then been reported. */
export function readSets(
  statement: StatementOf<'problem'>,
  evaluator: Evaluator,
  overrides: Overrides,
): Dial[] | undefined {
  const { scope, environment } = evaluator;
  const written = statement.options.flatMap(({ target, value }) => (target ? { target, value } : []));
  if (written.length === 0 && !overrides.set) return [];
  const needed = definitionsUnder(usesOf(statement, evaluator));
  const dials = written.map(({ target, value }, at) =>
    attempt(environment.diagnostics, target, (): Dial | undefined => {
      const name = target.text;
      const definition = evaluator.defined(target) && scope.get(name);
      if (!definition) {
        if (scope.has(name)) return undefined;
        throw new Fault('wrong-type', `set needs a name that let gives a number, and ${name} is none.`);
      }
      requireNumber(definition, target);
      const twin = written.slice(0, at).find((other) => other.target.text === name);
      if (twin)
        throw new Fault('repeated-option', `${name} is set twice.`, {
          related: { span: twin.target, message: 'It is first set here.' },
        });
      if (!needed.has(definition))
        throw new Fault('unused-set', `This problem does not depend on ${name}, so setting it would change nothing.`, {
          hint: `Use ${name} in the problem, or in something that it is made from.`,
        });
      const swept = readSwept(value, evaluator, name);
      return swept === undefined ? undefined : { name, value: swept, span: spanOf(value) };
    }),
  );
  if (!dials.every((dial) => dial !== undefined)) return undefined;
  const given = Object.entries(overrides.set ?? {}).flatMap(([name, value]): Dial[] => {
    const definition = scope.get(name);
    if (!definition || !needed.has(definition)) return [];
    const span = spanOf(statement.tokens[0]);
    requireNumber(definition, span);
    return [{ name, value, span, isGiven: true }];
  });
  return [...dials.filter(({ name }) => !given.some((other) => other.name === name)), ...given];
}

export function refuseChangedGround(ground: Definition, sets: Dial[]): never {
  const under = [...definitionsUnder([ground])].map(({ name }) => name.text);
  const { name, span } = sets.find((dial) => under.includes(dial.name)) as Dial;
  throw new Fault('bad-argument', `The ground set ${ground.name.text} depends on ${name}, so ${name} cannot be set.`, {
    span,
    hint: 'Keep all the items in the ground set, and rule some out with exclude = filter(…).',
  });
}
