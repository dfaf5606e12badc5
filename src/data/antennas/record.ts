// What a model says of the antennas that it was measured with.
import { interpolate } from '../../dsp/interpolate.js';
import { dbToPower } from '../../dsp/units.js';
import type { AntennaRecord, AntennaRecords } from '../../results/model-file.js';
import { readAntennaTable } from '../antenna.js';
import type { Campaign } from '../campaign/campaign.js';
import type { Files } from '../campaign/files.js';
import { openAntennas, type CampaignAntenna } from './open.js';

async function recordOf(
  files: Files,
  { keys, pattern, polarisation }: CampaignAntenna,
  hz: number,
): Promise<AntennaRecord> {
  const { gain = 0, azimuth: azimuthDeg, elevation: elevationDeg, roll: rollDeg } = keys;
  const name = typeof keys.pattern === 'string' ? keys.pattern : `beam of ${keys.pattern.beamwidth} deg`;
  const described = { pattern: name, polarisation, azimuthDeg, elevationDeg, rollDeg };
  if (name !== 'isotropic') return { ...described, meanPower: pattern.meanPower(hz) };
  const gainDbi =
    typeof gain === 'number'
      ? gain
      : await files
          .use(gain, readAntennaTable)
          .then(({ frequenciesHz, gainsDbi }) => interpolate(frequenciesHz, gainsDbi, hz));
  // Whatever its pattern, an antenna gathers no more of an isotropic field than a lossless isotropic one.
  return { ...described, meanPower: Math.min(1, dbToPower(-gainDbi)) };
}

export async function antennaRecordsOf(
  files: Files,
  settings: Campaign['settings'],
  hz: number,
): Promise<AntennaRecords> {
  const { transmit, receive } = await openAntennas(files, settings);
  return { transmit: await recordOf(files, transmit, hz), receive: await recordOf(files, receive, hz) };
}

/** The power of an isotropic field between some antennas, over that between others. Gains alone leave it as it is. */
export function diffuseRatio(now: AntennaRecords, then: AntennaRecords): number {
  const ends = (['transmit', 'receive'] as const).filter((end) =>
    [now, then].some((each) => each[end].pattern !== 'isotropic'),
  );
  return ends.reduce((ratio, end) => (ratio * now[end].meanPower) / then[end].meanPower, 1);
}

export function describeAntennas({ transmit, receive }: AntennaRecords): string {
  const words = [transmit, receive].map(
    ({ pattern, polarisation, rollDeg }) => `${pattern}, ${rollDeg ? `rolled by ${rollDeg} deg` : polarisation}`,
  );
  return [...new Set(words)].join(' to ');
}
