import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { codeOf, describeSystemError, UserError } from '../input/errors.js';

/** Explains a failure to write, which is the disk's fault and not a bug. */
export function cannotWrite(path: string, error: unknown): UserError {
  const cure = ['ENOSPC', 'EDQUOT'].includes(codeOf(error) ?? '') ? 'Free some space' : 'Mend that';
  return new UserError(
    `Cannot write ${path}: ${describeSystemError(error)}. Earlier results are untouched. ${cure} and run again, or choose another --out.`,
  );
}

export const PARTIAL = '.partial';

/** The file appears whole or not at all. */
export async function writeAtomically(path: string, content: string | Uint8Array): Promise<void> {
  const temporary = join(dirname(path), `${randomUUID()}${PARTIAL}`);
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(temporary, content);
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw cannotWrite(path, error);
  }
}
