import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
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

/**
 * The file appears whole or not at all. The calls block: in the background, each would wait its turn behind the
 * numerics on this thread, while a worker waits for the checkpoint. With `flush`, it outlasts a power cut too.
 */
export function writeAtomically(path: string, content: string | Uint8Array, { flush = false } = {}): void {
  const temporary = join(dirname(path), `${randomUUID()}${PARTIAL}`);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(temporary, content, { flush });
    renameSync(temporary, path);
  } catch (error) {
    if (existsSync(temporary)) rmSync(temporary);
    throw cannotWrite(path, error);
  }
}
