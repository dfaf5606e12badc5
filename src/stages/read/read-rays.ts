import type { Slot } from '../../data/campaign/pairing.js';
import { READ_AHEAD } from '../../data/campaign/read-ahead.js';
import { copyOf } from '../../dsp/complex.js';
import type { Rays } from '../../dsp/ray-sum.js';
import type { RayFile } from '../../data/ray-file.js';
import { inTurnUntil } from '../../graph/in-parallel.js';
import type { PartState } from '../../graph/stage.js';
import { DataError, SetupError } from '../../input/errors.js';
import { FileFindings, unpairedFiles, type FindingsByFile } from '../../data/checks/files.js';
import { checkLinkOrder, checkRayCounts, type PairedLink } from '../../data/checks/rays.js';
import { defineStage } from '../define.js';

/** What the checks keep of a part of the positions. */
interface Seen {
  findings: FindingsByFile;
  paired: PairedLink[];
}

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
  const link = links[at];
  // A record's buffer may be used again once it is spent, so it must share it with no other.
  const { re, im } = of > 1 ? copyOf(link) : link;
  return { delaysNs: link.delaysNs, re, im, carrierHz };
}

export const readRays = defineStage({
  name: 'read-rays',
  summary: 'Reads the traced paths of each position.',
  description:
    'It reads the files under `rays:` in campaign.yaml. A sweep that has no rays is rejected. In a campaign ' +
    'without rays this stage is left out, with every stage that cannot do without it.',
  output: 'rays',
  options: { readAhead: READ_AHEAD },
  needs: 'rays',
  isCuttable: true,
  keepsNoArrays: true,

  async *produce({ readAhead }, { transmitter, reject }) {
    const { findings, paired }: Seen = { findings: [], paired: [] };
    const reads = inTurnUntil(
      () => transmitter.files.areSlow,
      await transmitter.positions(),
      readAhead,
      async (position) => ({
        position,
        opened: position.rays && (await transmitter.raysIn(position.rays.file)),
      }),
    );
    for await (const { position, opened } of reads) {
      const { index, name, rays: slot, unpaired = 'it has no rays.' } = position;
      if (!slot || !opened) {
        yield { key: { index, name }, value: reject(unpaired) };
        continue;
      }
      if (!(opened instanceof DataError) && opened.warnings.length > 0) findings.push([slot.file, opened.warnings]);
      const rays = opened instanceof DataError ? opened : raysAt(opened, slot);
      if (!(opened instanceof DataError || rays instanceof DataError))
        paired.push({ name, link: opened.links[slot.at].name, paths: rays.delaysNs.length });
      yield { key: { index, name }, value: rays instanceof DataError ? reject(rays.message, slot.file) : rays };
    }
    return { findings, paired };
  },

  merge(parts: PartState<Seen>[], _, { campaign, transmitter, warn }) {
    const findings = FileFindings.from(parts.flatMap(({ state }) => state.findings));
    const paired = parts.flatMap(({ state }) => state.paired);
    for (const sentence of transmitter.warnings) warn(unpairedFiles(sentence));
    const isOrderGiven = campaign.settings.rays?.links !== undefined;
    [...findings.list(), ...checkRayCounts(paired), ...(isOrderGiven ? [] : checkLinkOrder(paired))].forEach(warn);
  },
});
