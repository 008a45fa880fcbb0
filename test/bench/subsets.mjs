// Best subsets by r_squared beside abess, as whole processes.
//   npm run bench:subsets [-- TITLE_PATTERN]
// PEER_PYTHON names a Python with abess. DATA names a folder with diabetes64.csv, whose last column is y.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cost, draws, isWanted, printHeader, printRow, runPeer, runWsm, write } from './measure.mjs';

/** Each column has a correlation of 0.8 with the one before, and every 25th is in the target. */
function chained(rows, width) {
  const { normal } = draws('chained');
  const lines = Array.from({ length: rows }, () => {
    const cells = [normal()];
    while (cells.length < width) cells.push(0.8 * cells.at(-1) + 0.6 * normal());
    return [...cells, cells.reduce((sum, cell, at) => sum + (at % 25 === 0 ? cell : 0), 4 * normal())];
  });
  return [[...Array.from({ length: width }, (_, at) => `x${at}`), 'y'], ...lines].join('\n');
}

const diabetes = () => readFileSync(join(process.env.DATA, 'diabetes64.csv'), 'utf8');

printHeader('Data', 'k', 'wsm', 'Certified', 'abess');
for (const [name, textOf, k] of [
  ['diabetes64', diabetes, 8],
  ['diabetes64', diabetes, 12],
  ['diabetes64', diabetes, 20],
  ['1,000 × 500', () => chained(1000, 500), 20],
].filter(([title]) => isWanted(title))) {
  const text = textOf();
  const header = text.slice(0, text.indexOf('\n')).replaceAll('"', '').split(',');
  const peer = runPeer('subsets.py', write('data.csv', text), k);
  const problem = `let t = load("data.csv")\nground g = columns(t["${header[0]}".."${header.at(-2)}"])\nmaximize r_squared(g, target: t.y) with k = ${k}\n`;
  const own = runWsm('solve', write('problem.wsm', problem), '--time-limit', '30');
  const certified = own.optimal ? 'proven' : `${(Math.floor(1000 * own.certified) / 10).toFixed(1)}%`;
  printRow(name, k, `${own.value.toFixed(4)} in ${cost(own)}`, certified, `${peer.value.toFixed(4)} in ${cost(peer)}`);
}
