import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { scatter } from '../support/files';
import { eventually, startServer } from '../support/server';

const LONG = 'ground g = load("p.csv") maximize log_det(gaussian(euclidean(g[x, y]), width: 0.1)) with k = 40';

const processes = () =>
  execFileSync('ps', ['-A', '-o', 'pid=,ppid=,stat='], { encoding: 'utf8' })
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith('Z'));
const childrenOf = (parent) => processes().flatMap(([pid, ppid]) => (Number(ppid) === parent ? Number(pid) : []));

async function solving() {
  const server = await startServer({ 'p.csv': scatter(3000) });
  const document = await server.open(LONG);
  const [checker] = childrenOf(server.pid);
  const reply = document.run('solve');
  await eventually(() => expect(childrenOf(server.pid)).toHaveLength(2));
  return { server, document, reply, checker, runner: childrenOf(server.pid).find((pid) => pid !== checker) };
}

test.skipIf(process.platform === 'win32')(
  'a run or a check whose process is ended gives a message, and the server goes on',
  async () => {
    const { document, reply, checker, runner } = await solving();
    process.kill(runner, 'SIGKILL');
    expect(await reply).toEqual({ status: 'failed', text: expect.stringContaining('ended from outside WSM') });
    process.kill(checker, 'SIGKILL');
    expect((await document.run('run')).status).toBe('done');
    await document.change(LONG.replace('p.csv', 'q.csv'));
    await eventually(() => expect(document.diagnostics()).toMatchObject([{ code: 'missing-file' }]));
  },
);

test.skipIf(process.platform === 'win32')('no process outlives the server', async () => {
  const { server, reply, checker, runner } = await solving();
  reply.catch(() => undefined);
  server.stop();
  await eventually(() => expect(processes().filter(([pid]) => [checker, runner].includes(Number(pid)))).toEqual([]));
});
