import { Complex, ZERO } from '../../dsp/complex-number.js';
import { dbToPower } from '../../dsp/units.js';
import { angleBetween, anglesOf, type Vector } from '../../dsp/vector.js';
import type { PATTERN_NAMES } from './keys.js';
import { meanOverSphere, type Pattern } from './pattern.js';

/** A pattern polarised along theta. Without a peak gain it has no loss. */
function thetaPolarised(amplitudeAt: (direction: Vector) => number, peakGain?: number): Pattern {
  let mean: number | undefined;
  const meanPower = (): number => (mean ??= meanOverSphere((direction) => amplitudeAt(direction) ** 2));
  return {
    fieldAt: (direction) => [new Complex(amplitudeAt(direction)), ZERO],
    peakGain: () => peakGain ?? 1 / meanPower(),
    meanPower,
    frequenciesHz: [],
  };
}

const sinTheta = ([x, y]: Vector): number => Math.sqrt(x * x + y * y);

/** 3GPP TR 38.901, Table 7.3-1: a parabola in dB that is 3 dB down at half the beamwidth, down to a floor. */
function mainLobe(offAxisDeg: number, beamwidthDeg: number, floorDb: number): number {
  return Math.sqrt(dbToPower(-Math.min(floorDb, 12 * (offAxisDeg / beamwidthDeg) ** 2)));
}

/** Dipoles lie along z, and beams point along x. */
export const BUILT_IN_PATTERNS = {
  isotropic: { ...thetaPolarised(() => 1, 1), meanPower: () => 1 },
  'short-dipole': thetaPolarised(sinTheta, 1.5),
  'half-wave-dipole': thetaPolarised(
    (direction) => Math.cos((Math.PI / 2) * direction[2]) / Math.max(1e-9, sinTheta(direction)),
  ),
  tr38901: thetaPolarised((direction) => {
    const { azimuthDeg, elevationDeg } = anglesOf(direction);
    return mainLobe(Math.hypot(azimuthDeg, elevationDeg), 65, 30);
  }, dbToPower(8)),
} satisfies Record<(typeof PATTERN_NAMES)[number], Pattern>;

/** Under a narrow beam, a floor at a fixed level below the peak would hold most of the power. This one is near -15 dBi. */
const floorDbOf = (beamwidthDeg: number): number => Math.max(20, 60 - 20 * Math.log10(beamwidthDeg));

/** A round beam along x, of this width between its half-power points. */
export function beamPattern(beamwidthDeg: number): Pattern {
  return thetaPolarised((direction) =>
    mainLobe((angleBetween(direction, [1, 0, 0]) * 180) / Math.PI, beamwidthDeg, floorDbOf(beamwidthDeg)),
  );
}
