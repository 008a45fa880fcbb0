import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith, ROOT } from '../support/files';

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });

function expectWorkingCommand(source) {
  const folder = folderWith({
    'package.json': '{"private": true}',
    'mes données/prix é.csv': 'name,v\na,1\nb,5\nc,3\n',
    'mon problème.wsm': 'ground g = load("mes données\\prix é.csv", id: "name") maximize total(g.v) with k = 2',
  });
  run(folder, 'npm', 'install', source);
  const { problems } = JSON.parse(
    run(folder, join(folder, 'node_modules/.bin/wsm'), 'solve', 'mon problème.wsm', '--json', '--report', 'r.html'),
  );
  expect(problems[0]).toMatchObject({ selected: ['b', 'c'], optimal: true });
  expect(existsSync(join(folder, 'r.html'))).toBe(true);
}

test('the packed tarball installs a wsm that runs', () => {
  const folder = folderWith();
  expectWorkingCommand(join(folder, run(ROOT, 'npm', 'pack', '--pack-destination', folder).trim().split('\n').at(-1)));
});

test('a git URL installs a wsm that runs', () => {
  // A repository of the files as they are now, committed or not.
  const repository = folderWith();
  const files = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((name) => name && existsSync(join(ROOT, name))))
    cpSync(join(ROOT, file), join(repository, file));
  run(repository, 'git', 'init');
  run(repository, 'git', 'add', '.');
  run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-m', 'Test');
  expectWorkingCommand(`git+${pathToFileURL(repository).href}`);
});
