/** What was asked, in plain words, and where the answer stands on each rule. */

import { count, formatNumber, listed, shortened, withUnit } from '../base/wording';
import type { ColumnValue, MatrixValue } from '../library/values';
import type { WrittenConstraint } from '../model/comparisons';
import type { ProblemStatement } from '../model/problem';
import type { Expression, ExpressionOf, Option } from '../syntax/tree';
import type { Evaluation } from './evaluate';
import { itemsNoun } from './nouns';
import { PlainWords } from './plain-words';
import type { Standing } from './standing';

export interface Rule {
  words: string;
  /** As it is written. Its constraints have this text. */
  text: string;
  /** What the answer has of it. */
  reached?: string;
  isAtLimit?: boolean;
  /** A plan that keeps all the other rules, and is better than any that keeps this one too. */
  without?: Standing;
}

export interface Question {
  aim: string;
  /** How its distances are measured. */
  measures: string[];
  rules: Rule[];
  /** The distances within which a pick serves, or must. */
  radii: { radius: number; distances: MatrixValue }[];
}

const RELATIONS = { '<=': 'at most', '>=': 'at least', '==': 'exactly' };

function comparisonRule(
  { written, statement }: ProblemStatement,
  comparison: WrittenConstraint,
  { constraints }: Evaluation,
  words: PlainWords,
): Rule {
  const { text, span, relation, limited, limit, isDifference } = comparison;
  const whole = written.resolved(statement.constraints.find(({ start }) => start === span.start) as Expression);
  const { left, right } = whole as ExpressionOf<'binary'>;
  const subject = isDifference || limited.span.start === left.start ? left : right;
  const most = limit.value.type === 'number' ? limit.value.value : undefined;
  const object = isDifference
    ? words.phrase(right)
    : most === undefined
      ? `what ${written.textOf(limit.span)} gives for it`
      : words.amount(most, limited.value);
  const call = written.resolved(subject);
  if (
    call.kind === 'call' &&
    call.callee.text === 'max_distance' &&
    relation === '<=' &&
    most !== undefined &&
    !isDifference
  )
    words.radii.push({ radius: most, distances: written.valueOf(call.args[0].value) as MatrixValue });
  const rule = { text, words: `${words.phrase(subject)} is ${RELATIONS[relation]} ${object}` };
  const { value, target } = constraints.find(({ expression }) => expression === text) ?? {};
  if (value === undefined || !Number.isFinite(value) || relation === '==') return rule;
  const amount = words.amount(Number(value.toPrecision(value > 1e6 ? 12 : 6)), limited.value, true);
  const reached = isDifference
    ? `${formatNumber(Math.abs(value))} to spare`
    : `${amount}${target === undefined ? '' : ` for ${shortened(target)}, which has the least to spare`}`;
  return {
    ...rule,
    reached,
    isAtLimit: most === undefined ? undefined : Math.abs(value - most) <= 1e-9 * Math.abs(most),
  };
}

function optionRules(stated: ProblemStatement, { selected, money }: Evaluation): Rule[] {
  const { ground, k, statement, written } = stated;
  const columnIn = (option: string): string => {
    const { value } = statement.options.find(({ name }) => name.text === option) as Option;
    return shortened((written.valueOf(value) as ColumnValue).name);
  };
  const isExact = stated.constraints().some(({ option, constraint }) => option === 'k' && constraint.sizes?.least);
  return stated.constraints().flatMap(({ constraint, text, option, unit }): Rule | [] => {
    const { fixed } = constraint;
    if (fixed) {
      const named = fixed.items.slice(0, 8).map((item) => shortened(ground.items.ids().at(item)));
      const ids =
        fixed.items.length > named.length ? `${count(fixed.items.length)} of the ${itemsNoun(stated)}` : listed(named);
      return { text, words: `${ids} ${fixed.arePicked ? 'must' : 'must not'} be picked` };
    }
    if (option === 'per_group')
      return {
        text,
        words: `the number of picks in each ${columnIn('group')} is at most ${text.replace(/^.*= /, '')}`,
      };
    if (option === 'budget' && money) {
      const [spent, budget] = [money.spent, money.budget].map((amount) => withUnit(formatNumber(amount, 12), unit));
      return {
        text,
        words: `the total ${columnIn('cost')} of the picks is at most ${budget}`,
        reached: spent,
        isAtLimit: spent === budget,
      };
    }
    if (option !== 'k' || constraint.sizes === undefined) return [];
    if (constraint.sizes.least) return { text, words: `exactly ${count(constraint.sizes.least)} are picked` };
    if (isExact) return [];
    const most = k?.value ?? 0;
    return {
      text,
      words: `at most ${count(most)} are picked`,
      reached: count(selected.length),
      isAtLimit: selected.length === most,
    };
  });
}

export function questionOf(stated: ProblemStatement, answer: Evaluation): Question {
  const words = new PlainWords(stated);
  const aim = words.phrase(stated.statement.objective);
  const rules = [
    ...optionRules(stated, answer),
    ...stated.comparisons.map((comparison) => comparisonRule(stated, comparison, answer, words)),
  ];
  for (const { name, value } of stated.statement.options) if (name.text === 'show') words.phrase(value);
  return { aim, measures: [...words.measures], rules, radii: words.radii };
}
