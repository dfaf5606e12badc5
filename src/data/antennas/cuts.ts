import { powerToDb } from '../../dsp/units.js';
import type { PatternCut, PatternCuts } from '../../results/pattern-cuts.js';
import type { Campaign } from '../campaign/campaign.js';
import { Files } from '../campaign/files.js';
import type { Antenna } from './antenna.js';
import { radians } from './files/far-field.js';
import { openAntennas } from './open.js';
import { componentOf } from './weigh-rays.js';

const wholeDegrees = (most: number): number[] => Array.from({ length: 2 * most + 1 }, (_, i) => i - most);

/** An antenna as it stands in the room: round the horizon, and from below to above through its peak. */
function cutsOf(antenna: Antenna, frequencyHz: number): Pick<PatternCuts, 'horizon' | 'upright' | 'azimuthDeg'> {
  const powersAt = (azimuthDeg: number, elevationDeg: number): [whole: number, horizontal: number] => {
    const [part, whole] = componentOf(
      { antenna, polarisation: 'horizontal' },
      radians(90 - elevationDeg),
      radians(azimuthDeg),
      frequencyHz,
    );
    return [whole, part.power()];
  };
  const cutAlong = (anglesDeg: number[], at: (angleDeg: number) => number[]): PatternCut => {
    const powers = anglesDeg.map(at);
    const [wholeDb, horizontalDb] = [0, 1].map((i) => powers.map((each) => powerToDb(each[i])));
    return { anglesDeg, wholeDb, horizontalDb };
  };
  // Of equal peaks, as round a dipole, the one nearest to the x axis counts.
  let [azimuthDeg, peak] = [0, 0];
  for (const azimuth of wholeDegrees(180).sort((a, b) => Math.abs(a) - Math.abs(b))) {
    const strongest = Math.max(...wholeDegrees(45).map((half) => powersAt(azimuth, 2 * half)[0]));
    if (strongest > peak * (1 + 1e-6)) [azimuthDeg, peak] = [azimuth, strongest];
  }
  return {
    horizon: cutAlong(wholeDegrees(180), (azimuth) => powersAt(azimuth, 0)),
    upright: cutAlong(wholeDegrees(90), (elevation) => powersAt(azimuthDeg, elevation)),
    azimuthDeg,
  };
}

/** The ends of a campaign that have a pattern. */
export async function patternsInUse({ root, settings }: Campaign, frequencyHz: number): Promise<PatternCuts[]> {
  const antennas = await openAntennas(new Files(root), settings);
  return (['transmit', 'receive'] as const).flatMap((end) => {
    const { keys, pattern, at } = antennas[end];
    if (keys.pattern === 'isotropic') return [];
    const name = typeof keys.pattern === 'string' ? keys.pattern : `a beam ${keys.pattern.beamwidth}° wide`;
    return { end, pattern: name, peakDbi: powerToDb(pattern.peakGain(frequencyHz)), ...cutsOf(at(), frequencyHz) };
  });
}
