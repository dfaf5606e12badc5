import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { digestOf } from '../../data/campaign/files.js';
import { fileStamp } from '../file-stamp.js';
import type { Unit } from '../job.js';

/** The sizes and dates of what a unit read. Two machines that agree on them have the same files, without reading any. */
export async function stampOf(root: string, { inputs }: Unit): Promise<string> {
  const stamps = inputs.map(([path]) => stat(resolve(root, path)).then(fileStamp, () => 'absent'));
  return digestOf((await Promise.all(stamps)).join());
}
