import { contentKey } from '../base/cache';
import { attempt, Fault, type Span, spanOf } from '../base/diagnostic';
import { type Lazy, lazy } from '../base/lazy';
import { formulaOn, onItems } from '../library/functions/picked';
import { SIZE_KEY } from '../library/functions/size';
import { notGround } from '../library/operators';
import { type ColumnValue, type FunctionValue, numberValue, type Spanned, type TableValue } from '../library/values';
import { reviewGroups } from '../library/warnings/groups';
import { reviewNumbers } from '../library/warnings/numbers';
import { warnOfRowNumbers } from '../library/warnings/row-numbers';
import type { StatementOf } from '../syntax/tree';
import type { Formula } from '../theory/facts';
import { warnIfAlwaysHolds } from './always-holds';
import { requireType } from './arguments';
import { requireOneAssignment, warnOfNearest } from './capacity-rules';
import { isOfFunction, readComparison, type WrittenConstraint } from './comparisons';
import { numberIn, type Settings } from './constraints';
import type { Evaluator } from './evaluate';
import { OPTIONS, type OptionName, type Overrides } from './options';
import { type Part, partsOf } from './parts';
import type { Questions } from './questions';
import { readQuestions } from './questions';
import { readOption, requireComplete, requireEachOnce } from './read-options';
import { readRequirements } from './requirements';
import { readSets, refuseChangedGround, usesOf } from './set-option';
import type { StatedConstraint } from './stated-constraint';
import type { Sweep } from './sweep';
import type { Dial } from './sweep-options';
import { readDials, SWEEP_OPTIONS, sweepAmong } from './sweep-options';
import { definitionsUnder, type Variant } from './variant';
import { Written } from './written';

export interface ProblemStatement extends Questions {
  /** Its place among the file's problems, from 0. */
  index: number;
  name: string | undefined;
  statement: StatementOf<'problem'>;
  /** Its own statement, and each definition that it rests on. */
  statements: Lazy<Span[]>;
  written: Written;
  /** Where it sets names. */
  variant?: Variant;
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
    if (!value.items?.ground) throw notGround(value.items, span, items);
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

/** One reading of a problem's text: at the file's own values, or at those that it sets. */
interface Reading {
  index: number;
  evaluator: Evaluator;
  base: Evaluator;
  overrides: Overrides;
  variant?: Variant;
}

interface Entry {
  /** `k` and `budget`, as they are in this entry. */
  numbers: Partial<Record<OptionName, Spanned<number>>>;
  sweep?: Sweep;
}

/** The same text for each of the entries. None after a mistake, which has then been reported. */
function readEntries(
  statement: StatementOf<'problem'>,
  { index, evaluator, base, overrides, variant }: Reading,
  entries: Entry[] | undefined,
): ProblemStatement[] {
  const { environment, tree } = evaluator;
  const { diagnostics } = environment;
  const given = evaluator.evaluate(statement.objective);
  const aim = given && attempt(diagnostics, given.span, () => setFunctionIn(given, statement.sense));
  const plain = statement.options.filter(({ name, target }) => !target && !SWEEP_OPTIONS.includes(name.text));
  const options = plain.map((option) => attempt(diagnostics, option.name, () => readOption(option, evaluator)));
  const written = statement.constraints.map((node) =>
    attempt(diagnostics, node, () => readComparison(node, evaluator, tree.text)),
  );
  const settings: Settings = Object.fromEntries(plain.map(({ name }, at) => [name.text, options[at]]));
  // One that is written twice would count as two budgets or groupings, and weaken the guarantee.
  const keyOf = ({ limited, relation, limit }: WrittenConstraint): string =>
    contentKey(limited.value.key, relation, limit.value.key);
  const distinct = [...new Map(written.flatMap((one) => (one ? [[keyOf(one), one] as const] : []))).values()];
  const isSound = entries && !options.includes(undefined) && !written.includes(undefined);
  if (!aim || (!isSound && !aim.value.items)) return [];
  const ground = groundOf(aim, distinct, settings);
  if (!isSound) return [];
  const grounded = ({ value, span }: Spanned<FunctionValue>): Spanned<FunctionValue> => ({
    value: onItems(value, ground.items),
    span,
  });
  const objective = grounded(aim);
  const comparisons = distinct.map((one) => (isOfFunction(one) ? { ...one, limited: grounded(one.limited) } : one));
  const figures = options.filter((_, at) => plain[at].name.text === 'show') as Spanned<FunctionValue>[];
  const questions = readQuestions(statement, tree.text, settings, figures, ground, overrides);
  requireOneAssignment(statement.sense, objective, comparisons, questions.shown);
  warnOfNearest(environment, spanOf(statement), [
    objective,
    ...comparisons.map(({ limited }) => limited),
    ...questions.shown,
  ]);
  const settingsOf = ({ numbers: { budget } }: Entry): Settings =>
    budget ? { ...settings, budget: { value: numberValue(budget.value), span: budget.span } } : settings;
  const isLimited = entries[0].numbers.k !== undefined || comparisons.length > 0 || statement.sense === 'minimize';
  requireComplete(statement, settingsOf(entries[0]), ground, isLimited);

  for (const column of [settings.cost, ...comparisons.map(({ limit }) => limit)])
    if (column?.value.type === 'column') reviewNumbers(environment, column);
  if (settings.group) reviewGroups(environment, settings.group as Spanned<ColumnValue>);
  // A sweep may well begin at a limit that asks for nothing.
  if (!(variant && entries[0].sweep && Object.hasOwn(variant.set, entries[0].sweep.name)))
    for (const comparison of comparisons) warnIfAlwaysHolds(environment, comparison, () => ground.items.ids().count);
  for (const option of ['include', 'exclude', 'baseline', 'why'] as const) {
    if (settings[option]) warnOfRowNumbers(environment, option, settings[option], ground);
  }
  const chosen = <T>(name: OptionName): T =>
    (overrides[name as keyof Overrides] ?? numberIn(settings[name]) ?? OPTIONS.get(name)?.default) as T;
  const uses = [...evaluator.used];
  const statements = lazy(() => [statement, ...[...definitionsUnder(uses)].map((definition) => definition.statement)]);
  const shared = {
    index,
    name: statement.name?.text,
    statement,
    statements,
    written: new Written([...new Set([evaluator, base])], statements),
    variant,
    objective: objective.value,
    ground,
    parts: lazy(() =>
      partsOf(statement.objective, evaluator).map((part) => ({
        ...part,
        formula: formulaOn(part.formula, ground.items),
      })),
    ),
    ...questions,
    alternatives: chosen<number>('alternatives'),
    differBy: chosen<number>('differ_by'),
    seed: chosen<number>('seed'),
    trials: chosen<number>('trials'),
    isRandomized: chosen('algorithm') === 'randomized_greedy',
  };
  const hasK = statement.options.some(({ name }) => name.text === 'k');
  return entries.map((entry) => {
    const {
      numbers: { k },
      sweep,
    } = entry;
    const own = overrides.k === undefined ? comparisons : comparisons.map((one) => withSize(one, k?.value, hasK));
    const problem = { objective, ground, settings: settingsOf(entry), k, comparisons: own, sweep };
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

/** The file's names at these values. Problems that set the same share one. */
export type VariantAt = (set: Record<string, number>) => Variant;

/** One for each value of a sweep. None after a mistake, which has then been reported. */
export function readProblem(
  statement: StatementOf<'problem'>,
  index: number,
  base: Evaluator,
  overrides: Overrides,
  variantAt: VariantAt,
): ProblemStatement[] {
  const { diagnostics } = base.environment;
  const isOnce = attempt(diagnostics, statement, () => requireEachOnce(statement.options));
  const sets = readSets(statement, base, overrides);
  const sweepOf = (dials: Dial[]): (Sweep | undefined)[] | undefined =>
    attempt(diagnostics, statement, () => sweepAmong(dials, statement, base, overrides) ?? [undefined]);
  const valueIn = (sweep: Sweep | undefined, { value }: Dial): number =>
    typeof value === 'number' ? value : (sweep as Sweep).value;
  const read = (evaluator: Evaluator, variant?: Variant, outer?: Sweep): ProblemStatement[] => {
    const dials = readDials(statement, evaluator, overrides);
    const sweeps = isOnce && sets && dials && sweepOf([...sets, ...dials]);
    const entries =
      dials &&
      sweeps &&
      (outer ? [outer] : sweeps).map((sweep) => ({
        sweep,
        numbers: Object.fromEntries(dials.map((dial) => [dial.name, { value: valueIn(sweep, dial), span: dial.span }])),
      }));
    return readEntries(statement, { index, evaluator, base, overrides, variant }, entries);
  };
  if (!sets?.length) return read(base);

  const uses = usesOf(statement, base);
  const problems: ProblemStatement[] = [];
  for (const sweep of sets.every(({ value }) => typeof value === 'number') ? [undefined] : (sweepOf(sets) ?? [])) {
    const variant = variantAt(Object.fromEntries(sets.map((dial) => [dial.name, valueIn(sweep, dial)])));
    const { evaluator, restated } = variant;
    variant.define(uses);
    restated.push(statement);
    evaluator.used.clear();
    const entries = read(evaluator, variant, sweep);
    if (entries.length === 0) return [];
    const ground = [...evaluator.scope.values()].find(({ value }) => value === entries[0].ground);
    if (ground && restated.includes(ground.statement)) refuseChangedGround(ground, sets);
    // Hovers in the problem show its first entry.
    for (const [node, value] of evaluator.values) if (!base.values.has(node)) base.values.set(node, value);
    problems.push(...entries);
  }
  return problems;
}
