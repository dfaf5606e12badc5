import { statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { guessCampaign } from '../data/campaign/guess.js';
import { campaignFileIn } from '../data/campaign/load.js';
import { describeSystemError, SetupError, UserError } from '../input/errors.js';
import { EXIT } from './exit.js';

/** Writes a commented campaign.yaml for the files in a folder. Returns the exit code. */
export async function init(folder: string): Promise<number> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new SetupError(`There is no folder "${folder}". Give the folder that holds your measurements.`);
  }
  const existing = campaignFileIn(folder);
  if (existing) throw new SetupError(`${existing} exists already, and was left as it is. Rename it to guess again.`);
  const { yaml, summary } = await guessCampaign(folder);
  const file = join(folder, 'campaign.yaml');
  await writeFile(file, yaml, { flag: 'wx' }).catch((error: unknown) => {
    throw new UserError(`${file} cannot be written: ${describeSystemError(error)}. Check the folder's permissions.`);
  });
  // People run init after the first sweep of a measurement.
  const lone = /^ {2}files: [^{*\n]*$/m.test(yaml)
    ? ['"files" names a single file. If more are to come, write {position} for the part of the name that changes.']
    : [];
  console.log([...summary, ...lone, `Wrote ${file}. Check it, then give the folder to "scatterflow run".`].join('\n'));
  return EXIT.done;
}
