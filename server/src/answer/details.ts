import { formatNumber } from '../base/wording';
import { isIndexName } from '../data/table';
import { linearForm, type Objective, valueOn } from '../engine/objective';
import type { AssignedSet } from '../engine/transport/allocation';
import { labelOf, originOf } from '../library/origins';
import type { ProblemStatement } from '../model/problem';
import { type Scatter, scatterOf } from './chart-data';
import { underAssignment } from './evaluate';

/** What only a report or an export needs. */
export interface AnswerDetails {
  header: string[];
  rows: string[][];
  trialValues: number[];
  terms: { expression: string; value: number }[];
  picture?: Scatter;
}

/** A cost is written as one function, though it is made as the negative of an atom. */
const isCost = (node: Objective): boolean =>
  node.kind === 'operation' && node.operator === 'negate' && originOf(node.operands[0])?.isNegated === true;

function termsOf(stated: ProblemStatement, { selected, owners }: AssignedSet): AnswerDetails['terms'] {
  const { formula, ground } = stated;
  const assigned = underAssignment(stated, owners);
  const { terms, constant } = linearForm(formula(), isCost);
  if (terms.length < 2) return [];
  const shares = terms.map(([term, factor]) => ({
    expression: factor === 1 ? labelOf(term) : `${formatNumber(factor)} × ${labelOf(term)}`,
    value: factor * valueOn(assigned(term), ground.items.ids().count, selected),
  }));
  return constant === 0 ? shares : [...shares, { expression: 'constant', value: constant }];
}

/** The picked rows with all their original columns, and what the report's charts need. */
export function detailsOf(problem: ProblemStatement, plan: AssignedSet, trialValues: number[]): AnswerDetails {
  const { selected } = plan;
  const ids = problem.ground.items.ids();
  const original = problem.ground.original();
  const rows = selected.map((item) => original.map((column) => column.text(item)));
  const idColumn = original.findIndex((_, at) => rows.every((row, step) => row[at] === ids.at(selected[step])));
  const hasIds = idColumn >= 0 && !isIndexName(original[idColumn].name);
  const names = original.map(({ name }) => name);
  let idName = 'id';
  while (names.includes(idName)) idName = `_${idName}`;
  return {
    header: hasIds ? names : [idName, ...names],
    rows: hasIds ? rows : rows.map((row, step) => [ids.at(selected[step]), ...row]),
    trialValues,
    terms: termsOf(problem, plan),
    picture: scatterOf(problem, selected),
  };
}
