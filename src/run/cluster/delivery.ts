import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../../input/errors.js';
import { cannotWrite, move } from '../../results/folder/atomic-write.js';
import type { Job, Unit } from '../job.js';
import { isWithin } from '../output-folder.js';
import { scratchOf } from './protocol.js';

/** Stages the files that a job wrote. A job that was given up may still be writing, but only in a folder of its own. */
export function stageOutputs({ stagingFolder }: Job, id: string, { outputs }: Unit): void {
  for (const [path] of outputs) {
    const [written, staged] = [join(stagingFolder, scratchOf(id), path), join(stagingFolder, path)];
    if (!isWithin(stagingFolder, staged)) throw new UserError(`A worker wrote "${path}", outside the output folder.`);
    try {
      move(written, staged);
    } catch (error) {
      if (existsSync(written)) throw cannotWrite(staged, error);
      throw new UserError(
        `A worker wrote ${path}, but it has not arrived in ${stagingFolder}. Put --out on the storage that the workers share, and check their --map.`,
      );
    }
  }
}
