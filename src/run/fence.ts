import { realpathSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import type { Fence } from '../data/campaign/files.js';
import { UserError } from '../input/errors.js';
import { isWithin } from './output-folder.js';

/** Where the system would end up, as far as the path exists. Only the native call follows a link before a "..". */
function destinationOf(path: string): string {
  try {
    // Handing each of a transmitter's files to another thread for this would cost more than the call.
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(destinationOf(dirname(path)), basename(path));
  }
}

/** Refuses every path that leads out of these folders, which must be real paths. */
export function fenceAround(folders: readonly string[]): Fence {
  return (path) => {
    const real = destinationOf(resolve(path));
    if (folders.some((folder) => isWithin(folder, real))) return Promise.resolve();
    const where = real === path ? 'is' : `leads to ${real},`;
    const flags = [...folders.map((folder) => `"${folder}"`), 'FOLDER'].map((folder) => `--allow ${folder}`);
    const refusal = new UserError(
      `A worker on ${hostname()} refused the job: ${path} ${where} outside the folders that it may use. ` +
        `Start the workers with ${flags.join(' ')}, where FOLDER holds that path. ` +
        'If they see the storage under another path, give --map PATH_ON_RUN=PATH_ON_WORKER.',
    );
    return Promise.reject(refusal);
  };
}

/** Does some work inside a fence. A refusal stands even if it was caught, as by a reader looking for an optional file. */
export async function fenced<Result>(
  folders: readonly string[] | undefined,
  work: (fence?: Fence) => Promise<Result>,
): Promise<Result> {
  if (!folders) return work();
  const fence = fenceAround(folders);
  const refusals: unknown[] = [];
  const noting: Fence = (path) =>
    fence(path).catch((refusal: unknown) => {
      refusals.push(refusal);
      throw refusal;
    });
  return work(noting).finally(() => {
    if (refusals.length > 0) throw refusals[0];
  });
}
