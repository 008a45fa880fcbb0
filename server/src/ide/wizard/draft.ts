/** Writes a first `.wsm` file for a data file, from the answers to a few questions. */

import { Fault } from '../../base/diagnostic';
import { listed, plural, wordsOf } from '../../base/wording';
import type { DataTable } from '../../data/survey';
import type { Aim } from './aims';
import { AIMS, aimsFor, isSiteAim, waysFor } from './aims';
import { nameOf, titleOf } from './draft-table';
import type { Answers, Blocked, Choice, Draft, Question } from './interview';
import { Interview, refuse } from './interview';
import { RowAims } from './row-aims';
import { askService } from './service';
import { draftSites } from './site-aims';
import { shapeOf } from './table-shape';
import { headcountsIn } from './usual-questions';
import { waysFrom } from './ways';

const CANDIDATES = /^(sites?|candidates?|facilities|locations|options|clinics|schools|depots|stores|stations|items)$/;

/** Of a workbook's sheets, the one to pick from is likely named so, or is short and counts no people. */
function likelihood(table: DataTable, tables: DataTable[]): number {
  const shape = shapeOf(table.profile);
  const isNamed = wordsOf(table.sheet ?? '').some((word) => CANDIDATES.test(word));
  const serves = waysFrom(table, tables).some(({ people }) => people !== table && people?.file === table.file);
  return 4 * Number(isNamed) + (serves ? 2 + Number(headcountsIn(shape).length === 0) + 1 / shape.rowCount : 0);
}

/** The first question that has no answer yet, or else the file. The first table is of the file that was asked about. */
export function nextStep(tables: DataTable[], answers: Answers): Question | Draft {
  const interview = new Interview(answers);
  const { file } = tables[0];
  const aimsOf = (table: DataTable): Aim[] => aimsFor(shapeOf(table.profile), waysFrom(table, tables));
  const sheets = tables
    .filter((table) => table.file === file && aimsOf(table).length > 0)
    .sort((a, b) => likelihood(b, tables) - likelihood(a, tables));
  const placesOf = (table: DataTable): Blocked[] => {
    const reason = shapeOf(table.profile).placesFault;
    return reason ? [{ label: 'The places', reason }] : [];
  };
  if (sheets.length === 0) placesOf(tables[0]).forEach(refuse);
  if (sheets.length === 0)
    throw new Fault('bad-data', `${file} has no measurements, coordinates or labels that tell its rows apart.`);
  const show = (one: DataTable): Omit<Choice, 'value'> => ({
    label: titleOf(one),
    note: `${plural(one.profile.rowCount, 'row')}: ${listed(one.profile.columns.map(nameOf), 'and', 5)}`,
  });
  const table =
    sheets.length > 1 ? interview.one('sheet', 'Which sheet lists the things to pick from?', sheets, show) : sheets[0];
  const question = { key: 'aim', prompt: 'What should the picks be?' };
  const aim = interview.among(question, aimsOf(table), placesOf(table), (one) => AIMS[one]);
  if (interview.open) return interview.open;

  const [title, ...paragraphs] = isSiteAim(aim)
    ? draftSites(aim, interview, askService(interview, table, waysFor(aim, waysFrom(table, tables)), tables))
    : new RowAims(table, interview)[aim]();
  const advice = '# Click Solve above the problem for the best picks, and then Report to see them.';
  const text = [[...title, advice], ...paragraphs].map((lines) => `${lines.join('\n')}\n`).join('\n');
  return interview.open ?? { aim, text };
}
