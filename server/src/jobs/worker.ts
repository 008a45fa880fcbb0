import { constants, getPriority, setPriority } from 'node:os';
import { type MessagePort, parentPort, receiveMessageOnPort } from 'node:worker_threads';
import { Fault } from '../base/diagnostic';
import { DiskSource } from '../data/disk';
import { type Profile, profileSheet } from '../data/profile';
import type { Access } from '../data/source';
import type { Sheet } from '../data/table';
import type { Batch, Evaluated } from '../model/given';
import { OUT_OF_MEMORY } from './failure';
import { givenNamesOf } from './given';
import { Headroom } from './headroom';
import { ANSWERED, CANCELLED, type Reply, type Request } from './job';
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

async function profile(file: string, access: Access): Promise<Profile> {
  const { outline, sheet } = await new DiskSource(access).load({ path: file, options: {} }, {});
  if ('fault' in outline) throw new Fault(outline.fault.code, outline.fault.message, outline.fault);
  return profileSheet(sheet as Sheet);
}

/** A job has no event loop, so it sleeps until the answer is there, and takes it from the port itself. */
function askCaller(name: string, batch: Batch, signals: Int32Array): Evaluated {
  Atomics.store(signals, ANSWERED, 0);
  reply({ kind: 'batch', name, batch });
  // The wake-up of the last answer may come after this wait has begun.
  while (Atomics.load(signals, ANSWERED) === 0) Atomics.wait(signals, ANSWERED, 0);
  return receiveMessageOnPort(parentPort as MessagePort)?.message.request.evaluated;
}

async function handle(request: Request, signals: Int32Array): Promise<void> {
  if (request.kind === 'forget') {
    memories.delete(request.document);
  } else if (request.kind === 'profile') {
    reply(await endingOf(() => profile(request.file, request.access)));
  } else if (request.kind === 'job') {
    const { job } = request;
    if (job.isInBackground) giveWay();
    const listener: Parameters<typeof perform>[1] = {
      isCancelled: () => Atomics.load(signals, CANCELLED) === 1,
      onProgress: (progress) => reply({ kind: 'progress', progress }),
      onOutlines: (outlines) => reply({ kind: 'outlines', outlines }),
    };
    const resources = {
      memory: memoryOf(job.document),
      headroom: job.isCautious ? new Headroom() : undefined,
      given: givenNamesOf(job, (name, batch) => askCaller(name, batch, signals)),
    };
    const outgrown: Reply = { kind: 'failed', message: OUT_OF_MEMORY, isOutgrown: true };
    reply(await endingOf(() => perform(job, listener, resources)).catch(() => outgrown));
  }
}

// Replies do not name their request, so each request waits for the one before it to end.
let handled = Promise.resolve();
parentPort?.on('message', ({ request, signals }: { request: Request; signals: Int32Array }) => {
  handled = handled.then(() => handle(request, signals));
});
