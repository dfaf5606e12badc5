import { join, resolve } from 'node:path';
import { messageOf, SetupError } from '../input/errors.js';
import { isFile } from '../input/paths.js';
import { parseQuantity } from '../input/quantity.js';
import { isSameEntry, realPath } from '../results/folder/disk-entries.js';
import { mendFolder } from '../results/folder/staged-folder.js';
import { run, type RunFlags } from './run.js';

export interface PredictFlags extends RunFlags {
  from: string;
  map?: string;
  step?: string;
}

function setting(flag: string, option: string, text?: string): string[] {
  try {
    if (text === undefined) return [];
    const metres = parseQuantity(text, 'm');
    if (option === 'step' && metres <= 0) throw new Error('give a length above zero, like "0.25 m".');
    return [`model.${option}=${metres} m`];
  } catch (error) {
    throw new SetupError(`${flag}: ${messageOf(error)}`);
  }
}

export async function predict(
  campaign: string,
  { from, map, step, set = [], ...flags }: PredictFlags,
): Promise<number> {
  await mendFolder(from);
  const lacking = ['model.json', 'room.yaml'].find((file) => !isFile(join(from, file)));
  if (lacking)
    throw new SetupError(
      `There is no ${join(from, lacking)}. Give --from the folder that "scatterflow calibrate" wrote.`,
    );
  if (flags.out !== undefined && isSameEntry(realPath(resolve(flags.out)), realPath(resolve(from))))
    throw new SetupError(`--out would overwrite the calibration in ${from}. Give it another folder.`);
  if (step !== undefined && map === undefined)
    throw new SetupError('--step is that of a map. Add --map with its height, like --map "1.2 m".');
  return run(campaign, {
    ...flags,
    pipeline: map === undefined ? 'predict' : 'map',
    model: realPath(join(from, 'model.json')),
    set: [...setting('--map', 'height', map), ...setting('--step', 'step', step), ...set],
  });
}
