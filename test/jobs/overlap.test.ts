import { expect, onTestFinished, test, vi } from 'vitest';
import { DEFAULT_SETTINGS } from '../../server/src/base/settings';
import {
  advance,
  currentProgress,
  currentSettings,
  Interrupted,
  poll,
  resumableStage,
  supervised,
} from '../../server/src/base/work';
import { loadedSheet } from '../../server/src/data/source';
import { perform } from '../../server/src/jobs/perform';
import { sheetOf } from '../data/support';

const TEXT = 'ground g = load("t") maximize total(g.x) with k = 1';
const nextTurn = () => new Promise(setImmediate);

/** A job whose table takes four turns of the event loop to read, each long enough for a report. */
function slowJob(name, threads, turns, cancelAt = Number.POSITIVE_INFINITY) {
  const seen = { threads: new Set(), progress: [] };
  const source = {
    async load(_, context) {
      const resume = resumableStage(`Reading ${name}`, context);
      for (const fraction of [0.25, 0.5, 0.75, 1]) {
        await nextTurn();
        turns.push(name);
        vi.advanceTimersByTime(1000);
        resume(() => {
          advance(fraction);
          poll();
        });
      }
      return loadedSheet(sheetOf('x\n1\n3\n2'), name);
    },
  };
  const listener = {
    onProgress: ({ stage, fraction }) => stage.startsWith('Reading') && seen.progress.push(`${stage} ${fraction}`),
    isCancelled() {
      seen.threads.add(currentSettings().threads);
      return seen.progress.length >= cancelAt;
    },
  };
  const ending = perform({ mode: 'run', text: TEXT, access: {}, threads }, listener, { source });
  return ending.then(
    ({ problems }) => ({ ...seen, selected: problems[0].outcome.selected }),
    (error) => ({ ...seen, error }),
  );
}

test('overlapping jobs keep their own threads, progress and cancellation', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const turns = [];
  const [a, b, c] = await Promise.all([
    slowJob('a', 101, turns),
    slowJob('b', 102, turns, 2),
    slowJob('c', undefined, turns),
  ]);
  expect(turns.join('')).toBe('abcabcabcac');
  const reports = (name) => [0.25, 0.5, 0.75, 1].map((fraction) => `Reading ${name} ${fraction}`);
  expect(a).toEqual({ threads: new Set([101]), progress: reports('a'), selected: ['2'] });
  expect(b).toEqual({ threads: new Set([102]), progress: reports('b').slice(0, 2), error: expect.any(Interrupted) });
  expect(c).toEqual({ threads: new Set([DEFAULT_SETTINGS.threads]), progress: reports('c'), selected: ['2'] });
  expect([currentSettings(), currentProgress()]).toEqual([DEFAULT_SETTINGS, undefined]);
});

test("a job that starts in the middle of another's work inherits nothing from it", async () => {
  const supervise = vi.fn();
  const source = { load: async () => loadedSheet(sheetOf('x\n1'), `${currentSettings().threads}`) };
  const onOutlines = vi.fn();
  await supervised({ supervise, settings: { threads: 101 } }, () =>
    perform({ mode: 'check', text: TEXT, access: {} }, { onOutlines }, { source }),
  );
  expect(supervise).not.toHaveBeenCalled();
  expect([...onOutlines.mock.calls[0][0].values()]).toMatchObject([{ stamp: `${DEFAULT_SETTINGS.threads}` }]);
});
