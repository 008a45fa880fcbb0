import { Fault } from '../base/diagnostic';

export const OUT_OF_MEMORY =
  'There was not enough memory. Use fewer items or columns, or a sparse matrix such as within(…) or nearest(…).';

/** How Node and V8 say that something did not fit, in an error or in their last words. */
const LACK_OF_MEMORY =
  /allocation failed|out of memory|memory limit|(failed to|could not|cannot) allocate|bad_alloc|invalid (string length|size error|table size|(typed )?array (buffer )?length: \d)|maximum size exceeded|string longer than/i;

export const MOST_LAST_WORDS = 100_000;

export function describeFailure(error: unknown): string {
  if (error instanceof Fault) return error.fullMessage;
  const message = error instanceof Error ? error.message : String(error);
  return LACK_OF_MEMORY.test(message) ? OUT_OF_MEMORY : `WSM failed unexpectedly: ${message}`;
}

/** `how` is a signal, or the exit status in words. */
export function causeOfDeath(lastWords: string, how: string): string {
  if (LACK_OF_MEMORY.test(lastWords)) return OUT_OF_MEMORY;
  if (how === 'SIGKILL' || how === 'SIGTERM' || how === 'SIGHUP')
    return `The work was ended from outside WSM, by ${how}.${how === 'SIGKILL' ? ' A user or a program can do that, and so can a system that is short of memory.' : ''}`;
  // Electron's allocator stops the process with a trap, and says nothing.
  return `WSM failed unexpectedly: its process ended with ${how}.${process.versions.electron ? ' The editor allows less memory than the wsm command does.' : ''}`;
}
