// What is on a disk, which may ignore letter case and the encoding of accents, as those of Windows and macOS do.
import { existsSync, lstatSync, readFileSync, realpathSync, type BigIntStats } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { codeOf } from '../../input/errors.js';
import { nameOnDisk } from '../file-name.js';
import { patiently } from './atomic-write.js';

/** Any other failure is thrown: a file that is taken for absent would be left out of a change. */
function unlessAbsent<Found>(look: () => Found): Found | undefined {
  try {
    return patiently(look);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(codeOf(error) ?? '')) return undefined;
    throw error;
  }
}

export function entryAt(path: string): BigIntStats | undefined {
  return unlessAbsent(() => lstatSync(path, { bigint: true, throwIfNoEntry: false }));
}

export function textAt(path: string): string | undefined {
  return unlessAbsent(() => readFileSync(path, 'utf8'));
}

/** A path with its links resolved, as far as it exists. */
export function realPath(path: string): string {
  if (existsSync(path)) return realpathSync(path);
  return dirname(path) === path ? path : join(realPath(dirname(path)), relative(dirname(path), path));
}

/** Whether two real paths name one entry. Some network drives give every file the same number, so the names count too. */
export function isSameEntry(a: string, b: string): boolean {
  if (a === b) return true;
  if (nameOnDisk(a) !== nameOnDisk(b)) return false;
  const [first, second] = [entryAt(a), entryAt(b)];
  return first !== undefined && first.dev === second?.dev && first.ino === second.ino;
}

/** Whether a real path is that folder, or lies in it. */
export function isInside(folder: string, path: string): boolean {
  return isSameEntry(folder, path) || (dirname(path) !== path && isInside(folder, dirname(path)));
}
