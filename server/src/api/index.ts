import { resolve } from 'node:path';
import type { Job } from '../jobs/job';
import { resultJson } from '../report/json';
import type { Result } from '../report/result';
import type * as declared from './declarations';
import { GivenFunctions } from './functions';
import { checkedOptions } from './options';
import { besideCaller } from './perform';
import { request, requireProblem, requireSetNames } from './request';
import { packTable } from './tables';
import { inTurns } from './turns';

/** Stands in a result where the command has a file's path. */
const FILE = '<text>';

async function call(mode: Job['mode'], written: string, options: declared.Options = {}): Promise<Result> {
  const checked = checkedOptions(written, options);
  const { directory = '', functions: named = [], signal } = checked;
  // Reading a file as UTF-8 leaves its byte-order mark in.
  const [text, folder] = [written.replace(/^\ufeff/, ''), resolve(directory)];
  const tables: Job['tables'] = [];
  for (const [name, table] of checked.tables ?? []) tables.push([name, await inTurns(packTable(table, name), signal)]);
  const grounds: Job['grounds'] = named.map(([name, { ground }]) => [name, ground.normalize()]);
  const functions = new GivenFunctions(named, signal);
  const choices = { ...checked, wantsAssignments: checked.assignments };
  const result = await request(mode, text, folder, choices, besideCaller({ tables, grounds }, functions, checked));
  requireProblem([result], checked.problem);
  requireSetNames([result], checked.set);
  const evaluations = named.length > 0 ? functions.evaluations : undefined;
  // Through JSON, so that it is just what the command prints: no NaN, and no field that is undefined.
  return JSON.parse(
    JSON.stringify({ ...resultJson([{ file: FILE, text, result }], checked.assignments), evaluations }),
  );
}

export const check: typeof declared.check = (text, options) => call('check', text, options);

export const run: typeof declared.run = (text, options) => call('run', text, options);

export const solve: typeof declared.solve = (text, options) => call('solve', text, options);
