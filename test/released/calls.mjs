// The calls whose answers are held, and how an answer is taken.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const FILES = fileURLToPath(new URL('files', import.meta.url));
export const answersFile = (release) => fileURLToPath(new URL(`answers-${release}.json`, import.meta.url));

const SOUND = ['matrices', 'functions', 'constraints', 'tables', 'assumptions', 'words'];
const FAULTY = ['faulty-text', 'faulty-data', 'refuted'];

const FIRST_CALLS = [
  `check ${SOUND.map((name) => `${name}.wsm`).join(' ')} --json`,
  ...SOUND.flatMap((name) => [`run ${name}.wsm --json`, `run ${name}.wsm --json --seed 7`, `solve ${name}.wsm --json`]),
  ...FAULTY.flatMap((name) => [`check ${name}.wsm --json`, `run ${name}.wsm --json`]),
  'check constraints.wsm --json --problem fair',
  'run constraints.wsm --json --problem plain --k 2 --trials 4 --threads 2 --report out.html',
  'run constraints.wsm --json --problem plain --algorithm greedy',
  'run constraints.wsm --csv out.csv',
  'run untidy.wsm --csv out.csv',
  'solve constraints.wsm --json --problem priced --k 2 --seed 3 --threads 1 --time-limit 60 --csv out.csv --report out.html',
  'format untidy.wsm',
  'format words.wsm',
  'format --check untidy.wsm',
  'format --check refuted.wsm',
  'run absent.wsm',
  'run words.wsm --problem absent',
  'run words.wsm --k none',
  'run words.wsm --no-such-flag',
  '--version',
  '--help',
];

/** By each release's commit: the calls of what it added. */
export const CALLS = {
  '46bc63b': FIRST_CALLS,
  a6398a5: [
    'check siting.wsm --json',
    'run siting.wsm --json',
    'solve siting.wsm --json',
    'solve constraints.wsm --json',
    'run functions.wsm --json',
    'solve siting.wsm --json --problem median --k 1..3 --csv out.csv --assignments assigned.csv',
    'solve siting.wsm --json --problem center --alternatives 1 --report out.html',
    'run siting.wsm --problem cover --assignments assigned.csv',
    'format --check siting.wsm',
  ],
};

/** Makes a call in a copy of the files, and gives its status, its JSON and what it wrote. */
export function answerOf(command, call) {
  const folder = mkdtempSync(join(tmpdir(), 'wsm-released-'));
  try {
    cpSync(FILES, folder, { recursive: true });
    const args = call.split(' ');
    const { status, stdout } = spawnSync(process.execPath, [command, ...args], { cwd: folder, encoding: 'utf8' });
    const read = (name) => readFileSync(join(folder, name), 'utf8');
    const answer = { status };
    if (args.includes('--json'))
      answer.json = JSON.parse(stdout, (key, value) => (key === 'message' ? typeof value : value));
    if (args.includes('--csv')) answer.csv = read('out.csv');
    if (args.includes('--assignments')) answer.assignments = read('assigned.csv');
    if (args.includes('--report')) answer.isPage = /^<!doctype html>/i.test(read('out.html'));
    if (args[0] === 'format') answer.text = read(args.at(-1));
    return answer;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
