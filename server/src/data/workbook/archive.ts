import { promisify } from 'node:util';
import { buf as crc32 } from 'crc-32';
import { type Entry, fromBuffer, type Options, type ZipFile } from 'yauzl';
import { Fault } from '../../base/diagnostic';
import { limitUnpacked } from '../../base/limits';
import { countWork, Interrupted, type Resume } from '../../base/work';
import { bufferOf } from '../bytes';
import type { DataFile } from '../formats/format';

export const damaged = (name: string): Fault =>
  new Fault('bad-data', `${name} is damaged or cut short, and cannot be read as a workbook.`, {
    hint: 'Download or copy it again, or save it anew from a spreadsheet program.',
  });

/** Unpacks one part as text, or gives undefined if there is none at that path. */
export type Archive = (path: string) => Promise<string | undefined>;

async function unlessDamaged<T>(name: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof Fault || error instanceof Interrupted ? error : damaged(name);
  }
}

const entriesOf = (zip: ZipFile): Promise<Map<string, Entry>> =>
  new Promise((resolve, reject) => {
    const entries = new Map<string, Entry>();
    zip.on('entry', (entry: Entry) => entries.set(entry.fileName.toLowerCase(), entry));
    zip.on('end', () => resolve(entries)).on('error', reject);
  });

/** A part is refused by its declared size, and yauzl stops one as soon as it expands past that. */
export async function openArchive({ bytes, name }: DataFile, resume: Resume): Promise<Archive> {
  const buffer = bufferOf(bytes);
  const zip = await unlessDamaged(name, () => promisify<Buffer, Options, ZipFile>(fromBuffer)(buffer, {}));
  const entries = await unlessDamaged(name, () => entriesOf(zip));
  let unpacked = 0;
  return async (path) => {
    const entry = entries.get(path.toLowerCase());
    if (!entry) return undefined;
    if (entry.isEncrypted()) throw passwordProtected(name);
    unpacked += entry.uncompressedSize;
    limitUnpacked(unpacked, name, 'Keep only the columns that you use, or save the sheet as CSV.');
    return unlessDamaged(name, async () => {
      const chunks: Buffer[] = [];
      const open = promisify<Entry, NodeJS.ReadableStream>(zip.openReadStream).bind(zip);
      for await (const chunk of await open(entry)) {
        chunks.push(chunk as Buffer);
        resume(() => countWork(chunk.length));
      }
      const whole = Buffer.concat(chunks);
      if (crc32(whole) >>> 0 !== entry.crc32) throw damaged(name);
      return whole.toString();
    });
  };
}

const passwordProtected = (name: string): Fault =>
  new Fault('bad-data', `${name} is protected by a password.`, { hint: 'Save a copy without the password.' });
