import { type Channel, toThread } from './channels';
import type { Reply, Request } from './job';

/** Relays between the parent process and a worker. This thread stays free, to hear a cancel or the parent's end. */

const reply = (message: Reply): void => void process.send?.(message);

let channel: Channel | undefined;

function open(): Channel {
  const opened = toThread()(reply, (message) => {
    if (channel !== opened) return;
    channel = undefined;
    reply({ kind: 'failed', message });
  });
  return opened;
}

process.on('message', (message: Request | 'cancel') => {
  channel ??= open();
  if (message === 'cancel') channel.cancel();
  else channel.send(message);
});
// A terminal sends Ctrl-C to this process too, but what it means is for the parent to say.
process.on('SIGINT', () => undefined);
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
