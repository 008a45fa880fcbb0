import { spawn } from 'node:child_process';
import { causeOfDeath, MOST_LAST_WORDS } from '../jobs/failure';

/**
 * Work that might fill the heap is done by a second `wsm`, which the first outlives to say what happened. A thread
 * would not do: one large allocation past a thread's limit aborts its whole process.
 */

const watcher = process.env.WSM_WATCHER;

export const isWatched = watcher !== undefined;

/** A watched process keeps its standard error for Node's last words, and has the user's here. */
export const ERROR_DESCRIPTOR = isWatched ? 3 : 2;

const PASSED_ON: NodeJS.Signals[] = ['SIGINT', 'SIGTERM', 'SIGHUP'];
/** The command's own, and the one that Windows gives after Ctrl-C. */
const ORDINARY_STATUSES = [0, 1, 2, 130, 0xc000013a];

/** A watcher that is killed outright cannot pass that on. */
export function endIfOrphaned(): void {
  if (isWatched && String(process.ppid) !== watcher) process.kill(process.pid, 'SIGKILL');
}

/** Repeats this command in a watched process. Gives its exit status and Node's own warnings, or why it died. */
export function repeatWatched(): Promise<{ status: number; warnings: string } | { failure: string }> {
  const passOn = (signal: NodeJS.Signals): void => {
    // On Windows the console tells both processes of Ctrl-C, and any signal sent is fatal.
    if (process.platform !== 'win32' || signal !== 'SIGINT') child.kill(signal);
  };
  for (const signal of PASSED_ON) process.on(signal, passOn);
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    stdio: [0, 1, 'pipe', 2],
    env: { ...process.env, WSM_WATCHER: String(process.pid) },
  });
  let lastWords = '';
  child.stderr?.on('data', (chunk) => {
    lastWords = (lastWords + chunk).slice(-MOST_LAST_WORDS);
  });
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => {
      for (const one of PASSED_ON) process.off(one, passOn);
      if (signal && PASSED_ON.includes(signal)) process.kill(process.pid, signal);
      else if (status !== null && ORDINARY_STATUSES.includes(status)) resolve({ status, warnings: lastWords });
      else resolve({ failure: causeOfDeath(lastWords, signal ?? `status ${status}`) });
    });
  });
}
