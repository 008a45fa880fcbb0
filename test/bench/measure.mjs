// What the benchmarks share: seeded data, and timing whole processes.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import seedrandom from 'seedrandom';

export const WSM = fileURLToPath(new URL('../../dist/wsm.js', import.meta.url));
export const REPEATS = Number(process.env.REPEATS ?? 3);

// With this set, every Node process first spends 0.1 s reading certificates, which would flatter the start-up ratio.
delete process.env.NODE_EXTRA_CA_CERTS;

/** BENCH_FOLDER names a folder in which the generated problems are kept, for profiling. */
export const folder = process.env.BENCH_FOLDER ?? mkdtempSync(join(tmpdir(), 'wsm-bench-'));
if (!process.env.BENCH_FOLDER) process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

export function write(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

export const writeCsv = (name, records) =>
  write(`${name}.csv`, `${[Object.keys(records[0]), ...records.map(Object.values)].join('\n')}\n`);

/** Only the rows whose titles match the first argument, if there is one. */
export const isWanted = (title) => new RegExp(process.argv[2] ?? '').test(title);

export const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

export function printHeader(...columns) {
  console.log(
    `\n${cpus().length} × ${cpus()[0].model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.versions.node}\n`,
  );
  printRow(...columns);
  printRow(...columns.map(() => '---'));
}

export const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);

export function draws(seed) {
  const uniform = seedrandom.alea(seed);
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

export function writeNpy(name, values, width) {
  const type = values instanceof Int32Array ? '<i4' : values instanceof Float64Array ? '<f8' : '<f4';
  const header = `{'descr': '${type}', 'fortran_order': False, 'shape': (${values.length / width}, ${width}), }`.padEnd(
    117,
  );
  return write(
    name,
    Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, 'latin1'), Buffer.from(values.buffer)]),
  );
}

/** Unit-variance clusters whose centres have a deviation of `spread`. With a spread of 0 there are no clusters. */
export function points(n, width, spread, clusters = 50) {
  const { uniform, normal } = draws(`points ${n} ${width} ${spread}`);
  const centres = Array.from({ length: clusters }, () => Array.from({ length: width }, () => spread * normal()));
  const values = new Float32Array(n * width);
  for (let row = 0; row < n; row++) {
    const centre = centres[Math.floor(uniform() * centres.length)];
    for (let axis = 0; axis < width; axis++) values[row * width + axis] = centre[axis] + normal();
  }
  return values;
}

/** Skewed amounts. Each column runs from exactly 0 to 1, because submodlib rescales them so. */
export function amounts(n, width) {
  const { uniform } = draws(`amounts ${n} ${width}`);
  const values = new Float32Array(n * width).map(() => uniform() ** 4);
  for (let axis = 0; axis < width; axis++) {
    values[axis * width + axis] = 1;
    values[(axis + 1) * width + axis] = 0;
  }
  return values;
}

// On Linux, maxRSS starts at the size of the process that started this one. The command's second process is read
// just before the command ends it.
const PEAK = write(
  'peak.cjs',
  `const { existsSync, readFileSync, writeSync } = require('node:fs');
  const peakOf = (id) => existsSync('/proc/' + id) ? /VmHWM:\\s*(\\d+)/.exec(readFileSync('/proc/' + id + '/status', 'utf8'))[1] : undefined;
  const { prototype } = require('node:child_process').ChildProcess;
  const { kill } = prototype;
  prototype.kill = function (signal) {
    writeSync(2, (peakOf(this.pid) ?? NaN) + ' ');
    return kill.call(this, signal);
  };
  if (require('node:worker_threads').isMainThread)
    process.on('exit', () => writeSync(2, (peakOf('self') ?? process.resourceUsage().maxRSS) + ' '));`,
);

export function timed(command, args, options = {}) {
  const began = performance.now();
  const done = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 2 ** 28, ...options });
  return { ...done, seconds: (performance.now() - began) / 1000 };
}

export function runWsm(command, file, ...flags) {
  const { stdout, stderr, status, seconds } = timed(process.execPath, [
    '--require',
    PEAK,
    WSM,
    command,
    file,
    '--json',
    ...flags,
  ]);
  if (status !== 0) throw new Error(`wsm ${command} ${file} failed: ${stdout}${stderr}`);
  // Large work is done by a second process.
  const kilobytes = stderr.split(' ').reduce((sum, peak) => sum + Number(peak), 0);
  const [first, ...others] = JSON.parse(stdout).problems;
  return { ...first, others, seconds, megabytes: kilobytes / 1024 };
}

/** A script of this folder, run by PEER_PYTHON. It prints JSON. */
export function runPeer(script, ...args) {
  const file = fileURLToPath(new URL(script, import.meta.url));
  const { stdout, stderr, status, seconds } = timed(process.env.PEER_PYTHON ?? 'python3', [file, ...args.map(String)]);
  if (status !== 0) throw new Error(`${script} failed: ${stderr}`);
  return { ...JSON.parse(stdout.trim().split('\n').at(-1)), seconds };
}

/** The runs' medians, with the rest of the first run's result. */
export function medians(runs) {
  const numeric = Object.keys(runs[0]).filter((key) => typeof runs[0][key] === 'number');
  return { ...runs[0], ...Object.fromEntries(numeric.map((key) => [key, median(runs.map((run) => run[key]))])) };
}

export const repeated = (measure, times = REPEATS) => medians(Array.from({ length: times }, measure));

export const cost = ({ seconds, megabytes }) =>
  `${seconds.toFixed(2)} s, ${Math.round(megabytes).toLocaleString('en-US')} MB`;
