import { figure } from '../base/wording';
import { isIndexName } from '../data/table';
import { labelOf, linearForm, valueOn } from '../engine/objective';
import type { Problem } from '../model/problem';
import { pictureOf } from './picture';
import type { Details } from './results';

function termsOf({ objective, ground }: Problem, selected: readonly number[]): Details['terms'] {
  const { terms, constant } = linearForm(objective.formula);
  if (terms.length < 2) return [];
  const shares = terms.map(([term, factor]) => ({
    expression: factor === 1 ? labelOf(term) : `${figure(factor)} × ${labelOf(term)}`,
    value: factor * valueOn(term, ground.items.ids(), selected),
  }));
  return constant === 0 ? shares : [...shares, { expression: 'constant', value: constant }];
}

/** The picked rows with all their original columns, and what the report's charts need. */
export function detailsOf(problem: Problem, selected: readonly number[], trialValues: number[]): Details {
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
    terms: termsOf(problem, selected),
    picture: pictureOf(problem, selected),
  };
}
