import { constants, getPriority, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { Mailbox } from '../base/mailbox';
import { survey } from '../data/survey';
import type { Batch, Evaluated } from '../model/given';
import { givenNamesOf } from './given';
import type { Reply, Request } from './job';
import { endingOf, type Memory, newMemory, perform } from './perform';

const memories = new Map<string, Memory>();

const reply = (message: Reply): void => parentPort?.postMessage(message);

function memoryOf(document: string | undefined): Memory {
  const memory = memories.get(document ?? '') ?? newMemory();
  if (document !== undefined) memories.set(document, memory);
  return memory;
}

/** Only Linux has a priority for each thread, which helper threads inherit. Elsewhere it would slow the server too. */
function giveWay(): void {
  if (process.platform === 'linux' && getPriority() < constants.priority.PRIORITY_BELOW_NORMAL)
    setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
}

const answers = new Mailbox<never, Evaluated>(workerData);

function askCaller(name: string, batch: Batch): Evaluated {
  reply({ kind: 'batch', name, batch });
  return answers.receive();
}

async function handle(request: Request, cancelled: Int32Array): Promise<void> {
  if (request.kind === 'forget') {
    memories.delete(request.document);
  } else if (request.kind === 'survey') {
    reply(await endingOf(() => survey(request.files, request.access)));
  } else if (request.kind === 'job') {
    const { job } = request;
    if (job.isInBackground) giveWay();
    const listener: Parameters<typeof perform>[1] = {
      isCancelled: () => Atomics.load(cancelled, 0) === 1,
      onProgress: (progress) => reply({ kind: 'progress', progress }),
      onOutlines: (outlines) => reply({ kind: 'outlines', outlines }),
    };
    const resources = { memory: memoryOf(job.document), given: givenNamesOf(job, askCaller) };
    reply(await endingOf(() => perform(job, listener, resources)));
  }
}

// Replies do not name their request, so each request waits for the one before it to end.
let handled = Promise.resolve();
parentPort?.on('message', ({ request, cancelled }: { request: Request; cancelled: Int32Array }) => {
  handled = handled.then(() => handle(request, cancelled));
});
