/** How the report ends: all that it takes to repeat it. */

import { basename } from 'node:path';
import { version } from '../../../package.json';
import type { Sources } from '../answer/sources';
import { count, listed, plural, shortened } from '../base/wording';
import type { Swept } from '../model/sweep';
import { isRange } from '../model/sweep';
import { DEFAULT_TIME_LIMIT } from '../pipeline/run-options';
import type { NamedResult } from './json';
import { html, type Markup, scrollingTable } from './markup';

/** As on the clock of the machine that ran it. */
const dateText = (time: number): string =>
  new Date(time - 60_000 * new Date(time).getTimezoneOffset()).toISOString().slice(0, 16).replace('T', ' ');

const forShell = (word: string): string => (/^[\w.,=/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

const sweptText = (swept: Swept): string => (isRange(swept) ? `${swept.first}..${swept.last}` : String(swept));

function commandOf({ file, result: { call, problems } }: NamedResult): string {
  const { k, set = {}, why = [], whyPicks, ...others } = call?.overrides ?? {};
  const isSolve = problems.some(({ algorithm }) => algorithm === 'solve');
  const [name, ...more] = new Set(problems.map((problem) => problem.name));
  const flags = [
    ...(name && more.length === 0 ? ['--problem', name] : []),
    ...(k === undefined ? [] : ['--k', sweptText(k)]),
    ...Object.entries(set).flatMap(([one, value]) => ['--set', `${one}=${sweptText(value)}`]),
    ...Object.entries(others).flatMap(([flag, value]) => (value === undefined ? [] : [`--${flag}`, String(value)])),
    ...why.flatMap((id) => ['--why', id]),
    ...(whyPicks ? ['--why-picks'] : []),
    ...(isSolve && call?.timeLimit && call.timeLimit !== DEFAULT_TIME_LIMIT
      ? ['--time-limit', String(call.timeLimit)]
      : []),
  ];
  return ['wsm', isSolve ? 'solve' : 'run', basename(file), ...flags].map(forShell).join(' ');
}

function partText({ name, source, rows, of, leftOut }: Sources['parts'][number]): Markup {
  const rest = of - rows - leftOut.length;
  const ids = listed([...leftOut.map((id) => shortened(id, 30)), ...(rest > 0 ? [`${count(rest)} more`] : [])]);
  return html`<li><code>${name && `${name} = `}${source}</code> has ${count(rows)} of ${plural(of, 'row')}.${rows < of && ` It leaves out ${/^\d/.test(ids) ? `the ${of - rows > 1 ? 'ids' : 'id'} ` : ''}${ids}.`}</li>`;
}

export function provenanceOf(named: NamedResult): Markup {
  const { text, result } = named;
  const sources = result.problems.flatMap(({ details }) => details?.sources ?? []);
  const distinct = <T>(all: T[]): T[] => [...new Map(all.map((one) => [JSON.stringify(one), one])).values()];
  const files = distinct(sources.flatMap((one) => one.files)).map(
    ({ path, reading, rows, changed }) =>
      html`<tr><td>${path}</td><td>${reading}</td><td class="number">${count(rows)}</td><td>${changed && dateText(changed)}</td></tr>`,
  );
  const parts = distinct(sources.flatMap((one) => one.parts));
  const head = html`<th scope="col">File</th><th scope="col">Read as</th><th scope="col" class="number">Rows</th><th scope="col">Last changed</th>`;
  return html`<footer><h2>The data, and how to repeat this</h2>
    ${files.length > 0 && html`<div class="wrapping">${scrollingTable('The data', head, files)}</div>`}
    ${parts.length > 0 ? html`<ul>${parts.map(partText)}</ul>` : files.length > 0 && html`<p>No row is left out.</p>`}
    <p>Run ${result.call && `on ${dateText(result.call.time)} `}with WSM ${version}. To repeat it, save the text below beside the data, and run <code>${commandOf(named)}</code>.</p>
    <pre tabindex="0" aria-label="The text of the file">${text}</pre></footer>`;
}
