import * as fs from 'node:fs';
import * as path from 'node:path';
import { Fault } from '../base/diagnostic';
import { lazy } from '../base/lazy';
import { LIMITS, mebibytes } from '../base/limits';
import { nearMiss } from '../base/wording';
import { type Decoded, decode } from './encodings/decode';

const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EBUSY: 'another program has locked it',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

const reasonOf = (error: unknown): string =>
  SYSTEM_ERRORS[(error as NodeJS.ErrnoException).code ?? ''] ?? (error as Error).message;

/** In big integers, since NTFS's file numbers have more digits than a double. */
function statOf(file: string): fs.BigIntStats | undefined {
  try {
    return fs.statSync(file, { bigint: true });
  } catch {
    return undefined;
  }
}

export function listFolder(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** A path as written in a `.wsm` file, where a backslash is a separator on every system. */
export function resolvePath(folder: string, written: string): string {
  const file = path.resolve(folder, written.replaceAll('\\', '/'));
  // Source text is read with composed accents; a name on disk may have decomposed ones.
  const decomposed = path.resolve(folder, written.replaceAll('\\', '/').normalize('NFD'));
  return decomposed !== file && !statOf(file) && statOf(decomposed) ? decomposed : file;
}

const naturally = lazy(() => new Intl.Collator('en', { numeric: true }));

/** Whether a name is these pieces in order, with anything between them. */
function hasPieces(name: string, [first, ...others]: string[]): boolean {
  const last = others.pop() as string;
  let at = name.startsWith(first) ? first.length : -1;
  for (const piece of others) if (at >= 0) at = name.includes(piece, at) ? name.indexOf(piece, at) + piece.length : -1;
  return at >= 0 && name.endsWith(last) && name.length - last.length >= at;
}

/** The files that a name with a * stands for, in natural order. Undefined for any other name, and for a file that has this one. */
export function shardsOf(file: string): string[] | undefined {
  const [folder, pattern] = [path.dirname(file), path.basename(file)];
  if (!pattern.includes('*') || statOf(file)) return undefined;
  // Hidden files and Excel's locks lie beside the data, and are none of it.
  const isMeant = (name: string): boolean => !/^(\.|~\$)/.test(name) || name[0] === pattern[0];
  return listFolder(folder)
    .map(({ name }) => name)
    .filter((name) => isMeant(name) && hasPieces(name.normalize(), pattern.split('*')))
    .sort((a, b) => naturally().compare(a, b) || (a < b ? -1 : 1))
    .map((name) => path.join(folder, name))
    .filter((shard) => !statOf(shard)?.isDirectory());
}

export const sizeOnDisk = (file: string): number => Number(statOf(file)?.size ?? 0);

/** Changes whenever the file or one of its shards does, also when it appears or vanishes. */
export function stampOf(file: string): string {
  const stamps = (shardsOf(file) ?? [file]).flatMap((one) => {
    const stat = statOf(one);
    return stat ? `${stat.ino}:${stat.size}:${stat.mtimeNs}:${stat.ctimeNs}` : [];
  });
  return stamps.join(' ') || 'missing';
}

/** When the file of this stamp was last written, in milliseconds since 1970. */
export const changedAt = (stamp: string): number | undefined =>
  stamp.split(' ').reduce((last, one) => Math.max(last, Number(one.split(':')[2]) / 1e6), 0) || undefined;

/** With links followed, as far as the path exists. */
function realPath(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    const parent = path.dirname(file);
    return parent === file ? file : path.join(realPath(parent), path.basename(file));
  }
}

function isBelow(file: string, folder: string): boolean {
  const way = path.relative(folder, file);
  return way !== '..' && !way.startsWith(`..${path.sep}`) && !path.isAbsolute(way);
}

/** The written path is judged first, so that a network path outside the folders is never even touched. */
export const isInside = (file: string, folders: string[]): boolean =>
  folders.some((folder) => isBelow(file, folder)) &&
  folders.some((folder) => isBelow(realPath(file), realPath(folder)));

export function isSameFile(one: string, other: string): boolean {
  const [a, b] = [statOf(one), statOf(other)];
  const isHardLink = a !== undefined && a.ino !== 0n && a.ino === b?.ino && a.dev === b.dev;
  return isHardLink || realPath(path.resolve(one)) === realPath(path.resolve(other));
}

function missingHint(file: string): string {
  const names = listFolder(path.dirname(file)).map((entry) => entry.name);
  const meant = nearMiss(path.basename(file), names);
  return meant ? `Did you mean ${meant}?` : `It was looked for in ${path.dirname(file)}.`;
}

export function readBytes(file: string, name: string, mostBytes: number, tooLargeHint: string): Uint8Array {
  try {
    const stat = fs.statSync(file);
    if (!stat.isFile()) {
      throw new Fault('unreadable-file', `${name} is ${stat.isDirectory() ? 'a folder, ' : ''}not a regular file.`);
    }
    if (stat.size > mostBytes) {
      const message = `${name} is ${mebibytes(stat.size)}; the limit for such a file is ${mebibytes(mostBytes)}.`;
      throw new Fault('too-large', message, { hint: tooLargeHint });
    }
    return fs.readFileSync(file);
  } catch (error) {
    if (error instanceof Fault) throw error;
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') {
      throw new Fault('unreadable-file', `${name} cannot be read: ${reasonOf(error)}.`);
    }
    throw new Fault('missing-file', `There is no file ${name}.`, { hint: missingHint(file) });
  }
}

export function readSource(file: string): Decoded {
  const bytes = readBytes(file, file, LIMITS.sourceBytes, 'Move its tables to data files, and load them.');
  try {
    return decode(bytes, file);
  } catch (error) {
    if (error instanceof Fault) error.details.hint = 'Save it as UTF-8 text.';
    throw error;
  }
}

function notWritten(file: string, error: unknown): Fault {
  const { code, syscall } = error as NodeJS.ErrnoException;
  // Windows refuses to open a file that Excel holds with the first, and to replace it with the second.
  const isHeld = code === 'EBUSY' || (code === 'EPERM' && syscall === 'rename' && process.platform === 'win32');
  const [reason, hint] = isHeld
    ? ['it is open in another program, such as Excel', 'Close it there, or choose another name.']
    : [reasonOf(error)];
  return new Fault('export-failed', `${file} was not written: ${reason}.`, { hint });
}

const draftBeside = (target: string): string =>
  path.join(path.dirname(target), `.wsm-${process.pid}-${Date.now()}.tmp`);

/** Throws if `file` cannot take an export: before a long run, rather than after it. */
export function requireWritable(file: string, inputs: string[]): void {
  const refuse = (reason: string): never => {
    throw new Fault('export-failed', `${file} was not written: ${reason}.`, { hint: 'Choose another name.' });
  };
  if (inputs.flatMap((input) => shardsOf(input) ?? input).some((input) => isSameFile(input, file)))
    refuse("it is the problem's own input");
  if (statOf(file)?.isFile() === false) refuse('it is not a regular file');
  if (!statOf(path.dirname(path.resolve(file)))?.isDirectory()) refuse('there is no such folder');
  // Only trying tells: modes say nothing of locks, of access lists or of a disk that is read-only.
  const target = realPath(path.resolve(file));
  const draft = draftBeside(target);
  try {
    if (statOf(target)) fs.closeSync(fs.openSync(target, 'r+'));
    fs.writeFileSync(draft, '', { flag: 'wx' });
    fs.rmSync(draft);
  } catch (error) {
    throw notWritten(file, error);
  }
}

/** A new file gets its writer as owner, and a mode cut by the umask. */
function copyPermissions({ uid, gid, mode }: fs.BigIntStats, file: string): void {
  const changes = [
    () => fs.chownSync(file, -1, Number(gid)),
    () => fs.chownSync(file, Number(uid), -1),
    () => fs.chmodSync(file, Number(mode) & 0o7777),
  ];
  for (const change of changes) {
    try {
      change();
    } catch {
      // Only root may give a file away, and some disks have no modes.
    }
  }
}

/** Writes all of `content` or nothing. */
export function writeWhole(file: string, content: string | Uint8Array): void {
  const target = realPath(path.resolve(file));
  const draft = draftBeside(target);
  try {
    const old = statOf(target);
    if (old) fs.accessSync(target, fs.constants.W_OK);
    fs.writeFileSync(draft, content, { mode: old && Number(old.mode), flag: 'wx' });
    if (old) copyPermissions(old, draft);
    fs.renameSync(draft, target);
  } catch (error) {
    if (statOf(draft)) fs.rmSync(draft);
    throw notWritten(file, error);
  }
}
