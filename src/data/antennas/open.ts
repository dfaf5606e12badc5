// From the keys of campaign.yaml to the antennas that stand in the room.
import type { Band } from '../../dsp/band-factors.js';
import { describeHz } from '../../dsp/units.js';
import { setupFaultIn } from '../../input/errors.js';
import type { Finding } from '../../results/define-finding.js';
import type { Campaign } from '../campaign/campaign.js';
import type { Files } from '../campaign/files.js';
import {
  antennaOf,
  isotropic,
  type Antenna,
  type AntennaPair,
  type Orientation,
  type Polarisation,
} from './antenna.js';
import { beamPattern, BUILT_IN_PATTERNS } from './built-in.js';
import { patternOfOtherBand } from './findings.js';
import { keysOf, patternFileOf, type AntennaKeys } from './keys.js';
import type { Pattern } from './pattern.js';

type End = keyof AntennaPair;

/** The antenna at one end of a campaign's links. */
export interface CampaignAntenna {
  keys: AntennaKeys;
  pattern: Pattern;
  /** The polarisation that `room.polarisation` gives this end. */
  polarisation: Polarisation;
  /** As it stands at a site, whose own angles take the place of the campaign's. */
  at: (site?: { orientation?: Partial<Orientation> }) => Antenna;
  /** What there is to say of its pattern, if it is used in this band. */
  findingsIn: (band: Band) => Finding[];
}

interface Opened {
  pattern: Pattern;
  findings: Finding[];
}

/** A pattern is taken to hold this far beyond its frequencies: about the bandwidth of a dipole or a horn. */
const STRETCH = 1.25;
/** Every part of every transmitter needs the same two patterns, and a large file takes seconds. By path and digest. */
const known = new Map<string, Promise<Opened>>();
const MOST_KNOWN = 4;

function remembered(key: string, open: () => Promise<Opened>): Promise<Opened> {
  const opened = known.get(key) ?? open();
  known.delete(key);
  known.set(key, opened);
  if (known.size > MOST_KNOWN) known.delete([...known.keys()][0]);
  return opened;
}

function readPattern(files: Files, path: string): Promise<Opened> {
  const own = files.withoutDigests();
  return own
    .use(path, (file) =>
      remembered(`${path} ${own.digests.get(path)}`, async () => {
        const [{ readPatternFile }, { checkPattern }] = await Promise.all([
          import('./files/read.js'),
          import('./files/findings.js'),
        ]);
        const read = readPatternFile(file);
        return { pattern: read.pattern, findings: checkPattern(path, read) };
      }),
    )
    .catch(setupFaultIn(path))
    .finally(() => files.adopt(own.digests));
}

function patternOf(files: Files, keys: AntennaKeys, polarisation: Polarisation, end: End): Opened | Promise<Opened> {
  const { pattern } = keys;
  if (typeof pattern === 'object') {
    return remembered(String(pattern.beamwidth), () =>
      Promise.resolve({ pattern: beamPattern(pattern.beamwidth), findings: [] }),
    );
  }
  if (patternFileOf(keys)) return readPattern(files, pattern);
  const named: Record<string, Pattern> = { ...BUILT_IN_PATTERNS, isotropic: isotropic(polarisation, end) };
  return { pattern: named[pattern], findings: [] };
}

async function openAntenna(
  files: Files,
  { antennas, room, only }: Campaign['settings'],
  end: End,
): Promise<CampaignAntenna> {
  const keys = keysOf(antennas?.[end]);
  const usually = typeof room?.polarisation === 'object' ? room.polarisation[end] : (room?.polarisation ?? 'vertical');
  const letter = only?.polarisation[end === 'transmit' ? 0 : 1];
  const polarisation = letter ? (letter === 'V' ? 'vertical' : 'horizontal') : usually;
  const { pattern, findings } = await patternOf(files, keys, polarisation, end);
  const isLaidDown = polarisation === 'horizontal' && keys.pattern !== 'isotropic';
  const orientation = {
    azimuthDeg: keys.azimuth,
    elevationDeg: keys.elevation,
    // Among several polarisations, a roll is that of the vertical one.
    rollDeg: (keys.roll ?? 0) + (isLaidDown && (only || keys.roll === undefined) ? 90 : 0),
  };
  const usual = antennaOf(pattern, orientation);
  const [lowHz = 0, highHz = Infinity] = [pattern.frequenciesHz.at(0), pattern.frequenciesHz.at(-1)];
  const range = (from: number, to: number): string => [...new Set([from, to])].map(describeHz).join(' to ');
  return {
    keys,
    pattern,
    polarisation,
    at: (site) => (site?.orientation ? antennaOf(pattern, { ...orientation, ...site.orientation }) : usual),
    findingsIn: ({ startHz, stopHz }) =>
      startHz * STRETCH >= lowHz && stopHz <= highHz * STRETCH
        ? findings
        : [
            ...findings,
            patternOfOtherBand({
              file: String(patternFileOf(keys)),
              known: range(lowHz, highHz),
              used: range(startHz, stopHz),
            }),
          ],
  };
}

/** The antennas of a campaign. `files` notes the pattern files that they are made from. */
export async function openAntennas(
  files: Files,
  settings: Campaign['settings'],
): Promise<Record<End, CampaignAntenna>> {
  return {
    transmit: await openAntenna(files, settings, 'transmit'),
    receive: await openAntenna(files, settings, 'receive'),
  };
}
