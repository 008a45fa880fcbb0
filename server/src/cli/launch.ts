import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';

/** The global `performance` loads a dozen of Node's modules, and only its clock is used. */
const clock = { now: (): number => 1000 * process.uptime() };

/** No compiled code is kept between runs: versions of Node accept each other's, and then crash on it. */
function loadBundle(name: string): Record<string | symbol, unknown> {
  const [filename, bundle] = [join(__dirname, name), { exports: {} }];
  const parameters = ['require', 'module', 'exports', '__dirname', 'performance'];
  const run = compileFunction(readFileSync(filename, 'utf8'), parameters, { filename });
  run(requireWhenUsed, bundle, bundle.exports, __dirname, clock);
  return bundle.exports;
}

/** These are asked for at once, but most runs never use them, and each takes milliseconds to load. */
function requireWhenUsed(name: string): unknown {
  const isBundle = name.startsWith('./');
  if (!isBundle && !/^(node:)?(child_process|crypto|os|tty|v8|worker_threads)$/.test(name)) return require(name);
  let loaded: Record<string | symbol, unknown> | undefined;
  const get = (_: object, key: string | symbol): unknown => {
    // The bundler asks this of every default import.
    if (key === '__esModule') return undefined;
    loaded ??= isBundle ? loadBundle(name) : require(name);
    return loaded?.[key];
  };
  return new Proxy({}, { get });
}

loadBundle('command.js');
