import { contentKey } from '../base/cache';
import { attempt, Fault, insertAt, type Span, spanOf } from '../base/diagnostic';
import { type Lazy, lazy } from '../base/lazy';
import { listed } from '../base/wording';
import { formulaOn, onItems } from '../library/functions/picked';
import { SIZE_KEY } from '../library/functions/size';
import { notGround } from '../library/operators';
import { type ColumnValue, type FunctionValue, numberValue, type Spanned, type TableValue } from '../library/values';
import { reviewGroups } from '../library/warnings/groups';
import { reviewNumbers } from '../library/warnings/numbers';
import { warnOfRowNumbers } from '../library/warnings/row-numbers';
import type { Option, StatementOf } from '../syntax/tree';
import type { Formula } from '../theory/facts';
import { warnIfAlwaysHolds } from './always-holds';
import { requireType, requireValid, suggest } from './arguments';
import { requireOneAssignment, warnOfNearest } from './capacity-rules';
import { isOfFunction, readComparison, type WrittenConstraint } from './comparisons';
import { numberIn, type Settings } from './constraints';
import type { Definition, Evaluator } from './evaluate';
import { OPTIONS, type OptionName, type Overrides } from './options';
import { type Part, partsOf } from './parts';
import { readRequirements } from './requirements';
import type { StatedConstraint } from './stated-constraint';
import { type Sweep, sweepFault, sweepOver } from './sweep';

export interface ProblemStatement {
  /** Its place among the file's problems, from 0. */
  index: number;
  name: string | undefined;
  statement: StatementOf<'problem'>;
  /** Its own statement, and each definition that it rests on. */
  statements: Lazy<Span[]>;
  objective: FunctionValue;
  ground: TableValue;
  /** The option, if it is given. */
  k: Spanned<number> | undefined;
  sweep?: Sweep;
  comparisons: WrittenConstraint[];
  parts: Lazy<Part[]>;
  alternatives: number;
  differBy: number;
  seed: number;
  trials: number;
  isRandomized: boolean;
  included: Lazy<number[]>;
  constraints: Lazy<StatedConstraint[]>;
  /** The objective as this problem means it. */
  formula: Lazy<Formula>;
}

const PARTNERS: [OptionName, OptionName][] = [
  ['cost', 'budget'],
  ['budget', 'cost'],
  ['group', 'per_group'],
  ['per_group', 'group'],
];

function setFunctionIn(given: Spanned, subject: string): Spanned<FunctionValue> {
  requireType(given, 'function', subject);
  return given;
}

/** The set function in `given`, and the ground set that it picks from. */
export function groundedFunction(given: Spanned, subject: string): { objective: FunctionValue; ground: TableValue } {
  const objective = setFunctionIn(given, subject).value;
  if (!objective.items?.ground) throw notGround(objective.items, given.span);
  return { objective, ground: objective.items.ground };
}

function readOption(option: Option, earlier: Option[], evaluator: Evaluator): Spanned | undefined {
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
  const range = name.text === 'k' && given?.value.type === 'table' && given.value.range;
  const fault = range && sweepFault(range);
  if (fault) throw new Fault('bad-argument', fault, { span: value });
  if (given && !range) requireValid(given, declared, name.text);
  return given;
}

function requireComplete(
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

/** `size` or `picked` alone picks from what the constraints are about. */
function groundOf(objective: Spanned<FunctionValue>, comparisons: WrittenConstraint[], settings: Settings): TableValue {
  const columns = [settings.cost, settings.group].flatMap((given) =>
    given?.value.type === 'column' ? given.value.table : [],
  );
  const parts = [objective, ...comparisons.map(({ limited }) => limited)].filter(({ value }) => value.items);
  const likely = [objective, ...comparisons.map(({ limited }) => limited)].flatMap(({ value }) =>
    value.type === 'function' ? (value.likelyItems ?? []) : [],
  );
  const items = parts[0]?.value.items ?? columns[0]?.items ?? likely[0];
  if (!items?.ground) throw notGround(items, (parts[0] ?? objective).span);
  for (const { value, span } of parts) {
    if (value.items === items) continue;
    if (!value.items?.ground) throw notGround(value.items, span);
    throw new Fault('mixed-grounds', `This is about ${value.items.name}, but the problem picks from ${items.name}.`, {
      span,
      hint: 'A problem has one ground set.',
    });
  }
  return items.ground;
}

/** `--k` takes the place of the number in `size <= 4` or `size == 4`, as it does in `k = 4`. */
function withSize(written: WrittenConstraint, k: number | undefined, hasOption: boolean): WrittenConstraint {
  const { limited, limit, relation } = written;
  if (k === undefined || limited.value.key !== SIZE_KEY || relation === '>=' || (relation === '<=' && hasOption))
    return written;
  return { ...written, text: `size ${relation} ${k}`, limit: { ...limit, value: numberValue(k) } };
}

function statementsUnder(uses: Definition[]): Span[] {
  const needed = new Set(uses);
  for (const definition of needed) for (const used of definition.uses) needed.add(used);
  return [...needed].map(({ statement }) => statement);
}

/** One for each k of a range. None after a mistake, which has then been reported. */
export function readProblem(
  statement: StatementOf<'problem'>,
  index: number,
  evaluator: Evaluator,
  overrides: Overrides,
): ProblemStatement[] {
  const { environment, tree } = evaluator;
  const { diagnostics } = environment;
  const given = evaluator.evaluate(statement.objective);
  const aim = given && attempt(diagnostics, given.span, () => setFunctionIn(given, statement.sense));
  const options = statement.options.map((option, at) =>
    attempt(diagnostics, option.name, () => readOption(option, statement.options.slice(0, at), evaluator)),
  );
  const written = statement.constraints.map((node) =>
    attempt(diagnostics, node, () => readComparison(node, evaluator, tree.text)),
  );
  const settings: Settings = Object.fromEntries(statement.options.map(({ name }, at) => [name.text, options[at]]));
  // One that is written twice would count as two budgets or groupings, and weaken the guarantee.
  const keyOf = ({ limited, relation, limit }: WrittenConstraint): string =>
    contentKey(limited.value.key, relation, limit.value.key);
  const distinct = [...new Map(written.flatMap((one) => (one ? [[keyOf(one), one] as const] : []))).values()];
  const isSound = !options.includes(undefined) && !written.includes(undefined);
  if (!aim || (!isSound && !aim.value.items)) return [];
  const ground = groundOf(aim, distinct, settings);
  if (!isSound) return [];
  const grounded = ({ value, span }: Spanned<FunctionValue>): Spanned<FunctionValue> => ({
    value: onItems(value, ground.items),
    span,
  });
  const objective = grounded(aim);
  const comparisons = distinct.map((one) => (isOfFunction(one) ? { ...one, limited: grounded(one.limited) } : one));

  requireOneAssignment(statement.sense, objective, comparisons);
  warnOfNearest(environment, spanOf(statement), [objective, ...comparisons.map(({ limited }) => limited)]);
  const chosen = <T>(name: OptionName): T =>
    (overrides[name as keyof Overrides] ?? numberIn(settings[name]) ?? OPTIONS.get(name)?.default) as T;
  const asked = overrides.k ?? (settings.k?.value as TableValue | undefined)?.range ?? numberIn(settings.k);
  requireComplete(
    statement,
    settings,
    ground,
    asked !== undefined || comparisons.length > 0 || statement.sense === 'minimize',
  );
  for (const column of [settings.cost, ...comparisons.map(({ limit }) => limit)])
    if (column?.value.type === 'column') reviewNumbers(environment, column);
  if (settings.group) reviewGroups(environment, settings.group as Spanned<ColumnValue>);
  for (const comparison of comparisons) warnIfAlwaysHolds(environment, comparison, () => ground.items.ids().count);
  for (const option of ['include', 'exclude'] as const) {
    if (settings[option]) warnOfRowNumbers(environment, option, settings[option], ground);
  }
  const uses = [...evaluator.used];
  const shared = {
    index,
    name: statement.name?.text,
    statement,
    statements: lazy(() => [statement, ...statementsUnder(uses)]),
    objective: objective.value,
    ground,
    parts: lazy(() =>
      partsOf(statement.objective, evaluator).map((part) => ({
        ...part,
        formula: formulaOn(part.formula, ground.items),
      })),
    ),
    alternatives: chosen<number>('alternatives'),
    differBy: chosen<number>('differ_by'),
    seed: chosen<number>('seed'),
    trials: chosen<number>('trials'),
    isRandomized: chosen('algorithm') === 'randomized_greedy',
  };
  const sweeps = typeof asked === 'object' ? sweepOver('k', asked) : [undefined];
  return sweeps.map((sweep) => {
    const size = sweep?.value ?? (asked as number | undefined);
    const k = size === undefined ? undefined : { value: size, span: spanOf(settings.k?.span ?? statement.tokens[0]) };
    const own =
      overrides.k === undefined ? comparisons : comparisons.map((one) => withSize(one, size, settings.k !== undefined));
    const problem = { objective, ground, settings, k, comparisons: own, isSwept: sweep !== undefined };
    const requirements = lazy(() => readRequirements(problem, environment.cache));
    return {
      ...shared,
      k,
      sweep,
      comparisons: own,
      included: () => requirements().included,
      constraints: () => requirements().constraints,
      formula: () => requirements().formula,
    };
  });
}
