import { existsSync, statSync } from 'node:fs';
import { listCampaign } from '../campaign/listing.js';
import { loadCampaign } from '../campaign/load.js';
import { printable } from '../input/printable.js';
import { SetupError } from '../input/errors.js';
import { isMapping } from '../input/mapping.js';
import { readYaml } from '../input/yaml.js';
import { builtInPipelines, loadPipeline } from '../run/pipeline.js';
import { EXIT } from './exit.js';
import { findingLines } from './findings.js';

async function isCampaign(path: string): Promise<boolean> {
  if (builtInPipelines().includes(path) || !existsSync(path)) return false;
  if (statSync(path).isDirectory() || /campaign\.ya?ml$/i.test(path)) return true;
  const { value } = await readYaml(path);
  return isMapping(value) && Object.keys(value).some((key) => /^(sweeps?|rays?|antennas?)$/i.test(key));
}

export async function check(path: string, assignments?: string[]): Promise<number> {
  if (await isCampaign(path)) {
    if (assignments) throw new SetupError(`--set changes a pipeline, but ${path} is a campaign. Name the pipeline.`);
    const loaded = await loadCampaign(path);
    const { listings, warnings } = listCampaign(loaded);
    const count = (kind: 'sweeps' | 'rays'): number =>
      listings.reduce((total, listing) => total + listing[kind].length, 0);
    for (const line of [...loaded.guesses, ...warnings]) console.error(printable(line));
    console.log(
      `${path} is a valid campaign. Transmitters: ${listings.length}; sweep files: ${count('sweeps')}; ray files: ${count('rays')}.`,
    );
  } else {
    const pipeline = await loadPipeline(path, assignments);
    for (const line of findingLines(pipeline.findings)) console.error(line);
    console.log(`${path} is a valid pipeline of ${pipeline.plan.steps.length} stages.`);
  }
  return EXIT.done;
}
