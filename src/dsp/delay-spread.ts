import { LoadedProfile } from './kernels/delay-profile.js';

/** The power-weighted mean and RMS spread of the delays n × binNs. */
export function delayMoments(power: Float64Array, binNs: number): { meanNs: number; rmsNs: number } {
  const { meanBin, spreadBins } = new LoadedProfile(power);
  return { meanNs: meanBin * binNs, rmsNs: spreadBins * binNs };
}

type Taper = 'none' | 'hann';

/** The Hann taper's own correlation is divided out, and too little of it is left beyond a third of the band. */
const WIDEST_ANGLE = { none: Math.PI, hann: (2 * Math.PI) / 3 };

/** The frequency shift at which the correlation first falls to `level`; null if it stays above it as far as it can be told. */
export function coherenceBandwidthMHz(
  power: Float64Array | LoadedProfile,
  binNs: number,
  level: number,
  taper: Taper = 'none',
): number | null {
  const profile = power instanceof LoadedProfile ? power : new LoadedProfile(power);
  const angle = profile.crossingAngle(level, WIDEST_ANGLE[taper], taper === 'hann');
  return angle === null ? null : (1e3 * angle) / (2 * Math.PI * binNs);
}

export interface Correlation {
  shiftsMHz: number[];
  magnitudes: number[];
}

const CORRELATION_STEPS = 120;
/** The steps grow, since a long tail makes the first fall the steepest. */
const PARTS_OF_SHIFT = Array.from({ length: CORRELATION_STEPS + 1 }, (_, i) => (i / CORRELATION_STEPS) ** 1.5);

/** The frequency correlation, to three times the shift at which it falls to a half. Nothing for a profile without power. */
export function frequencyCorrelation(
  power: Float64Array,
  binNs: number,
  taper: Taper = 'none',
): Correlation | undefined {
  if (!power.some((each) => each > 0)) return undefined;
  const profile = new LoadedProfile(power);
  const mhzPerRadian = 1e3 / (2 * Math.PI * binNs);
  const halfMHz = coherenceBandwidthMHz(profile, binNs, 0.5, taper) ?? Infinity;
  const last = Math.min(WIDEST_ANGLE[taper], (3 * halfMHz) / mhzPerRadian);
  const angles = PARTS_OF_SHIFT.map((part) => last * part);
  const magnitudes = angles.map((angle) => profile.correlationAt(angle, taper === 'hann'));
  return {
    shiftsMHz: angles.map((angle) => angle * mhzPerRadian),
    // Rounding must not lift the first above 1.
    magnitudes: magnitudes.map((each) => each / magnitudes[0]),
  };
}
