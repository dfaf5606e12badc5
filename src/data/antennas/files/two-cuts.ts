import { bracket } from '../../../dsp/bracket.js';
import { radians } from './far-field.js';

/** Gains in dB round a circle, as [degrees, gain]. */
export type Cut = readonly (readonly [number, number])[];

/** With less from front to back, an antenna has no beam that its vertical cut would follow. */
const DIRECTIONAL_DB = 6;
/** Nearer the poles than this, the horizontal cut fades out, since all azimuths meet there. */
const FADES_FROM_DEG = 60;

const withinTurn = (degrees: number): number => ((degrees % 360) + 360) % 360;

function interpolated(cut: Cut): (degrees: number) => number {
  const sorted = [...new Map(cut.map(([degrees, gainDb]) => [withinTurn(degrees), gainDb]))].sort(([a], [b]) => a - b);
  const angles = [...sorted.map(([degrees]) => degrees), sorted[0][0] + 360];
  return (degrees) => {
    const [low, high, share] = bracket(angles, angles[0] + withinTurn(degrees - angles[0]));
    return (1 - share) * sorted[low % sorted.length][1] + share * sorted[high % sorted.length][1];
  };
}

/** The whole degree in front at which a cut is strongest. Of equals, the nearest to straight ahead. */
function peakInFront(gainAt: (degrees: number) => number): number {
  const angles = Array.from({ length: 179 }, (_, i) => (i % 2 === 0 ? i / 2 : -(i + 1) / 2));
  return angles.reduce((best, degrees) => (gainAt(degrees) > gainAt(best) ? degrees : best));
}

/**
 * The gain in any direction: the vertical cut, plus what the horizontal one differs from it by. It is their sum in front,
 * as in 3GPP TR 38.901, and it gives both cuts back.
 *
 * @param horizontal By the azimuth, from x towards y.
 * @param vertical By the elevation in front, on over the zenith.
 */
export function gainFromCuts(horizontal: Cut, vertical: Cut): (azimuthDeg: number, elevationDeg: number) => number {
  const [round, over] = [horizontal, vertical].map(interpolated);
  const lowestDb = [...horizontal, ...vertical].reduce((lowest, [, gainDb]) => Math.min(lowest, gainDb), Infinity);
  // The cuts of a tilted or skewed beam go through its peak, or else along the horizon.
  const [peakAzimuth, peakElevation] = [round, over].map(peakInFront);
  const ahead = round(peakAzimuth) - round(peakAzimuth + 180) > DIRECTIONAL_DB ? peakAzimuth : 0;
  const level = Math.abs(over(peakElevation) - round(ahead)) < Math.abs(over(0) - round(ahead)) ? peakElevation : 0;
  return (azimuthDeg, elevationDeg) => {
    const behind = Math.max(0, -Math.cos(radians(azimuthDeg - ahead)));
    const verticalAt = (degrees: number): number => (1 - behind) * over(degrees) + behind * over(180 - degrees);
    const weight = Math.min(1, Math.cos(radians(elevationDeg)) / Math.cos(radians(FADES_FROM_DEG)));
    return Math.max(lowestDb, verticalAt(elevationDeg) + weight * (round(azimuthDeg) - verticalAt(level)));
  };
}

/** The directions at which two cuts are sampled: as fine in theta as such files are. */
export function* directionsOfCuts(): Generator<[thetaDeg: number, phiDeg: number]> {
  for (let thetaDeg = 0; thetaDeg <= 180; thetaDeg++)
    for (let phiDeg = 0; phiDeg < 360; phiDeg += 2) yield [thetaDeg, phiDeg];
}
