import { spawnSync } from 'node:child_process';
import { readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT, WSM } from '../support/files';

const PAGE = readFileSync(join(ROOT, 'docs/program.md'), 'utf8');

function expectShownOutput(language, command, args, env = {}) {
  const [, input, shown] = PAGE.match(new RegExp(`\`\`\`${language}\\n(.*?)\`\`\`\\s+\`\`\`text\\n(.*?)\`\`\``, 's'));
  const options = {
    cwd: ROOT,
    input,
    encoding: 'utf8',
    env: { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined, ...env },
  };
  expect(spawnSync(command, args, options)).toMatchObject({ stderr: '', stdout: shown });
}

test('the JavaScript prints what the page shows', () => {
  expectShownOutput('js', process.execPath, ['--input-type=module']);
});

test.runIf(process.platform !== 'win32' && spawnSync('python3', ['-V']).status === 0)('so does the Python', () => {
  const folder = folderWith();
  symlinkSync(WSM, join(folder, 'wsm'));
  expectShownOutput('python', 'python3', ['-'], { PATH: folder + delimiter + process.env.PATH });
});

test("in the example of the paper's figures, each mean is above its promise", () => {
  const { stdout } = spawnSync(process.execPath, ['examples/paper-figures.mjs'], { cwd: ROOT, encoding: 'utf8' });
  const rows = [...stdout.matchAll(/by_\w+.*?(0\.\d+).*?(0\.\d+)/g)];
  expect(rows.map(([, promised, mean]) => Number(promised) < Number(mean))).toEqual([true, true, true]);
});
