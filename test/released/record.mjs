// Records answers.json. Give it a build of the release, commit 46bc63b, and never one of today's code:
//   node test/released/record.mjs RELEASE/dist/wsm.js
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { ANSWERS, answerOf, CALLS } from './calls.mjs';

const answers = Object.fromEntries(CALLS.map((call) => [call, answerOf(resolve(process.argv[2]), call)]));
// A line for each call, problem, assumption and diagnostic.
writeFileSync(ANSWERS, `${JSON.stringify(answers).replace(/"[^"]+":\{"status"|(?<=[[,])\{"/g, '\n$&')}\n`);
