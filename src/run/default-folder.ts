// Without --out, no campaign may take the folder of another.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { STATE_FOLDER } from '../results/file-name.js';
import { writeAtomically } from '../results/folder/atomic-write.js';
import { isSameEntry, realPath } from '../results/folder/disk-entries.js';

function ownerFileOf(folder: string): string {
  return join(folder, STATE_FOLDER, 'campaign');
}

/** results/CAMPAIGN-PIPELINE, with a number after it if that holds the results of another campaign that still exists. */
export function defaultFolder(name: string, pipeline: string, source: string): string {
  for (let number = 1; ; number++) {
    const folder = join('results', `${name}-${pipeline}${number > 1 ? `-${number}` : ''}`);
    const owner = existsSync(ownerFileOf(folder)) ? readFileSync(ownerFileOf(folder), 'utf8') : undefined;
    if (owner === undefined || !existsSync(owner) || isSameEntry(owner, realPath(source))) return folder;
  }
}

export function claimFolder(folder: string, source: string): void {
  writeAtomically(ownerFileOf(folder), realPath(source));
}
