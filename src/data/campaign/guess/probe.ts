import type { DataFile } from '../../data-file.js';
import { DataError } from '../../../input/errors.js';
import type { Files } from '../files.js';
import { samplesOf } from './survey.js';

/** What `read` makes of the first of a few files that it can read; else why the first cannot be. */
export async function probe<Result>(
  files: Files,
  paths: readonly string[],
  read: (file: DataFile) => Promise<Result>,
): Promise<{ result?: Result; fault?: string; error?: DataError }> {
  let first: { fault: string; error: DataError } | undefined;
  for (const path of samplesOf(paths)) {
    try {
      return { result: await files.use(path, read) };
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      first ??= { fault: `${path}: ${error.message}`, error };
    }
  }
  return first ?? {};
}
