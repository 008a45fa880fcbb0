import * as fs from 'node:fs';
import * as path from 'node:path';
import { nearMiss } from '../base/wording';
import { listFolder } from './files';

const MOST_FOLDERS = 200;

function entriesOf(folder: string, areFolders: boolean): string[] {
  return listFolder(folder).flatMap((entry) => (entry.isDirectory() === areFolders ? entry.name : []));
}

/** What a written path that names no file was probably meant to be. It is relative to `folder`. */
export function nearFile(folder: string, written: string): string | undefined {
  const parts = written.split(/[\\/]/);
  const name = parts.pop() as string;
  const at = (...more: string[]): string => path.resolve(folder, [...parts, ...more].join('/') || '.');
  const missing = parts.findIndex(
    (_, last) => !fs.existsSync(path.resolve(folder, `${parts.slice(0, last + 1).join('/')}/`)),
  );
  if (missing >= 0) {
    const rest = parts.splice(missing);
    const meant = nearMiss(rest[0], entriesOf(at(), true));
    const mended = [...parts, ...(meant ? [meant] : []), ...rest.slice(1), name].join('/');
    return fs.existsSync(path.resolve(folder, mended)) ? mended : undefined;
  }
  const below = entriesOf(at(), true)
    .slice(0, MOST_FOLDERS)
    .find((one) => fs.existsSync(at(one, name)));
  const files = entriesOf(at(), false);
  const meant = below
    ? `${below}/${name}`
    : (files.find((one) => path.parse(one).name === name) ?? nearMiss(name, files));
  return meant && [...parts, meant].join('/');
}
