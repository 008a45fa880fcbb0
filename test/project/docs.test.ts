import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { LIMITS, mebibytes } from '../../server/src/base/limits';
import { count } from '../../server/src/base/wording';
import { SECTIONS } from '../../server/src/library';
import { signatureOf } from '../../server/src/library/builtin';
import { BUILTIN_EXAMPLES, OPTION_EXAMPLES, PROPERTY_EXAMPLES } from '../../server/src/library/examples';
import { TYPE_WORDS } from '../../server/src/library/values';
import { OPTIONS } from '../../server/src/model/options';
import { PROPERTIES } from '../../server/src/theory/claims';
import { EXAMPLES, ROOT } from '../support/files';
import { complaints } from '../support/product';

const PAGES = [
  'README.md',
  'examples/README.md',
  ...readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : [])),
];
/** The code on these pages is run, by tests of their own. */
const RUN_ELSEWHERE = /reference|recipes|tutorial/;
const read = (page) => readFileSync(join(ROOT, page), 'utf8');

function parameterTable(heading, parameters) {
  const rows = parameters.map(({ name, type, range, doc, default: usual }) => {
    const takes = (type === 'number' && range?.words) || TYPE_WORDS[type];
    return `| \`${name}\` | ${takes} | ${doc}${usual === undefined ? '' : ` Default: \`${JSON.stringify(usual)}\`.`} |`;
  });
  return [`| ${heading} | Takes | Meaning |`, '| --- | --- | --- |', ...rows].join('\n');
}

const fenced = (text) => `\`\`\`wsm\n${text}\n\`\`\``;

const entry = (builtin) => [
  `### ${builtin.name}`,
  `\`${signatureOf(builtin)}\` gives ${TYPE_WORDS[builtin.returns]}. ${builtin.summary}`,
  builtin.formula && `Formula: \`${builtin.formula}\``,
  builtin.facts,
  builtin.parameters && parameterTable('Argument', builtin.parameters),
  fenced(BUILTIN_EXAMPLES[builtin.name]),
];

test('the reference is what the declarations say (npm run docs rewrites it)', async () => {
  const blocks = [
    '# Reference',
    '<!-- Generated from the declarations in server/src by `npm run docs`. -->',
    "In formulas, E is the ground set, S is the picked set, t is a target, and w is the targets' `weight`. In a signature, `?` marks an optional argument.",
    'Each example is a whole file. Save it in the [examples](../examples/README.md) folder, beside `data/`, and run it.',
    ...Object.entries(SECTIONS).flatMap(([title, builtins]) => [`## ${title}`, ...builtins.flatMap(entry)]),
    '## Options of a problem',
    parameterTable('Option', [...OPTIONS.values()]),
    ...[...OPTIONS.keys()].flatMap((name) => [`### ${name}`, fenced(OPTION_EXAMPLES[name])]),
    '## Properties for assume',
    ...Object.entries(PROPERTIES).flatMap(([name, { takesGamma, meaning }]) => [
      `### ${name}${takesGamma ? '(γ)' : ''}`,
      meaning,
      fenced(PROPERTY_EXAMPLES[name]),
    ]),
  ];
  await expect(`${blocks.filter(Boolean).join('\n\n')}\n`).toMatchFileSnapshot(join(ROOT, 'docs/reference.md'));
});

test('the table of limits has each limit, in order', () => {
  const stated = [...read('docs/limits.md').matchAll(/^\| [^|]+ \| (\d[^|]*) \|/gm)].map(([, limit]) => limit);
  expect(stated).toEqual(
    Object.entries(LIMITS).map(([name, limit]) => (name.endsWith('Bytes') ? mebibytes(limit) : count(limit))),
  );
});

test('every link leads to a file, and every piece of WSM checks without a complaint', () => {
  const links = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https:)([^)#]+)[^)]*\)/g)].map(([, target]) => join(dirname(page), target)),
  );
  const samples = PAGES.filter((page) => !RUN_ELSEWHERE.test(page)).flatMap((page) =>
    [...read(page).matchAll(/```wsm\n(.*?)```/gs)].map(([, text]) => text),
  );
  expect([links.length > 10, samples.length > 2]).toEqual([true, true]);
  expect(links.filter((link) => !existsSync(join(ROOT, link)))).toEqual([]);
  expect(samples.flatMap((text) => complaints(text, EXAMPLES))).toEqual([]);
});
