import { constants, getPriority, setPriority } from 'node:os';
import { parentPort } from 'node:worker_threads';
import { Fault } from '../base/diagnostic';
import { type Profile, profileSheet } from '../data/profile';
import { type Access, DiskSource } from '../data/source';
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

function profile(file: string, access: Access): Profile {
  const [source, request] = [new DiskSource(access), { path: file, options: {} }];
  const outline = source.outline(request);
  if ('fault' in outline) throw new Fault(outline.fault.code, outline.fault.message, outline.fault);
  return profileSheet(source.sheet(request));
}

parentPort?.on('message', (request: Request) => {
  if (request.kind === 'forget') {
    memories.delete(request.document);
  } else if (request.kind === 'profile') {
    reply(endingOf(() => profile(request.file, request.access)));
  } else {
    const { job, cancelFlag } = request;
    if (job.isInBackground) giveWay();
    const listener: Parameters<typeof perform>[1] = {
      isCancelled: () => Atomics.load(cancelFlag, 0) === 1,
      onProgress: (progress) => reply({ kind: 'progress', progress }),
      onOutlines: (outlines) => reply({ kind: 'outlines', outlines }),
    };
    reply(endingOf(() => perform(job, listener, memoryOf(job.document))));
  }
});
