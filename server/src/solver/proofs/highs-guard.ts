import { workerData } from 'node:worker_threads';
import { Mailbox } from '../../base/mailbox';
import type { HighsReply, HighsThreadData } from './highs-protocol';

/** Starts HiGHS's thread. A solve has no event loop to hear of that thread's end, so this reports whatever ends it. */

const { script, end } = workerData as HighsThreadData;
const report = (message: string): void => new Mailbox<HighsReply, never>(end).send({ kind: 'failed', message });

process.on('uncaughtException', (error) => report(String(error?.message ?? error)));
process.on('exit', () => report('its thread ended'));
require(script);
