import { statSync } from 'node:fs';
import { join } from 'node:path';
import { guessCampaign } from '../data/campaign/guess.js';
import { campaignFileIn } from '../data/campaign/load.js';
import { SetupError } from '../input/errors.js';
import { cannotWrite, writeAtomically } from '../results/folder/atomic-write.js';
import { EXIT } from './exit.js';

function refuseToReplace(folder: string): void {
  let existing: string | undefined;
  try {
    existing = campaignFileIn(folder);
  } catch (error) {
    throw cannotWrite(folder, error);
  }
  if (existing) throw new SetupError(`${existing} exists already, and was left as it is. Rename it to guess again.`);
}

/** Writes a commented campaign.yaml for the files in a folder. Returns the exit code. */
export async function init(folder: string): Promise<number> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new SetupError(`There is no folder "${folder}". Give the folder that holds your measurements.`);
  }
  refuseToReplace(folder);
  const { yaml, summary } = await guessCampaign(folder);
  // A guess can take a while.
  refuseToReplace(folder);
  const file = join(folder, 'campaign.yaml');
  writeAtomically(file, yaml);
  // People run init after the first sweep of a measurement.
  const lone = /^ {2}files: [^{*\n]*$/m.test(yaml)
    ? ['"files" names a single file. If more are to come, write {position} for the part of the name that changes.']
    : [];
  console.log([...summary, ...lone, `Wrote ${file}. Check it, then give the folder to "scatterflow run".`].join('\n'));
  return EXIT.done;
}
