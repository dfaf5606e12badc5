import { existsSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { coordinatesOf, readSites } from '../data/campaign/coordinates.js';
import { Files } from '../data/campaign/files.js';
import { listCampaign } from '../data/campaign/listing.js';
import { loadCampaign } from '../data/campaign/load.js';
import { describePasses } from '../graph/diagram.js';
import { isDrawing } from '../data/rooms/drawing-formats.js';
import { decodeText } from '../input/encoding.js';
import { isFile } from '../input/paths.js';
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
  return isMapping(value) && Object.keys(value).some((key) => /^(sweeps?|rays?|antennas?|room)$/i.test(key));
}

async function isRoom(path: string): Promise<boolean> {
  if (!isFile(path)) return false;
  return isDrawing(path) || /^(materials|walls|facets|drawings) *:/im.test(decodeText(await readFile(path)));
}

async function checkRoom(root: string, file: string): Promise<number> {
  const { plan } = await (await import('../tracer/links/open-room.js')).openRoom(new Files(root), file);
  const { checkDrawing } = await import('../data/rooms/findings.js');
  for (const line of findingLines(plan.drawings.flatMap(checkDrawing))) console.error(printable(line));
  return plan.facets.length;
}

export async function check(path: string, assignments?: string[]): Promise<number> {
  if (!assignments && (await isRoom(path))) {
    console.log(`${path} is a valid plan of ${await checkRoom('.', path.replaceAll('\\', '/'))} facets.`);
  } else if (await isCampaign(path)) {
    if (assignments) throw new SetupError(`--set changes a pipeline, but ${path} is a campaign. Name the pipeline.`);
    const loaded = await loadCampaign(path);
    const { listings, warnings } = listCampaign(loaded);
    await coordinatesOf(loaded.campaign);
    const count = (kind: 'sweeps' | 'rays'): number =>
      listings.reduce((total, listing) => total + listing[kind].length, 0);
    for (const line of [...loaded.guesses, ...warnings]) console.error(printable(line));
    const { root, settings } = loaded.campaign;
    const plan = settings.room?.file === undefined ? '' : `; facets: ${await checkRoom(root, settings.room.file)}`;
    const placed =
      settings.transmitters && (await readSites(new Files(root), settings.transmitters.file, 'transmitter'));
    console.log(
      `${path} is a valid campaign. Transmitters: ${listings.length || (placed?.length ?? 0)}; sweep files: ${count('sweeps')}; ray files: ${count('rays')}${plan}.`,
    );
  } else {
    const pipeline = await loadPipeline(path, assignments);
    for (const line of findingLines(pipeline.findings)) console.error(line);
    console.log(`${path} is a valid pipeline of ${pipeline.plan.steps.length} stages.`);
    for (const line of describePasses(pipeline.plan.steps)) console.log(printable(line));
  }
  return EXIT.done;
}
