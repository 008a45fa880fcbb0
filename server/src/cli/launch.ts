import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

// Compiling the command takes longer than a small problem does, so it starts from code that the build compiled.
// Another version of Node rejects that code and compiles as usual.
const [bundle, cache] = ['command.js', 'command.cache'].map((name) => join(__dirname, name));
const source = `(function (require, module, __dirname) {${readFileSync(bundle, 'utf8')}\n})`;
const script = new Script(source, {
  filename: bundle,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
if (process.env.WSM_WRITE_CODE_CACHE) process.on('exit', () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(requireWhenUsed, {}, __dirname);

/** Libraries ask for these at once, but most runs never use them, and each takes milliseconds to load. */
function requireWhenUsed(name: string): unknown {
  const isRare = /^(node:)?(child_process|crypto|worker_threads)$/.test(name);
  return isRare ? new Proxy({}, { get: (_, key) => require(name)[key] }) : require(name);
}
