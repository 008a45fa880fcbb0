import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileFunction } from 'node:vm';

// No compiled code is kept between runs: versions of Node accept each other's, and then crash on it.
const filename = join(__dirname, 'command.js');
compileFunction(readFileSync(filename, 'utf8'), ['require', 'module', '__dirname'], { filename })(
  requireWhenUsed,
  {},
  __dirname,
);

/** Libraries ask for these at once, but most runs never use them, and each takes milliseconds to load. */
function requireWhenUsed(name: string): unknown {
  const isRare = /^(node:)?(child_process|crypto|tty|v8|worker_threads)$/.test(name);
  return isRare ? new Proxy({}, { get: (_, key) => require(name)[key] }) : require(name);
}
