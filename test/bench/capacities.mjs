// Solve under capacities, beside native HiGHS and spopt, as whole processes.
//   DATA=FOLDER PEER_PYTHON=… npm run bench:capacities [-- TITLE_PATTERN]
// FOLDER has capacities/cap41-sites.csv (site, capacity, cost) and cap41-customers.csv (customer, demand, s1, …), and
// so on, and spopt's San Francisco as sf-tracts.csv (tract, population) and sf-routes.csv (site, tract, metres).
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import Papa from 'papaparse';
import { cost, draws, isWanted, printHeader, printRow, runWsm, write, writeCsv } from './measure.mjs';
import { resultText, runPeer } from './milp.mjs';

const SECONDS = '60';
const data = resolve(process.env.DATA ?? '');
const read = (name) =>
  Papa.parse(readFileSync(join(data, name), 'utf8'), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

/** `costs` has a row for each site, of what all of each target costs there. */
function compare(title, known, problem, peers = ['highs']) {
  const { costs, demands, capacities, fixed, whole, k } = problem;
  writeCsv(
    'sites',
    costs.map((row, site) => ({
      room: capacities[site],
      fixed: fixed[site],
      ...Object.fromEntries(row.map((one, at) => [`t${at}`, one])),
    })),
  );
  writeCsv(
    'targets',
    demands.map((demand) => ({ demand })),
  );
  const text = `ground g = load("sites.csv") let t = load("targets.csv")
    minimize total(g.fixed) + total_distance(matrix(g[t0..t${demands.length - 1}]), capacity: g.room, demand: t.demand, assign: "${whole ? 'whole' : 'split'}")
    ${k ? `with k = ${k}` : ''}`;
  const ours = runWsm('solve', write('problem.wsm', text), '--time-limit', SECONDS);
  const others = peers.map((peer) =>
    runPeer('capacities.py', peer, write('problem.json', JSON.stringify(problem)), SECONDS),
  );
  printRow(
    title,
    known?.toLocaleString('en-US') ?? '',
    resultText(ours),
    ...[0, 1].map((at) => (others[at] ? resultText(others[at]) : '')),
  );
}

const PUBLISHED = {
  cap41: 1040444.375,
  cap63: 1014062.05,
  cap93: 896617.5375,
  cap111: 826124.7125,
  cap124: 946051.325,
  capa1: 19240822.449,
  holmberg1: 8848,
  holmberg13: 8252,
  holmberg25: 11630,
  holmberg41: 6589,
  holmberg56: 21103,
};

printHeader('Instance', 'Published', 'wsm', 'Native HiGHS', 'spopt');
for (const [name, optimum] of Object.entries(PUBLISHED)) {
  if (!isWanted(name)) continue;
  const [sites, customers] = ['sites', 'customers'].map((table) => read(`capacities/${name}-${table}.csv`));
  compare(name, optimum, {
    costs: sites.map(({ site }) => customers.map((customer) => customer[site])),
    demands: customers.map(({ demand }) => demand),
    capacities: sites.map(({ capacity }) => capacity),
    fixed: sites.map((site) => site.cost),
    whole: name.startsWith('holmberg'),
  });
}

if (isWanted('San Francisco')) {
  const [tracts, routes] = ['sf-tracts.csv', 'sf-routes.csv'].map(read);
  const metres = new Map(routes.map((route) => [`${route.site} ${route.tract}`, route.metres]));
  const sites = [...new Set(routes.map(({ site }) => site))];
  const problem = {
    costs: sites.map((site) => tracts.map(({ tract, population }) => population * metres.get(`${site} ${tract}`))),
    demands: tracts.map(({ population }) => population),
    capacities: sites.map(() => 280000),
    fixed: sites.map(() => 0),
    whole: true,
    k: 4,
  };
  compare('San Francisco, k = 4', undefined, problem, ['highs', 'spopt']);
}

/** Tracts around a few centres. The k largest sites have a tenth more room than there are people. */
function writeCity(siteCount, tractCount, k) {
  const { uniform, normal } = draws(`city ${siteCount}`);
  const centres = Array.from({ length: 8 }, () => [40 * uniform(), 40 * uniform()]);
  const place = (_, at) => ({ x: centres[at % 8][0] + 4 * normal(), y: centres[at % 8][1] + 4 * normal() });
  const tracts = Array.from({ length: tractCount }, place).map((one) => ({
    ...one,
    people: 200 + Math.floor(1800 * uniform()),
  }));
  const room = Math.ceil((1.1 * tracts.reduce((sum, { people }) => sum + people, 0)) / k);
  writeCsv(`tracts${siteCount}`, tracts);
  writeCsv(`sites${siteCount}`, Array.from({ length: siteCount }, place));
  const head = `ground g = load("sites${siteCount}.csv") let t = load("tracts${siteCount}.csv") let km = euclidean(g[x, y], t[x, y])`;
  const rest = `weight: t.people, capacity: ${room}`;
  return {
    'least travel': `${head} minimize total_distance(km, ${rest}) with k = ${k}`,
    'least travel, whole': `${head} minimize total_distance(km, ${rest}, assign: "whole") with k = ${k}`,
    'most custom': `${head} maximize facility_location(gaussian(km, width: 4), ${rest}) with k = ${k}`,
  };
}

printHeader('A city', 'Run greedy', "Greedy's value ÷ Solve's", 'Solve', 'Certified');
for (const [siteCount, tractCount, k] of [
  [30, 500, 6],
  [300, 5000, 30],
]) {
  for (const [aim, text] of Object.entries(writeCity(siteCount, tractCount, k))) {
    const title = `${aim}: ${k} of ${siteCount} sites, ${tractCount.toLocaleString('en-US')} tracts`;
    const file = write(`city-${siteCount}-${aim.replace(/\W+/g, '-')}.wsm`, text);
    if (!isWanted(title)) continue;
    const [ran, solved] = [runWsm('run', file), runWsm('solve', file, '--time-limit', SECONDS)];
    printRow(
      title,
      cost(ran),
      (ran.value / solved.value).toFixed(3),
      cost(solved),
      solved.optimal ? 'optimal' : `${(Math.floor(1e4 * solved.certified) / 100).toFixed(2)}%`,
    );
  }
}
