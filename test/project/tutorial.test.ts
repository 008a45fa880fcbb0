import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT, wsm } from '../support/files';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');
const blocksOf = (page) => [...page.matchAll(/```(\w*)\n(.*?)```/gs)].map(([, language, text]) => ({ language, text }));

const TUTORIAL = read('docs/tutorial.md');
const TOWNS = read('examples/data/towns.csv');

function printedBy(command, folder) {
  const [program, ...args] = command.split(' ');
  if (program === 'head') {
    const lines = readFileSync(join(folder, args[2]), 'utf8').split(/\r?\n/);
    return `${lines.slice(0, Number(args[1])).join('\n')}\n`;
  }
  expect(program).toBe('wsm');
  // The proofs take seconds, but must not be cut short on a busy machine.
  const { status, stdout, stderr } = wsm(folder, ...args, ...(args[0] === 'solve' ? ['--time-limit', '100'] : []));
  expect([status, stderr]).toEqual([0, '']);
  return stdout;
}

/** A line of "…" stands for any lines. */
function patternOf(quoted) {
  const pieces = quoted.split(/^…\n/m).map((piece) => piece.replace(/[.*+?^${}()|[\]\\]/g, '\\$&'));
  return new RegExp(`^${pieces.join('(?:.*\\n)+')}$`);
}

/** Does what a page says, and counts the commands. Its first WSM is the whole file, and the rest replace the problem. */
function follow(page, folder, file) {
  let definitions = '';
  let commands = 0;
  for (const { language, text } of blocksOf(page)) {
    if (language === 'wsm') {
      const start = text.indexOf('minimize');
      definitions ||= text.slice(0, start);
      writeFileSync(join(folder, file), text.startsWith(definitions) ? text : definitions + text);
    } else if (language === 'console') {
      for (const [, command, quoted] of text.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)) {
        expect(printedBy(command, folder), command).toMatch(patternOf(quoted));
        commands++;
      }
    }
  }
  return commands;
}

test('a reader who follows the tutorial sees what it quotes', () => {
  const folder = folderWith({ 'towns.csv': TOWNS });
  expect(follow(TUTORIAL, folder, 'depots.wsm')).toBe(TUTORIAL.match(/^\$ /gm).length);
  expect(readFileSync(join(folder, 'depots.html'), 'utf8')).toContain('Thornwick');
});

test('and so does a reader of the README', () => {
  const folder = folderWith({ 'examples/data/towns.csv': TOWNS });
  expect(follow(read('README.md'), folder, 'examples/depots.wsm')).toBe(1);
});

test("the sentences and exact distances in the tutorial's prose are from its quoted output", () => {
  const output = blocksOf(TUTORIAL)
    .map(({ text }) => text)
    .join('');
  const prose = TUTORIAL.replace(/```.*?```/gs, '').replace(/\n>? ?/g, ' ');
  const cited = [...prose.matchAll(/(?<=")No [^"]+|\d+\.\d\d km/g)].map(([words]) => words);
  expect(cited.length).toBeGreaterThan(4);
  expect(cited.filter((words) => !output.includes(words))).toEqual([]);
});
