import { formatNumber } from '../base/wording';
import { isIndexName } from '../data/table';
import { evaluationOrder, linearForm, type Objective, valueOn } from '../engine/objective';
import type { AssignedSet } from '../engine/transport/allocation';
import type { LinearFit } from '../library/functions/linear-fit';
import { labelOf, originOf, sourceOf } from '../library/origins';
import type { ProblemStatement } from '../model/problem';
import { type Scatter, scatterOf } from './chart-data';
import { underAssignment } from './evaluate';
import type { Question } from './question';
import type { Sources } from './sources';
import { sourcesOf } from './sources';

/** What only a report or an export needs. */
export interface AnswerDetails {
  header: string[];
  rows: string[][];
  /** The row of each pick of the other plans that are shown, by its id. */
  otherRows: Map<string, string[]>;

  terms: { expression: string; value: number }[];
  picture?: Scatter;
  question: Omit<Question, 'radii'>;
  sources: Sources;
  fit?: LinearFit;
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

function fitOf({ formula }: ProblemStatement, { selected }: AssignedSet): LinearFit | undefined {
  const fitOn = evaluationOrder(formula()).flatMap((node) => sourceOf(node)?.fitOn ?? [])[0];
  return selected.length > 0 ? fitOn?.(selected) : undefined;
}

/** The picked rows with all their original columns, and what the report needs. `others` are the other plans' picks. */
export function detailsOf(
  problem: ProblemStatement,
  plan: AssignedSet,
  { radii, ...question }: Question,
  others: readonly number[],
): AnswerDetails {
  const selected = [...new Set([...plan.selected, ...others])];
  const ids = problem.ground.items.ids();
  const original = problem.ground.original();
  const cells = selected.map((item) => original.map((column) => column.text(item)));
  const idColumn = original.findIndex((_, at) => cells.every((row, step) => row[at] === ids.at(selected[step])));
  const hasIds = idColumn >= 0 && !isIndexName(original[idColumn].name);
  const names = original.map(({ name }) => name);
  let idName = 'id';
  while (names.includes(idName)) idName = `_${idName}`;
  const rows = hasIds ? cells : cells.map((row, step) => [ids.at(selected[step]), ...row]);
  const isOther = new Set(others);
  return {
    header: hasIds ? names : [idName, ...names],
    rows: rows.slice(0, plan.selected.length),
    otherRows: new Map(selected.flatMap((item, at) => (isOther.has(item) ? [[ids.at(item), rows[at]] as const] : []))),
    question,
    sources: sourcesOf(problem),
    fit: fitOf(problem, plan),

    terms: termsOf(problem, plan),
    picture: scatterOf(problem, selected, radii),
  };
}
