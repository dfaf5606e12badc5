import type { Slot } from '../campaign/pairing.js';
import { READ_AHEAD } from '../campaign/read-ahead.js';
import type { Rays } from '../dsp/ray-sum.js';
import type { RayFile } from '../formats/ray-file.js';
import { inParallel } from '../graph/in-parallel.js';
import { DataError, SetupError } from '../input/errors.js';
import { FileFindings, unpairedFiles } from '../quality/files.js';
import { checkLinkOrder, checkRayCounts } from '../quality/rays.js';
import { defineStage } from './define.js';

function raysAt({ links, carrierHz }: RayFile, { file, at, of }: Slot): Rays | DataError {
  if (carrierHz === undefined) {
    throw new SetupError(
      `${file} does not say at which frequency it was traced. Add it to campaign.yaml under rays, like "carrier: 3.5 GHz".`,
    );
  }
  if (links.length !== of) {
    return new DataError(
      `it holds ${links.length} links, for ${of} of the positions. Choose the right ones under rays in campaign.yaml.`,
    );
  }
  const { delaysNs, re, im } = links[at];
  return { delaysNs, re, im, carrierHz };
}

export const readRays = defineStage({
  name: 'read-rays',
  summary: 'Reads the traced paths of each position.',
  description:
    'It reads the files under `rays:` in campaign.yaml. A sweep that has no rays is rejected. In a campaign ' +
    'without rays this stage is left out, with every stage that cannot do without it.',
  output: 'rays',
  options: { readAhead: READ_AHEAD },
  applies: ({ campaign }) => campaign.settings.rays !== undefined,

  async *produce({ readAhead }, { campaign, transmitter, reject, warn }) {
    const findings = new FileFindings();
    const paired: { name: string; link: string; paths: number }[] = [];
    const reads = inParallel(await transmitter.positions(), readAhead, async (position) => ({
      position,
      opened: position.rays && (await transmitter.raysIn(position.rays.file)),
    }));
    for await (const { position, opened } of reads) {
      const { index, name, rays: slot, unpaired = 'it has no rays.' } = position;
      if (!slot || !opened) {
        yield { key: { index, name }, value: reject(unpaired) };
        continue;
      }
      if (!(opened instanceof DataError)) findings.add(slot.file, opened.warnings);
      const rays = opened instanceof DataError ? opened : raysAt(opened, slot);
      if (!(opened instanceof DataError || rays instanceof DataError))
        paired.push({ name, link: opened.links[slot.at].name, paths: rays.delaysNs.length });
      yield { key: { index, name }, value: rays instanceof DataError ? reject(rays.message, slot.file) : rays };
    }
    for (const sentence of transmitter.warnings) warn(unpairedFiles(sentence));
    const isOrderGiven = campaign.settings.rays?.links !== undefined;
    [...findings.list(), ...checkRayCounts(paired), ...(isOrderGiven ? [] : checkLinkOrder(paired))].forEach(warn);
  },
});
