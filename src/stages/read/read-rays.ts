import { raysWithoutDirections } from '../../data/antennas/findings.js';
import { raysTakePatterns } from '../../data/antennas/keys.js';
import { bandOf } from '../../data/campaign/band.js';
import { transmitterSite } from '../../data/campaign/transmitter-sites.js';
import type { Position, Slot } from '../../data/campaign/pairing.js';
import { READ_AHEAD } from '../../data/campaign/read-ahead.js';
import { copyOf } from '../../dsp/complex.js';
import type { BandRays } from '../../dsp/band-sum.js';
import type { RayFile, RayLink } from '../../data/ray-file.js';
import { inTurnUntil } from '../../graph/in-parallel.js';
import type { PartState } from '../../graph/stage.js';
import { DataError, SetupError } from '../../input/errors.js';
import { FileFindings, unpairedFiles, type FindingsByFile } from '../../data/checks/files.js';
import { checkLinkOrder, checkRayCounts, type PairedLink } from '../../data/checks/rays.js';
import { defineStage, type Context } from '../define.js';

/** What the checks keep of a part of the positions. */
interface Seen {
  findings: FindingsByFile;
  paired: PairedLink[];
}

function raysAt({ links, carrierHz }: RayFile, { file, at, of }: Slot): BandRays | DataError {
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
  return { delaysNs: link.delaysNs, re, im, carrierHz, ...(link.band && { band: link.band }) };
}

/** Returns what gives a position's rays the antennas' patterns. */
async function patternsOf({
  campaign: { settings },
  transmitter,
  warn,
}: Context): Promise<(rays: BandRays, link: RayLink, position: Position) => BandRays> {
  const [{ openAntennas }, { weighRays }] = await Promise.all([
    import('../../data/antennas/open.js'),
    import('../../data/antennas/weigh-rays.js'),
  ]);
  const { transmit, receive } = await openAntennas(transmitter.files, settings);
  const from = settings.transmitters && (await transmitterSite(transmitter.files, settings, transmitter.name));
  const band = await bandOf(settings, transmitter);
  return (rays, { angles }, { site }) => {
    const used = band ?? { startHz: rays.carrierHz, stopHz: rays.carrierHz };
    [transmit, receive].flatMap((end) => end.findingsIn(used)).forEach(warn);
    const ends = [
      { ...transmit, antenna: transmit.at(from) },
      { ...receive, antenna: receive.at(site) },
    ];
    if (angles) return weighRays(rays, angles, ends, band, warn);
    warn(raysWithoutDirections());
    return rays;
  };
}

export const readRays = defineStage({
  name: 'read-rays',
  summary: 'Reads the traced paths of each position.',
  description:
    "It reads the files under `rays:` in campaign.yaml. Rays that have directions take the antennas' patterns. A sweep that has no rays is rejected. In a campaign " +
    'without rays this stage is left out, with every stage that cannot do without it.',
  output: 'rays',
  options: { readAhead: READ_AHEAD },
  needs: 'rays',
  isCuttable: true,
  keepsNoArrays: true,
  prepare(loaded) {
    const { settings } = loaded.campaign;
    const rays = settings.rays && raysTakePatterns(settings) && { ...settings.rays, needsAngles: true };
    return Promise.resolve(
      rays ? { ...loaded, campaign: { ...loaded.campaign, settings: { ...settings, rays } } } : loaded,
    );
  },

  async *produce({ readAhead }, context) {
    const { transmitter, reject } = context;
    const withPatterns = raysTakePatterns(context.campaign.settings) ? await patternsOf(context) : undefined;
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
      let rays = opened instanceof DataError ? opened : raysAt(opened, slot);
      if (!(opened instanceof DataError || rays instanceof DataError)) {
        paired.push({ name, link: opened.links[slot.at].name, paths: rays.delaysNs.length });
        if (withPatterns && !opened.hasPatterns) rays = withPatterns(rays, opened.links[slot.at], position);
      }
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
