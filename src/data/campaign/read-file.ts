import type { DataFile } from '../data-file.js';
import type { RayFile } from '../ray-file.js';
import { readRayFile } from '../rays/read.js';
import { RAY_SETTINGS } from '../rays/settings.js';
import type { Sweep } from '../sweep-file.js';
import { evenSweeps } from '../sweeps/even.js';
import { readSweepFile } from '../sweeps/read.js';
import { SWEEP_SETTINGS } from '../sweeps/settings.js';
import { checkValues } from '../../input/assignments.js';
import { dataFault, UserError } from '../../input/errors.js';
import { openDataFile } from './files.js';

function read<Content>(path: string, reader: (file: DataFile) => Promise<Content>): Promise<Content> {
  return openDataFile(path)
    .then(reader)
    .catch((error: unknown) => {
      throw new UserError(`${path}: ${dataFault(error).message}`);
    });
}

/** Reads a file's sweeps onto even tones. `keys` are written as under `sweeps:` in campaign.yaml. */
export async function readSweeps(
  path: string,
  keys: Record<string, unknown> = {},
): Promise<{ sweeps: Sweep[]; warnings: string[] }> {
  const settings = checkValues(SWEEP_SETTINGS, keys);
  return read(path, async (file) => {
    const even = evenSweeps(await readSweepFile(file, settings), settings, { isAnyBand: true });
    return { sweeps: Array.from({ length: even.positions }, (_, at) => even.sweep(at)), warnings: even.warnings };
  });
}

/** Reads a file's rays into the one phase convention. `keys` are written as under `rays:` in campaign.yaml. */
export async function readRays(path: string, keys: Record<string, unknown> = {}): Promise<RayFile> {
  const settings = checkValues(RAY_SETTINGS, keys);
  return read(path, (file) => readRayFile(file, settings));
}
