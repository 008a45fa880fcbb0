import { attempt, Fault, insertAt, type Span, spanOf } from '../base/diagnostic';
import { type Lazy, lazy } from '../base/lazy';
import { listed } from '../base/wording';
import { notGround } from '../library/operators';
import type { ColumnValue, FunctionValue, Spanned, TableValue } from '../library/values';
import { reviewNumbers } from '../library/warnings/numbers';
import { warnOfRowNumbers } from '../library/warnings/row-numbers';
import type { Option, StatementOf } from '../syntax/tree';
import { requireType, requireValid, suggest } from './arguments';
import { numberIn, readConstraints, type Settings, type StatedConstraint } from './constraints';
import type { Definition, Evaluator } from './evaluate';
import { OPTIONS, type OptionName, type Overrides } from './options';

export interface ProblemStatement {
  /** Its place among the file's `maximize` statements, from 0. */
  index: number;
  name: string | undefined;
  statement: StatementOf<'problem'>;
  /** Its own statement, and each definition that it rests on. */
  statements: Lazy<Span[]>;
  objective: FunctionValue;
  ground: TableValue;
  /** As asked for; undefined where only a budget limits the picks. */
  k: number | undefined;
  kSpan: Span;
  seed: number;
  trials: number;
  isRandomized: boolean;
  constraints: Lazy<StatedConstraint[]>;
}

const PARTNERS: [OptionName, OptionName][] = [
  ['cost', 'budget'],
  ['budget', 'cost'],
  ['group', 'per_group'],
  ['per_group', 'group'],
];

/** The set function in `given`, and the ground set that it picks from. */
export function groundedFunction(given: Spanned, subject: string): { objective: FunctionValue; ground: TableValue } {
  requireType(given, 'function', subject);
  const objective = given.value as FunctionValue;
  if (!objective.items?.ground) throw notGround(objective.items, given.span);
  return { objective, ground: objective.items.ground };
}

function readOption(option: Option, earlier: Option[], evaluator: Evaluator): Spanned | undefined {
  const { name, value } = option;
  const declared = OPTIONS.get(name.text);
  if (!declared)
    throw new Fault(
      'unknown-option',
      `There is no option ${name.text}.`,
      suggest(name, [...OPTIONS.keys()], `The options are ${listed([...OPTIONS.keys()])}.`),
    );
  const twin = earlier.find((other) => other.name.text === name.text);
  if (twin)
    throw new Fault('repeated-option', `${name.text} is set twice.`, {
      span: name,
      related: { span: twin.name, message: 'It is first set here.' },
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

function requireComplete(
  statement: StatementOf<'problem'>,
  settings: Settings,
  ground: TableValue,
  hasK: boolean,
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
  if (hasK || settings.budget) return;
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

function statementsUnder(uses: Definition[]): Span[] {
  const needed = new Set(uses);
  for (const definition of needed) for (const used of definition.uses) needed.add(used);
  return [...needed].map(({ statement }) => statement);
}

/** Undefined after a mistake, which has then been reported. */
export function readProblem(
  statement: StatementOf<'problem'>,
  index: number,
  evaluator: Evaluator,
  overrides: Overrides,
): ProblemStatement | undefined {
  const { diagnostics } = evaluator.environment;
  const given = evaluator.evaluate(statement.objective);
  const grounded = given && attempt(diagnostics, given.span, () => groundedFunction(given, 'maximize'));
  const options = statement.options.map((option, at) =>
    attempt(diagnostics, option.name, () => readOption(option, statement.options.slice(0, at), evaluator)),
  );
  if (!grounded || options.includes(undefined)) return undefined;

  const settings: Settings = Object.fromEntries(statement.options.map(({ name }, at) => [name.text, options[at]]));
  const chosen = <T>(name: keyof Overrides): T =>
    (overrides[name] ?? numberIn(settings[name]) ?? OPTIONS.get(name)?.default) as T;
  const k = chosen<number | undefined>('k');
  requireComplete(statement, settings, grounded.ground, k !== undefined);
  if (settings.cost) reviewNumbers(evaluator.environment, settings.cost);
  for (const option of ['include', 'exclude'] as const) {
    if (settings[option]) warnOfRowNumbers(evaluator.environment, option, settings[option], grounded.ground);
  }
  const uses = [...evaluator.used];
  return {
    index,
    name: statement.name?.text,
    statement,
    statements: lazy(() => [statement, ...statementsUnder(uses)]),
    ...grounded,
    k,
    kSpan: settings.k?.span ?? statement.tokens[0],
    seed: chosen('seed'),
    trials: chosen('trials'),
    isRandomized: chosen('algorithm') === 'randomized_greedy',
    constraints: lazy(() => readConstraints(settings, grounded.ground, k)),
  };
}
