// The time from an edit to its completion or hover, over the language server's stdio.
//   npm run bench:editor
// EARLIER names the dist/wsm.js of another build, which is then measured in the same run.
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { connect } from '../support/connect.mjs';
import { draws, folder, printHeader, printRow, WSM, write } from './measure.mjs';

const EDITS = 200;
/** A fast typist. */
const MILLISECONDS_BETWEEN_KEYS = 80;

const { uniform } = draws('editor');
write(
  'rows.csv',
  `name,x,y,people\n${Array.from({ length: 50_000 }, (_, row) => `r${row},${uniform()},${uniform()},${Math.floor(999 * uniform())}`).join('\n')}\n`,
);
const lines = ['ground g = load("rows.csv", id: "name")', 'let d = euclidean(g[x, y])'];
for (let part = 0; lines.length < 497; part++) {
  lines.push(
    `# Part ${part}.`,
    `let s${part} = gaussian(d, width: ${0.05 + part / 1000})`,
    `let f${part} = facility_location(s${part}, weight: g.people)`,
  );
  lines.push(
    `let h${part} = sqrt(f${part}) + 0.1 * diversity(d)`,
    part % 10 === 0 ? `maximize h${part} with k = 50, trials = 1000` : '',
  );
}
lines.push('', '', 'let typed = 1 * total(g.people)');
const line = lines.length - 1;

const textDocument = { uri: pathToFileURL(join(folder, 'a.wsm')).href };
let version = 1;

async function measure(connection, title, method, character, isFull) {
  const times = [];
  let full = 0;
  for (let edit = 0; edit < EDITS; edit++) {
    const began = performance.now();
    const change = {
      range: { start: { line, character: 12 }, end: { line, character: 13 } },
      text: String(1 + (edit % 9)),
    };
    connection.sendNotification('textDocument/didChange', {
      textDocument: { ...textDocument, version: ++version },
      contentChanges: [change],
    });
    const answer = await connection.sendRequest(`textDocument/${method}`, {
      textDocument,
      position: { line, character },
    });
    times.push(performance.now() - began);
    full += Number(isFull(answer));
    await pause(MILLISECONDS_BETWEEN_KEYS);
  }
  times.sort((a, b) => a - b);
  printRow(
    title,
    ...[0.5, 0.95].map((share) => `${times[Math.floor(share * EDITS)].toFixed(0)} ms`),
    `${Math.round((100 * full) / EDITS)}%`,
  );
}

async function measureBuild(command, name) {
  const { connection, stop } = await connect(command, { hasOwnCommands: true });
  await connection.sendNotification('textDocument/didOpen', {
    textDocument: { ...textDocument, languageId: 'wsm', version, text: lines.join('\n') },
  });
  await pause(3000);
  const measureBoth = async (when) => {
    await measure(connection, `completion${when}${name}`, 'completion', 24, (items) => items.length === 4);
    await measure(connection, `hover${when}${name}`, 'hover', 17, ({ contents }) => contents.value.includes('modular'));
  };
  await measureBoth('');
  let hasEnded = false;
  const end = () => {
    hasEnded = true;
  };
  connection.sendRequest('wsm/run', { ...textDocument, identity: '0', mode: 'run' }).then(end, end);
  await measureBoth(', during a run');
  if (hasEnded) throw new Error('The run ended before the measurement did.');
  stop();
}

printHeader('From an edit to its', 'Median', '95th percentile', 'Answers that were whole');
await measureBuild(WSM, '');
if (process.env.EARLIER) await measureBuild(process.env.EARLIER, ' (earlier)');
