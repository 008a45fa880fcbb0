import { expect, test, vi } from 'vitest';
import { isSameFile, stampOf } from '../../server/src/data/files';

// Two neighbouring file numbers of NTFS, which are one and the same double.
vi.mock('node:fs', async (original) => ({
  ...(await original()),
  statSync(file, options) {
    const ino = 2n ** 60n + (file === 'other' ? 1n : 0n);
    return { ino: options?.bigint ? ino : Number(ino), dev: 1 };
  },
}));

test('files are told apart by every digit of their numbers', () => {
  expect([isSameFile('one', 'link'), isSameFile('one', 'other')]).toEqual([true, false]);
  expect(stampOf('one')).not.toBe(stampOf('other'));
});
