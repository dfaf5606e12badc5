import { spectrumOf } from '../kernels/spectrum.js';
import { momentsAbout } from '../kernels/vectors.js';

/** The power-weighted mean and RMS spread of the delays n × binNs. */
export function delayMoments(power: Float64Array, binNs: number): { meanNs: number; rmsNs: number } {
  const { total, linear } = momentsAbout(power, 0);
  const mean = linear / total;
  return { meanNs: mean * binNs, rmsNs: Math.sqrt(momentsAbout(power, mean).square / total) * binNs };
}

/** The Hann taper's own correlation, at a shift of angle / 2 pi of the band. */
function hannCorrelation(angle: number): number {
  return ((1 - angle / (2 * Math.PI)) * (2 + Math.cos(angle))) / 3 + Math.sin(angle) / (2 * Math.PI);
}

type Taper = 'none' | 'hann';

/**
 * The magnitude of the frequency correlation, at a shift of angle / 2 pi of the band, up to the widest that can be told.
 * The Hann taper's own correlation is divided out, and too little of it is left beyond a third of the band.
 */
function correlationOf(power: Float64Array, taper: Taper): { at: (angle: number) => number; widest: number } {
  const spectrumAt = spectrumOf(power);
  const total = spectrumAt(0);
  return {
    at: (angle) => spectrumAt(angle) / total / (taper === 'hann' ? hannCorrelation(angle) : 1),
    widest: taper === 'hann' ? (2 * Math.PI) / 3 : Math.PI,
  };
}

// The smallest step of the search, as the change in correlation that it can hide.
const RESOLUTION = 0.005;
const MOST_REFINEMENTS = 24;

/** The frequency shift at which the correlation first falls to `level`; null if it stays above it as far as it can be told. */
export function coherenceBandwidthMHz(
  power: Float64Array,
  binNs: number,
  level: number,
  taper: Taper = 'none',
): number | null {
  const spreadBins = delayMoments(power, 1).rmsNs;
  const { at, widest } = correlationOf(power, taper);
  const excessAt = (angle: number): number => at(angle) - level;
  // The correlation changes by at most the RMS spread per radian, so a step of excess / spread skips no crossing.
  let above = { angle: 0, excess: 1 - level };
  let below = above;
  while (below.excess > 0) {
    if (!(below.angle < widest)) return null;
    above = below;
    const angle = Math.min(widest, above.angle + Math.max(above.excess, RESOLUTION) / spreadBins);
    below = { angle, excess: excessAt(angle) };
  }
  // False position: so short a stretch is all but straight.
  let crossing = below;
  for (let i = 0; i < MOST_REFINEMENTS && Math.abs(crossing.excess) > 1e-9; i++) {
    const angle = above.angle + ((below.angle - above.angle) * above.excess) / (above.excess - below.excess);
    crossing = { angle, excess: excessAt(angle) };
    if (crossing.excess > 0) above = crossing;
    else below = crossing;
  }
  return (1e3 * crossing.angle) / (2 * Math.PI * binNs);
}

export interface Correlation {
  shiftsMHz: number[];
  magnitudes: number[];
}

const CORRELATION_STEPS = 120;

/** The frequency correlation, to three times the shift at which it falls to a half. Nothing for a profile without power. */
export function frequencyCorrelation(
  power: Float64Array,
  binNs: number,
  taper: Taper = 'none',
): Correlation | undefined {
  if (!power.some((each) => each > 0)) return undefined;
  const mhzPerRadian = 1e3 / (2 * Math.PI * binNs);
  const halfMHz = coherenceBandwidthMHz(power, binNs, 0.5, taper) ?? Infinity;
  const { at, widest } = correlationOf(power, taper);
  const last = Math.min(widest, (3 * halfMHz) / mhzPerRadian);
  // The steps grow, since a long tail makes the first fall the steepest.
  const angles = Array.from({ length: CORRELATION_STEPS + 1 }, (_, i) => last * (i / CORRELATION_STEPS) ** 1.5);
  return { shiftsMHz: angles.map((angle) => angle * mhzPerRadian), magnitudes: angles.map(at) };
}
