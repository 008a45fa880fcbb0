// Compiling and setting up libraries is most of a small run, so the command's bundle holds less of them.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Each gets a file of its own, which the launcher loads when one of its properties is first read. */
export const RARE_LIBRARIES = [
  'commander',
  'papaparse',
  'jsonc-parser',
  'yauzl',
  'saxen',
  'crc-32',
  'chardet',
  'iconv-lite',
];

/** A backslash that only quotes the character goes with it. */
const escaped = (_, backslashes, character) =>
  `${backslashes.slice(backslashes.length % 2)}\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

export const quickStart = {
  name: 'quick-start',
  setup(build) {
    build.onResolve({ filter: new RegExp(`^(${RARE_LIBRARIES.join('|')})$`) }, ({ path }) => ({
      path: `./${path}.js`,
      external: true,
    }));
    build.onResolve({ filter: /^lodash-es$/ }, ({ importer }) =>
      importer.includes('chevrotain') ? { path: fileURLToPath(new URL('lodash.mjs', import.meta.url)) } : undefined,
    );
    // Its index adds six other generators.
    build.onResolve({ filter: /^seedrandom$/ }, ({ kind, resolveDir }) =>
      build.resolve('seedrandom/seedrandom.js', { kind, resolveDir }),
    );
    // A hint to V8 that pays only over many parses, and slows the recording of the grammar.
    build.onLoad({ filter: /@chevrotain.utils.*to-fast-properties\.js$/ }, () => ({
      contents: 'export const toFastProperties = (object) => object;',
    }));
    // The grammar's checks are switched off, and so are the lexer's shortcuts, which need this table and a regex parser.
    build.onLoad({ filter: /chevrotain.lib.src.(parse.grammar.checks|scan.reg_exp(_parser)?)\.js$/ }, ({ path }) => {
      const names = [...readFileSync(path, 'utf8').matchAll(/^export (?:function|const) (\w+)/gm)];
      return { contents: names.map(([, name]) => `export function ${name}() {}`).join('') };
    });
    build.onLoad({ filter: /chevrotain.lib.src.scan.lexer\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8').replace('initCharCodeToOptimizedIndexMap();', ''),
    }));
    // esbuild leaves other characters in regular expressions, and one of them makes V8 hold the whole text in two bytes each.
    build.onEnd(({ metafile }) => {
      for (const file of Object.keys(metafile?.outputs ?? {}))
        writeFileSync(file, readFileSync(file, 'utf8').replace(/(\\*)([\x80-\uffff])/g, escaped));
    });
  },
};
