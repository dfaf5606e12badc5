// The calls block: in the background, each would wait its turn behind the numerics on this thread, while a worker waits
// for the checkpoint.
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { codeOf, describeSystemError, UserError } from '../../input/errors.js';

/** What Windows answers while another program has the file open. */
const HELD = ['EPERM', 'EBUSY', 'EACCES'];
/** A virus scanner or an indexer lets go within these. A spreadsheet does not. */
const PAUSES_MS = [10, 30, 100, 300, 600];

export const PARTIAL = '.partial';

const isHeld = (error: unknown): boolean => HELD.includes(codeOf(error) ?? '');

function cureFor(error: unknown): string {
  if (['ENOSPC', 'EDQUOT'].includes(codeOf(error) ?? '')) return 'Free some space';
  return isHeld(error) ? 'Close any program that has it open, such as Excel, or check its permissions,' : 'Mend that';
}

/** Explains a failure to write, which is the disk's fault and not a bug. */
export function cannotWrite(path: string, error: unknown, outcome = 'Earlier results are untouched.'): UserError {
  if (error instanceof UserError) return error;
  const cause = codeOf(error) === 'EBUSY' ? 'it is in use' : describeSystemError(error);
  return new UserError(`Cannot write ${path}: ${cause}. ${outcome} ${cureFor(error)} and run again.`);
}

/** Does something to a file, and tries again for a second if another program holds it. */
export function patiently<Result>(operation: () => Result): Result {
  for (const pauseMs of PAUSES_MS) {
    try {
      return operation();
    } catch (error) {
      if (!isHeld(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseMs);
    }
  }
  return operation();
}

/** Moves a file, into a new folder if need be. */
export function move(from: string, to: string): void {
  patiently(() => {
    if (!existsSync(dirname(to))) mkdirSync(dirname(to), { recursive: true });
    renameSync(from, to);
  });
}

/** For clearing up, whose failure must neither hide an earlier one nor fail work that is done. */
export function ifPossible(operation: () => void): void {
  try {
    operation();
  } catch {
    // What stays behind is cleared by the next command.
  }
}

export function discard(path: string): void {
  ifPossible(() => patiently(() => rmSync(path, { recursive: true, force: true })));
}

/** The file appears whole or not at all. With `flush`, it outlasts a power cut too. */
export function writeAtomically(path: string, content: string | Uint8Array, { flush = false } = {}): void {
  const temporary = join(dirname(path), `${randomUUID()}${PARTIAL}`);
  try {
    patiently(() => {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(temporary, content, { flush });
      renameSync(temporary, path);
    });
  } catch (error) {
    discard(temporary);
    throw cannotWrite(path, error);
  }
}
