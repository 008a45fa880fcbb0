// Records a release's answers. Give it that release's commit and a build of it, and never one of today's code:
//   node test/released/record.mjs a6398a5 RELEASE/dist/wsm.js
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { answerOf, answersFile, CALLS } from './calls.mjs';

const [release, command] = process.argv.slice(2);
const answers = Object.fromEntries(CALLS[release].map((call) => [call, answerOf(resolve(command), call)]));
// A line for each call, problem, assumption and diagnostic.
writeFileSync(answersFile(release), `${JSON.stringify(answers).replace(/"[^"]+":\{"status"|(?<=[[,])\{"/g, '\n$&')}\n`);
