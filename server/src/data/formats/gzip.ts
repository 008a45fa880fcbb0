import { Fault } from '../../base/diagnostic';
import { limitUnpacked } from '../../base/limits';
import { countWork, type Resume } from '../../base/work';
import { type DataFile, type Format, GZIP_START, startsWith } from './format';

/** It is measured first, keeping nothing, so that one past the limit never takes the memory. */
async function expand({ bytes, name }: DataFile, resume: Resume): Promise<Uint8Array> {
  const { createGunzip, gunzipSync } = require('node:zlib') as typeof import('node:zlib');
  let size = 0;
  try {
    for await (const chunk of createGunzip({ chunkSize: 2 ** 18 }).end(bytes)) {
      size += chunk.length;
      limitUnpacked(size, name, 'Keep only the columns that you use.');
      resume(() => countWork(chunk.length));
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!String(code).startsWith('Z_')) throw error;
    throw new Fault(
      'bad-data',
      `${name} is ${code === 'Z_BUF_ERROR' ? 'cut short' : 'damaged'}, and cannot be unpacked.`,
      {
        hint: 'Download or copy it again.',
      },
    );
  }
  return gunzipSync(bytes, { chunkSize: Math.max(size + 1, 64) });
}

/** Gzip around any of the `inner` formats. */
export const gzip = (inner: Format[]): Format => ({
  recognises: ({ bytes }) => startsWith(bytes, GZIP_START),
  async read(packed, resume) {
    const file = { ...packed, bytes: await expand(packed, resume) };
    const format = inner.find((one) => one.recognises(file)) as Format;
    const sheet = await resume(() => format.read(file, resume));
    return { ...sheet, reading: ['compressed with gzip', ...sheet.reading] };
  },
});
