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

// The smallest step of the search, as the change in correlation that it can hide.
const RESOLUTION = 0.005;
const MOST_REFINEMENTS = 24;

/**
 * The frequency shift at which the correlation first falls to `level`; null if it stays above it for half the band.
 * The Hann taper's own correlation is divided out, and too little of it is left beyond a third of the band.
 */
export function coherenceBandwidthMHz(
  power: Float64Array,
  binNs: number,
  level: number,
  taper: 'none' | 'hann' = 'none',
): number | null {
  const spreadBins = delayMoments(power, 1).rmsNs;
  const spectrumAt = spectrumOf(power);
  const total = spectrumAt(0);
  const widest = taper === 'hann' ? (2 * Math.PI) / 3 : Math.PI;
  const excessAt = (angle: number): number =>
    spectrumAt(angle) / total / (taper === 'hann' ? hannCorrelation(angle) : 1) - level;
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
