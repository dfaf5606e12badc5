import { randomUUID } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { digestOf } from '../../data/campaign/files.js';
import { writeAtomically } from '../../results/folder/atomic-write.js';
import { realPath } from '../../results/folder/disk-entries.js';

/**
 * The name under which an output folder's jobs go. Only one run holds a folder at a time, so a restarted run finds its
 * jobs, from any machine, and no other run does. The token tells equal paths on two disks apart, and the path two copies.
 */
export async function ownerFor(stagingFolder: string): Promise<string> {
  const path = join(dirname(stagingFolder), 'queue-token');
  let token = await readFile(path, 'utf8').catch(() => '');
  if (!token) writeAtomically(path, (token = randomUUID()));
  return digestOf(token + realPath(path)).slice(0, 24);
}
