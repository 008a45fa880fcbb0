// Compiles the kernels, and bundles the command, the exports, the server, the worker, the extension and the report's page into dist/.
import { chmodSync, copyFileSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import asc from 'assemblyscript/asc';
import { build } from 'esbuild';

const KERNELS = 'server/src/engine/kernels';
const ATLAS = 'node_modules/world-atlas/countries-50m.json';

async function compileKernels() {
  let binary;
  const flags =
    '-O3 --noAssert --runtime stub --enable simd,threads --importMemory --sharedMemory --noExportMemory --initialMemory 1 --maximumMemory 65536';
  const { error, stderr } = await asc.main(
    [`${KERNELS}/assembly/index.ts`, '--outFile', 'kernels.wasm', ...flags.split(' ')],
    {
      writeFile: (_, content) => {
        binary = content;
      },
    },
  );
  if (error) throw new Error(stderr.toString());
  writeFileSync(`${KERNELS}/compiled.js`, `export const KERNELS = '${Buffer.from(binary).toString('base64')}';\n`);
}

const packagesOf = (files) => new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** The licences of the libraries that the bundles contain. */
function notices(results) {
  const outputs = results.flatMap(({ metafile }) => Object.values(metafile.outputs));
  const folders = packagesOf([...outputs.flatMap(({ inputs }) => Object.keys(inputs)), ATLAS]);
  const imported = [...packagesOf(results.flatMap(({ metafile }) => Object.keys(metafile.inputs)))];
  // A library that never imports one of its dependencies may have a copy of it built in.
  for (const folder of folders)
    for (const name of Object.keys(manifestOf(folder).dependencies ?? {}))
      if (!imported.some((other) => other.endsWith(`node_modules/${name}`)))
        folders.add(
          existsSync(`${folder}/node_modules/${name}`) ? `${folder}/node_modules/${name}` : `node_modules/${name}`,
        );
  const entries = [...folders].sort().map((folder) => {
    const { name, version, license } = manifestOf(folder);
    const file = readdirSync(folder).find((entry) => /^licen[sc]e/i.test(entry));
    const text = file
      ? readFileSync(join(folder, file), 'utf8')
      : (/^Copyright[\s\S]*/m.exec(readFileSync(join(folder, 'README.md'), 'utf8'))?.[0] ?? '');
    return `${name} ${version} (${license})\n\n${text.trim()}\n`;
  });
  const solver = 'highs.wasm is HiGHS (MIT), copyright the HiGHS developers at the University of Edinburgh.\n';
  const world = 'world.txt is made with Natural Earth, whose map data is in the public domain.\n';
  return [...entries, solver, world].join(`\n${'-'.repeat(80)}\n`);
}

/** VS Code shows a picture or follows a link only over HTTPS, and the project has no address there. */
const extensionReadme = () =>
  readFileSync('README.md', 'utf8')
    .replace(/^!\[.*\n\n/gm, '')
    .replace(/\[([^\]]+)\]\((?!https:)([^)]+)\)/g, '$1 (`$2` in the source)');

/** The package's types are two files of nothing else, joined. */
const declarations = () =>
  ['server/src/api/declarations.ts', 'server/src/report/result.ts']
    .map((file) => readFileSync(file, 'utf8').replace(/^import .*\s+/m, ''))
    .join('\n');

await compileKernels();
rmSync('dist', { recursive: true, force: true });
const common = {
  bundle: true,
  minify: true,
  metafile: true,
  outdir: 'dist',
  legalComments: 'none',
  logLevel: 'warning',
};
const { resolve } = createRequire(import.meta.url);
// Its tables would be a third of each bundle, and few files need them.
const ICONV = './iconv.js';
const forNode = {
  ...common,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  external: ['vscode', ICONV],
  // The module of HiGHS for `import` finds itself by import.meta, which a bundle does not have.
  alias: { highs: resolve('highs'), 'iconv-lite': ICONV },
};
const results = await Promise.all([
  build({ ...forNode, entryPoints: { wsm: 'server/src/cli/main.ts' }, banner: { js: '#!/usr/bin/env node' } }),
  build({
    ...forNode,
    entryPoints: {
      api: 'server/src/api/index.ts',
      server: 'server/src/lsp/main.ts',
      worker: 'server/src/jobs/worker.ts',
      host: 'server/src/jobs/host.ts',
      highs: 'server/src/solver/proofs/highs-worker.ts',
      guard: 'server/src/solver/proofs/highs-guard.ts',
      helper: `${KERNELS}/helper.ts`,
      extension: 'client/src/extension.ts',
      iconv: resolve('iconv-lite'),
    },
  }),
  build({
    ...common,
    entryPoints: [{ in: 'server/src/report/page/main.ts', out: 'report' }, 'server/src/report/page/report.css'],
    entryNames: '[name]',
  }),
]);
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices(results));
writeFileSync('dist/README.md', extensionReadme());
writeFileSync('dist/api.d.ts', declarations());
copyFileSync('node_modules/highs/build/highs.wasm', 'dist/highs.wasm');
// Packed as a report holds it, and read only for a report that has a map of the earth.
writeFileSync('dist/world.txt', gzipSync(readFileSync(ATLAS), { level: 9 }).toString('base64'));
chmodSync('dist/wsm.js', 0o755);
