/** The questions that several aims share. */

import { count, shortened } from '../../base/wording';
import type { ColumnProfile } from '../../data/profile';
import { type DraftTable, nameOf, shown } from './draft-table';
import type { Interview } from './interview';
import type { Shape } from './table-shape';
import { isCalled } from './table-shape';

const USUAL_PICKS = 10;
const HEADCOUNT =
  /^(population|pop|people|persons|residents|inhabitants|households|pupils|students|children|demand|customers|weight)$/;

/** The paragraphs of a file, each a list of lines. The first is its title. */
export type Paragraphs = string[][];

export const usualPicks = (size: number): number => Math.min(USUAL_PICKS, Math.floor(size / 3));

export const headcountsIn = ({ measurements }: Shape): ColumnProfile[] =>
  measurements.filter((column) => (column.range?.low ?? -1) >= 0 && isCalled(column, HEADCOUNT));

export function askId(interview: Interview, table: DraftTable): void {
  const { ids, title, reaches } = table.shape;
  // A matrix finds its columns by these ids.
  table.id ??=
    ids.length === 0 || reaches[0]?.kind === 'matrix'
      ? ids[0]
      : interview.one('id', 'Which column names a row? No two rows may share it.', [...ids, undefined], (id) => {
          const beside = title && title !== id ? `, with ${nameOf(title)} beside it` : '';
          return id
            ? { label: nameOf(id), note: `such as ${shortened(id.example, 30)}${beside}` }
            : { label: 'None', note: `row numbers${beside}` };
        });
}

export function askWeight(
  interview: Interview,
  { shape, name }: DraftTable,
  isSuggested: boolean,
  taken: ColumnProfile[] = [],
): ColumnProfile | undefined {
  const weights = shape.measurements.filter((one) => (one.range?.low ?? -1) >= 0 && !taken.includes(one));
  if (weights.length === 0) return undefined;
  const likely = isSuggested ? headcountsIn(shape).filter((one) => weights.includes(one)) : [];
  const options = [...new Set([...likely, undefined, ...weights])];
  return interview.one('weight', `Do some ${name} count for more, as by their population?`, options, (weight) =>
    weight ? { ...shown(weight), label: `By ${nameOf(weight)}` } : { label: 'No', note: 'each counts the same' },
  );
}

export function askHowMany(
  interview: Interview,
  size: number,
  noun: string,
  usual = usualPicks(size),
  least = 1,
): number {
  const most = Math.max(least, size);
  const prompt = `How many of the ${count(size)} ${noun} should be picked?`;
  return interview.number('k', prompt, Math.min(most, Math.max(least, usual)), [least, most]);
}
